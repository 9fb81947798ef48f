// Compiles the addon into prebuilds/. With --if-needed (the install hook) it keeps an addon that is current and loads,
// and a failed compilation is no error: the package then runs on its TypeScript kernel.
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { ADDON, addonIsCurrent, ROOT, sourcesHash, STAMP } from './addon.js';

const optional = process.argv.includes('--if-needed');

/** @returns {boolean} */
function addonLoads() {
  return spawnSync(process.execPath, ['-e', 'require(process.argv[1])', ADDON]).status === 0;
}

/** @returns {boolean} whether it compiled */
function compile() {
  const hash = sourcesHash();
  const cmakeJs = createRequire(import.meta.url).resolve('cmake-js/bin/cmake-js');
  const args = [cmakeJs, 'build', '--log-level', 'error', '--parallel', String(availableParallelism())];
  const build = spawnSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8' });
  if (build.status !== 0) {
    process.stderr.write(build.stdout + build.stderr);
    return false;
  }
  // Replaced by renaming, because overwriting a library crashes the processes that have it loaded.
  mkdirSync(dirname(ADDON), { recursive: true });
  copyFileSync(join(ROOT, 'build', 'Release', 'crosslayer.node'), `${ADDON}.new`);
  renameSync(`${ADDON}.new`, ADDON);
  // Under pnpm the old stamp is a link to a file that other projects share.
  rmSync(STAMP, { force: true });
  writeFileSync(STAMP, hash);
  return true;
}

if (!(optional && addonIsCurrent() && addonLoads()) && !compile()) {
  // An addon from other sources could disagree with the TypeScript that calls it.
  if (optional && !addonIsCurrent()) rmSync(dirname(ADDON), { recursive: true, force: true });
  console.error('crosslayer: the addon did not compile (it needs CMake and a C++20 compiler).');
  if (optional) console.error('crosslayer: the slower TypeScript kernel will be used.');
  else process.exitCode = 1;
}
