import type { Kernel } from '../kernel.js';
import { fallbackGraph } from './graph.js';

export const fallbackKernel: Kernel = { name: 'fallback', graph: fallbackGraph };
