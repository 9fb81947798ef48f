import type { Graph } from '../base/graph.js';
import type { KernelGraph } from './graph.js';

/** The primitives that exist twice, in C++ and in TypeScript. Both give identical results for the same input. */
export interface Kernel {
  readonly name: 'native' | 'fallback';
  /** `costs` has a number for each edge: not negative, or Infinity for an edge that paths may not use. */
  graph(graph: Graph, costs: Float64Array): KernelGraph;
}
