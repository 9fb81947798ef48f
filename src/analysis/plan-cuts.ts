// Which links a cut leaves with no way at all. The planner finds that by another method, so that one fault cannot hide in both.
import { breadthFirst, incidence, otherEnd, partsWithout, type Graph } from '../base/graph.js';
import { range, union } from '../base/lists.js';
import { linkSites, type Layers } from '../network/layers.js';

export class PlantCuts {
  private readonly fibersAt: number[][];
  private bridges?: ReadonlySet<number>;

  /** `riders` has the links on each fiber. */
  constructor(
    private readonly layers: Layers,
    private readonly riders: readonly (readonly number[])[],
  ) {
    this.fibersAt = incidence(layers.plant);
  }

  /** Whether no other fibers join its ends. */
  isBridge(fiber: number): boolean {
    return (this.bridges ??= bridgesOf(this.layers.plant, this.fibersAt)).has(fiber);
  }

  /** Those of the links whose ends are still joined without the failed fibers. */
  stillJoined(links: readonly number[], failed: readonly number[]): number[] {
    const { layers } = this;
    // Two plain reasons settle most links without a pass over the plant: a route over a cut bridge, or an end with no fiber left.
    const overBridge = new Set(failed.flatMap((fiber) => (this.isBridge(fiber) ? this.riders[fiber] : [])));
    const cut = new Set(failed);
    const ends = union(links.map((link) => linkSites(layers, link)));
    const alone = new Set(ends.filter((site) => this.fibersAt[site].every((fiber) => cut.has(fiber))));
    const open = links.filter(
      (link) => !overBridge.has(link) && !linkSites(layers, link).some((site) => alone.has(site)),
    );
    if (open.length === 0) return [];
    const parts = partsWithout(layers.plant, failed);
    return open.filter((link) => parts.together(...linkSites(layers, link)));
  }
}

/** The edges of a spanning forest that lie on the cycle of no other edge. */
function bridgesOf(graph: Graph, edgesAt: number[][]): Set<number> {
  const { order, reachedBy } = breadthFirst(graph, 0, edgesAt);
  const rank = new Int32Array(graph.nodes);
  order.forEach((node, at) => (rank[node] = at));
  const bridges = new Set(reachedBy.filter((edge) => edge >= 0));
  // Each node points up the forest, past edges that are known to lie on a cycle, so that each edge is climbed once.
  const above = range(graph.nodes);
  const top = (node: number): number => {
    for (; above[node] !== node; node = above[node]) above[node] = above[above[node]];
    return node;
  };
  for (const edge of range(graph.from.length).filter((one) => !bridges.has(one))) {
    for (let [a, b] = [top(graph.from[edge]), top(graph.to[edge])]; a !== b; a = top(a)) {
      if (rank[a] < rank[b]) [a, b] = [b, a];
      bridges.delete(reachedBy[a]);
      above[a] = otherEnd(graph, reachedBy[a], a);
    }
  }
  return bridges;
}
