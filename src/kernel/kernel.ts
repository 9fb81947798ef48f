import type { Graph } from '../base/graph.js';
import type { PackedLists } from '../base/lists.js';
import type { FailureModel, Scan, ScanResult } from './failures.js';
import type { KernelGraph } from './graph.js';
import type { KernelRouting, RoutingProblem } from './routing.js';
import type { Demands, KernelTraffic } from './traffic.js';

/** The vector instructions that failure enumeration uses. The fallback has `none`. */
export type InstructionSet = 'avx512' | 'avx2' | 'portable' | 'none';

/** The primitives that exist twice, in C++ and in TypeScript. Both give identical results for the same input. */
export interface Kernel {
  readonly name: 'native' | 'fallback';
  readonly simd: InstructionSet;

  /** `costs` has a number for each edge: not negative, or Infinity for an edge that paths may not use. */
  graph(graph: Graph, costs: Float64Array): KernelGraph;

  routing(problem: RoutingProblem): KernelRouting;

  /** `metrics` has a number above 0 for each link. */
  traffic(logical: Graph, metrics: Float64Array, demands: Demands): KernelTraffic;

  /** For each scenario, a list of classes, 1 if it splits the routers. */
  fatalAmong(model: FailureModel, scenarios: PackedLists): Uint8Array;

  /**
   * For each prefix, `laneWords(classes)` words with a bit for each class: whether the prefix and the class together
   * split the routers if `link` is down as well, but not otherwise.
   */
  pivotalAmong(model: FailureModel, link: number, prefixes: PackedLists): Int32Array;

  /** Undefined if time ran out or the stop flag was set. */
  scan(model: FailureModel, scan: Scan): ScanResult | undefined;
}
