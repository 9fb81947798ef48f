import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, it } from 'vitest';

/** A path in the folder of public files and known cases, which lies beside the repository and may be absent. */
export function sharedPath(path: string) {
  return fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));
}

export function sharedJson(path: string) {
  return JSON.parse(readFileSync(sharedPath(path), 'utf8'));
}

/** Like `describe`, but skips, saying so, where the folder is absent. */
export function describeShared(name: string, suite: () => void) {
  if (existsSync(sharedPath('cases/expected.json'))) return describe(name, suite);
  process.stderr.write(`Skipping "${name}": ../shared is absent.\n`);
  it.skip(`${name} (../shared is absent)`, suite);
}

/** The cases of one folder, each with its known answer. */
export function sharedCases(folder: string) {
  return Object.entries(sharedJson('cases/expected.json'))
    .filter(([name]) => name.startsWith(`${folder}/`))
    .map(([name, expected]) => ({ name, expected, document: sharedJson(`cases/${name}.json`) }));
}
