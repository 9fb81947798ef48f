import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const EXAMPLE = join(ROOT, 'examples', 'backbone.json');

/** Runs the built command. */
export function crosslayer(args: string[], { env = {}, root = ROOT } = {}) {
  const options = { encoding: 'utf8', env: { ...process.env, ...env }, maxBuffer: 2 ** 28 } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [join(root, 'dist', 'cli.js'), ...args], options);
  return { status, stdout, stderr, json: () => JSON.parse(stdout) };
}

/** A folder that is removed after the test file. The function gives a path in it, and writes `content` if given. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'crosslayer-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (name: string, content?: unknown) => {
    const path = join(folder, name);
    if (content !== undefined) writeFileSync(path, typeof content === 'string' ? content : JSON.stringify(content));
    return path;
  };
}
