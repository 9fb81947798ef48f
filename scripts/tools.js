// What the build scripts share.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './addon.js';

/**
 * Runs a command in the package's root, and ends the process if it fails. Standard output stays free for what follows,
 * such as the name that `npm pack` prints.
 * @param {string} command
 */
export function run(command) {
  const { status } = spawnSync(command, { cwd: ROOT, shell: true, stdio: ['ignore', process.stderr, process.stderr] });
  if (status !== 0) process.exit(status ?? 1);
}

/** For an npm that runs inside another, whose flags it inherits. */
export const NPM_FLAGS = '--no-dry-run --no-global --no-audit --no-fund';

/**
 * @param {string} name
 * @returns {boolean}
 */
export function isInstalled(name) {
  return existsSync(join(ROOT, 'node_modules', name, 'package.json'));
}
