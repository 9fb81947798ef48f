// Lets `npm start`, `npm test`, `npm run bench` and `npm pack` work alone on a fresh clone, and never on a stale build.
// With --dev it also wants the development tools and the types, which an install for production leaves out.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ADDON, addonIsCurrent, dropStaleForeignAddons, ROOT } from './addon.js';
import { isInstalled, NPM_FLAGS, run } from './tools.js';

process.chdir(ROOT);
const dev = process.argv.includes('--dev');

/**
 * @param {string} product
 * @returns {boolean}
 */
function isStale(product) {
  if (!existsSync(product)) return true;
  const built = statSync(product).mtimeMs;
  const sources = readdirSync('src', { recursive: true, encoding: 'utf8' }).map((file) => join('src', file));
  return [...sources, 'package.json', 'scripts/build-js.js'].some((file) => statSync(file).mtimeMs > built);
}

if (!isInstalled(dev ? 'vitest' : 'commander')) run(`npm ci --include=dev ${NPM_FLAGS}`);
// Where it compiled before, a failure is a mistake in the sources, and must not pass for a missing compiler.
else if (!addonIsCurrent()) run(`node scripts/build-addon.js${existsSync(ADDON) ? '' : ' --if-needed'}`);

dropStaleForeignAddons();
if (isStale('dist/cli.js')) run('node scripts/build-js.js');
if (dev && isStale('dist/types')) run('node scripts/build-types.js');
