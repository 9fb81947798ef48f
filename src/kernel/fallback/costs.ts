import type { Graph } from '../../base/graph.js';

/** Mirrors native/core/costs.hpp: a cost is checked when it is read. */
export function costOf(costs: Float64Array, edge: number): number {
  const cost = costs[edge];
  if (!(cost >= 0)) throw new Error("an edge's number must not be negative");
  return cost;
}

export function isPresent(costs: Float64Array, edge: number): boolean {
  return costOf(costs, edge) < Infinity;
}

export function forEachEdge({ from }: Graph, costs: Float64Array): Float64Array {
  if (costs.length !== from.length) throw new Error('there must be one number for each edge');
  return costs;
}
