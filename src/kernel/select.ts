import { isMainThread } from 'node:worker_threads';
import { CrosslayerError } from '../base/errors.js';
import { checkChoice } from '../base/options.js';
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

const CURE = 'Install CMake and a C++20 compiler, then run "npm rebuild crosslayer".';
let native: Kernel | Error | undefined;
let warned = false;

function tryNative(): Kernel | Error {
  try {
    return nativeKernel(loadAddon());
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    return new Error(code === 'MODULE_NOT_FOUND' ? 'it is not built for this platform' : message.split('\n')[0]);
  }
}

/** The addon where it loads and else the fallback, unless CROSSLAYER_KERNEL forces one. */
export function currentKernel(): Kernel {
  const forced = process.env.CROSSLAYER_KERNEL;
  if (forced && checkChoice('CROSSLAYER_KERNEL', forced, ['native', 'fallback']) === 'fallback') return fallbackKernel;
  native ??= tryNative();
  if (!(native instanceof Error)) return native;
  const problem = `The native addon did not load (${native.message}).`;
  if (forced) throw new CrosslayerError('KERNEL', `CROSSLAYER_KERNEL is native. ${problem} ${CURE}`);
  // Workers leave this to the main thread, so that a process says it once.
  if (!warned && isMainThread) {
    process.stderr.write(`crosslayer: warning: ${problem} Using the slower TypeScript fallback. ${CURE}\n`);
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
