import { Frontier, NONE } from './frontier.js';
import { incidence, otherEnd, type Graph } from './graph.js';

/** Dijkstra from any seeds to all nodes. `order` has those that can be reached, nearest first. */
export function distancesFrom(
  graph: Graph,
  costOf: (edge: number) => number,
): (seeds: readonly number[]) => { order: number[]; distance: Float64Array } {
  const edges = incidence(graph);
  return (seeds) => {
    const frontier = new Frontier(graph.nodes);
    const { distance } = frontier;
    for (const seed of seeds) frontier.offer(seed, 0, NONE);
    const order: number[] = [];
    for (let node = frontier.settle(); node !== NONE; node = frontier.settle()) {
      order.push(node);
      for (const edge of edges[node]) frontier.offer(otherEnd(graph, edge, node), distance[node] + costOf(edge), edge);
    }
    return { order, distance };
  };
}
