import type { Kernel } from '../kernel.js';
import { fatalAmong, pivotalAmong } from './failure-lanes.js';
import { fallbackGraph } from './graph.js';
import { Routing } from './routing.js';
import { scanFailures } from './scan.js';

export const fallbackKernel: Kernel = {
  name: 'fallback',
  simd: 'none',
  graph: fallbackGraph,
  routing: (problem) => new Routing(problem),
  fatalAmong,
  pivotalAmong,
  scan: scanFailures,
};
