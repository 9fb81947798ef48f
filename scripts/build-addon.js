// Compiles the addon into prebuilds/. With --if-needed (the install hook) it keeps an addon that loads, and a failed
// compilation is no error: the package then runs on its TypeScript kernel.
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, renameSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const addon = join(root, 'prebuilds', `${process.platform}-${process.arch}`, 'crosslayer.node');
const optional = process.argv.includes('--if-needed');

/** @returns {boolean} */
function addonLoads() {
  return spawnSync(process.execPath, ['-e', 'require(process.argv[1])', addon]).status === 0;
}

/** @returns {boolean} whether it compiled */
function compile() {
  const cmakeJs = createRequire(import.meta.url).resolve('cmake-js/bin/cmake-js');
  const args = [cmakeJs, 'build', '--log-level', 'error', '--parallel', String(availableParallelism())];
  const build = spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' });
  if (build.status !== 0) {
    process.stderr.write(build.stdout + build.stderr);
    return false;
  }
  // Replaced by renaming, because overwriting a library crashes the processes that have it loaded.
  mkdirSync(dirname(addon), { recursive: true });
  copyFileSync(join(root, 'build', 'Release', 'crosslayer.node'), `${addon}.new`);
  renameSync(`${addon}.new`, addon);
  return true;
}

if (!(optional && addonLoads()) && !compile()) {
  console.error('crosslayer: the addon did not compile (it needs CMake and a C++20 compiler).');
  if (optional) console.error('crosslayer: the slower TypeScript kernel will be used.');
  else process.exitCode = 1;
}
