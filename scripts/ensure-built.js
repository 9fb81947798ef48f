// Lets `npm start`, `npm test` and `npm run bench` work alone on a fresh clone, and never on a stale build.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

/** @param {string} command */
function run(command) {
  // Standard output stays free for the command that follows.
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', process.stderr, process.stderr] });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * @param {string} product
 * @param {string} folder
 * @returns {boolean}
 */
function isOlder(product, folder) {
  const built = statSync(product).mtimeMs;
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return files.some((file) => statSync(join(folder, file)).mtimeMs > built);
}

const addon = join('prebuilds', `${process.platform}-${process.arch}`, 'crosslayer.node');
if (!existsSync('node_modules/esbuild')) run('npm ci --include=dev');
else if (!existsSync(addon)) run('node scripts/build-addon.js --if-needed');
else if (isOlder(addon, 'native')) run('node scripts/build-addon.js');

if (!existsSync('dist/cli.js') || !existsSync('dist/types')) run('npm run prepare');
else if (isOlder('dist/cli.js', 'src')) run('node scripts/build-js.js');
