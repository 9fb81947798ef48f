import { createRequire } from 'node:module';
import { fallbackKernel } from '../../src/kernel/fallback/index.js';
import { loadAddon, nativeKernel } from '../../src/kernel/native/index.js';

// scripts/sanitize.sh points the tests at an instrumented build.
const { TEST_ADDON } = process.env;
export const addon = TEST_ADDON ? createRequire(import.meta.url)(TEST_ADDON) : loadAddon();
export const native = nativeKernel(addon);
export const fallback = fallbackKernel;
export const kernels = [native, fallback];

/** Runs the public API on one kernel. */
export function onKernel(name: string, run: () => unknown) {
  const before = process.env.CROSSLAYER_KERNEL;
  process.env.CROSSLAYER_KERNEL = name;
  try {
    return run();
  } finally {
    if (before === undefined) delete process.env.CROSSLAYER_KERNEL;
    else process.env.CROSSLAYER_KERNEL = before;
  }
}

/** The fallback, and the addon under each instruction set that this machine has. */
export const everyKernel = [fallback, ...addon.instructionSets().map((simd) => nativeKernel(addon, simd))];
