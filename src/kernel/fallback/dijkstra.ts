import { otherEnd } from '../../base/graph.js';
import type { Adjacency } from './adjacency.js';
import { costOf, isPresent } from './costs.js';
import { Labels, NONE } from './labels.js';

/** The twin of native/core/dijkstra.cpp. */
export class Dijkstra {
  private readonly labels: Labels;

  constructor(private readonly graph: Adjacency) {
    this.labels = new Labels(graph.nodes);
  }

  shortest(source: number, target: number, costs: Float64Array): number[] | undefined {
    const { labels, graph } = this;
    const { firstArc, arcHead, arcEdge } = graph;
    labels.start(source, 0);
    for (let node = labels.settle(); node !== target; node = labels.settle()) {
      if (node === NONE) return undefined;
      const distance = labels.distance[node];
      for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
        labels.offer(arcHead[arc], distance + costOf(costs, arcEdge[arc]), arcEdge[arc]);
      }
    }
    const path: number[] = [];
    for (let node = target; node !== source; node = otherEnd(graph, labels.via[node], node))
      path.push(labels.via[node]);
    return path.reverse();
  }

  widest(source: number, target: number, costs: Float64Array, widths: Float64Array): number[] | undefined {
    const { labels } = this;
    const { firstArc, arcHead, arcEdge } = this.graph;
    // Widths are negated, so that the least distance is the greatest width.
    labels.start(source, -Infinity);
    for (let node = labels.settle(); node !== target; node = labels.settle()) {
      if (node === NONE) return undefined;
      for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
        const edge = arcEdge[arc];
        if (!isPresent(costs, edge) || costOf(widths, edge) === 0) continue;
        labels.offer(arcHead[arc], Math.max(labels.distance[node], -widths[edge]), edge);
      }
    }
    const width = -labels.distance[target];
    const wideEnough = costs.map((cost, edge) => (widths[edge] >= width ? cost : Infinity));
    return this.shortest(source, target, wideEnough);
  }
}
