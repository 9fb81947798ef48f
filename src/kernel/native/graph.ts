import type { Graph } from '../../base/graph.js';
import type { KernelGraph } from '../graph.js';

/** What native/binding/graph_binding.cpp exports. */
export interface GraphAddon {
  Graph: new (graph: Graph, costs: Float64Array) => KernelGraph;
}

export function nativeGraph(addon: GraphAddon, graph: Graph, costs: Float64Array): KernelGraph {
  return new addon.Graph(graph, costs);
}
