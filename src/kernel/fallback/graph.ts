import type { Graph } from '../../base/graph.js';
import type { KernelGraph } from '../graph.js';

export function fallbackGraph(graph: Graph, costs: Float64Array): KernelGraph {
  throw new Error(`No graph primitives yet for ${graph.nodes} nodes and ${costs.length} edges.`);
}
