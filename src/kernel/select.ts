import { fallbackKernel } from './fallback/index.js';
import type { Kernel } from './kernel.js';
import { loadAddon, nativeKernel } from './native/index.js';

export function currentKernel(): Kernel {
  return process.env.CROSSLAYER_KERNEL === 'fallback' ? fallbackKernel : nativeKernel(loadAddon());
}
