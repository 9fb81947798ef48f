import { isMainThread } from 'node:worker_threads';
import { CrosslayerError } from '../base/errors.js';
import { checkChoice } from '../base/options.js';
import { BUNDLED, isBundled, packageFile, UNBUNDLE } from '../base/package-file.js';
import { defaultThreads } from '../base/run.js';
import { fallbackKernel } from './fallback/index.js';
import type { InstructionSet, Kernel } from './kernel.js';
import { loadAddon, nativeKernel } from './native/index.js';

/** Which implementation of the primitives is in use. */
export interface KernelInfo {
  /** The C++ addon, or the TypeScript fallback. Their results are identical. */
  kernel: 'native' | 'fallback';
  /** The vector instructions that count failures. */
  simd: InstructionSet;
  /** The threads that a count uses unless told otherwise. */
  threads: number;
}

interface Failure {
  readonly reason: string;
  readonly cure: string;
}

let native: Kernel | Failure | undefined;
let warned = false;

function tryNative(): Kernel | Failure {
  try {
    return nativeKernel(loadAddon());
  } catch (error) {
    return failureOf(error as NodeJS.ErrnoException);
  }
}

function failureOf({ code, message }: NodeJS.ErrnoException): Failure {
  if (isBundled()) return { reason: BUNDLED, cure: UNBUNDLE };
  const denied = "Node's permission model denies it";
  if (process.permission?.has('fs.read', packageFile('prebuilds', '*')) === false) {
    return { reason: denied, cure: `Start Node with --allow-addons, and --allow-fs-read for ${packageFile()}.` };
  }
  if (code === 'ERR_DLOPEN_DISABLED') {
    return process.permission
      ? { reason: denied, cure: 'Start Node with --allow-addons.' }
      : { reason: 'addons are turned off', cure: 'Start Node without --no-addons.' };
  }
  return {
    reason: code === 'MODULE_NOT_FOUND' ? 'it is not built for this platform' : message.split('\n')[0],
    // Unlike a rebuild, this works under every package manager, whether or not it allows install scripts.
    cure: `Install CMake and a C++20 compiler, then run: node "${packageFile('scripts', 'build-addon.js')}"`,
  };
}

/** The addon where it loads and else the fallback, unless CROSSLAYER_KERNEL forces one. */
export function currentKernel(): Kernel {
  const forced = process.env.CROSSLAYER_KERNEL;
  if (forced && checkChoice('CROSSLAYER_KERNEL', forced, ['native', 'fallback']) === 'fallback') return fallbackKernel;
  native ??= tryNative();
  if (!('cure' in native)) return native;
  const problem = `The native addon did not load (${native.reason}).`;
  if (forced) throw new CrosslayerError('KERNEL', `CROSSLAYER_KERNEL is native. ${problem} ${native.cure}`);
  // Workers leave this to the main thread, so that a process says it once.
  if (!warned && isMainThread) {
    process.stderr.write(`crosslayer: warning: ${problem} Using the slower TypeScript fallback. ${native.cure}\n`);
  }
  warned = true;
  return fallbackKernel;
}

/**
 * Tells which kernel is in use. The environment variable `CROSSLAYER_KERNEL=native|fallback` forces one.
 *
 * @example
 * ```ts
 * if (kernelInfo().kernel === 'fallback') console.warn('Running without the addon.');
 * ```
 */
export function kernelInfo(): KernelInfo {
  const { name, simd } = currentKernel();
  return { kernel: name, simd, threads: name === 'native' ? defaultThreads() : 1 };
}
