import type { Kernel } from '../kernel.js';
import { fatalAmong, pivotalAmong } from './failure-lanes.js';
import { fallbackGraph } from './graph.js';
import { Routing } from './routing.js';
import { scanFailures } from './scan.js';
import { Traffic } from './traffic.js';

export const fallbackKernel: Kernel = {
  name: 'fallback',
  simd: 'none',
  graph: fallbackGraph,
  routing: (problem) => new Routing(problem),
  traffic: (logical, metrics, demands) => new Traffic(logical, metrics, demands),
  fatalAmong,
  pivotalAmong,
  scan: scanFailures,
};
