import { incidence, otherEnd, type Graph } from './graph.js';
import { pack } from './lists.js';

/** Mirrors native/core/graph.hpp: node `n` has the arcs `firstArc[n] .. firstArc[n + 1]`, in edge order. */
export interface Adjacency extends Graph {
  readonly firstArc: Int32Array;
  readonly arcHead: Int32Array;
  readonly arcEdge: Int32Array;
}

export function adjacencyOf(graph: Graph): Adjacency {
  const { nodes, from, to } = graph;
  const lists = incidence(graph).map((edges) => edges.filter((edge) => from[edge] !== to[edge]));
  const { starts: firstArc, items: arcEdge } = pack(lists);
  const arcHead = pack(lists.map((edges, node) => edges.map((edge) => otherEnd(graph, edge, node)))).items;
  return { nodes, from, to, firstArc, arcHead, arcEdge };
}
