import type { Adjacency } from '../../base/adjacency.js';
import { Frontier, NONE } from '../../base/frontier.js';
import { otherEnd } from '../../base/graph.js';
import { costOf, isPresent } from './costs.js';

/** Mirrors native/core/dijkstra.cpp. */
export class Dijkstra {
  private readonly frontier: Frontier;

  constructor(private readonly graph: Adjacency) {
    this.frontier = new Frontier(graph.nodes);
  }

  shortest(source: number, target: number, costs: Float64Array): number[] | undefined {
    const { frontier, graph } = this;
    const { firstArc, arcHead, arcEdge } = graph;
    frontier.start(source, 0);
    for (let node = frontier.settle(); node !== target; node = frontier.settle()) {
      if (node === NONE) return undefined;
      const distance = frontier.distance[node];
      for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
        frontier.offer(arcHead[arc], distance + costOf(costs, arcEdge[arc]), arcEdge[arc]);
      }
    }
    const path: number[] = [];
    for (let node = target; node !== source; node = otherEnd(graph, frontier.via[node], node))
      path.push(frontier.via[node]);
    return path.reverse();
  }

  widest(source: number, target: number, costs: Float64Array, widths: Float64Array): number[] | undefined {
    const { frontier } = this;
    const { firstArc, arcHead, arcEdge } = this.graph;
    // Widths are negated, so that the least distance is the greatest width.
    frontier.start(source, -Infinity);
    for (let node = frontier.settle(); node !== target; node = frontier.settle()) {
      if (node === NONE) return undefined;
      for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
        const edge = arcEdge[arc];
        if (!isPresent(costs, edge) || costOf(widths, edge) === 0) continue;
        frontier.offer(arcHead[arc], Math.max(frontier.distance[node], -widths[edge]), edge);
      }
    }
    const width = -frontier.distance[target];
    const wideEnough = costs.map((cost, edge) => (widths[edge] >= width ? cost : Infinity));
    return this.shortest(source, target, wideEnough);
  }
}
