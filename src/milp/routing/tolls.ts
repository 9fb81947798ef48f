import { Frontier, NONE } from '../../base/frontier.js';
import { range } from '../../base/lists.js';
import { linkSites, type Layers, type Route } from '../../network/layers.js';
import { limitsOf } from '../../network/limits/stated.js';
import { segmentsAlong, segmentsOf, type Segment } from './segments.js';

/** Lagrange multipliers, as what each link pays on each fiber beyond its length. */
export class Tolls {
  private readonly own = new Map<number, Map<number, number>>();
  /** The lengths, with the tolls that all links pay. */
  private readonly costs: Float64Array;
  private shared = false;

  constructor(private readonly layers: Layers) {
    this.costs = layers.length.slice();
  }

  /** Without a link, all pay. */
  charge(link: number | undefined, fiber: number, toll: number): void {
    if (link === undefined) {
      this.costs[fiber] += toll;
      this.shared = true;
      return;
    }
    const own = this.own.get(link) ?? new Map<number, number>();
    this.own.set(link, own.set(fiber, (own.get(fiber) ?? 0) + toll));
  }

  concerns(link: number): boolean {
    return this.shared || this.own.has(link);
  }

  /** Lends out the link's cost on each fiber, which is Infinity where it must keep off. */
  withCosts<Result>(link: number, use: (costs: Float64Array) => Result): Result {
    const { costs } = this;
    const avoided = this.layers.pinned[link] ? [] : limitsOf(this.layers, link).avoid.map((fiber) => [fiber, Infinity]);
    const before = [...(this.own.get(link) ?? []), ...avoided].map(([fiber, toll]) => [fiber, costs[fiber], toll]);
    for (const [fiber, cost, toll] of before) costs[fiber] = cost + toll;
    const result = use(costs);
    for (const [fiber, cost] of before) costs[fiber] = cost;
    return result;
  }
}

export function costAlong(costs: Float64Array, fibers: Route): number {
  let total = 0;
  for (const fiber of fibers) total += costs[fiber];
  return total;
}

/**
 * For each link, the segments on which some route costs at most `slack` more than its cheapest, tolls included. A
 * routing within `slack` of the tolls' bound keeps to them. Those of `kept` are always among them. Undefined if
 * `shouldStop` says so.
 */
export function corridorsOf(
  layers: Layers,
  tolls: Tolls,
  { slack, kept }: { slack: number; kept?: readonly (Route | undefined)[] },
  shouldStop: () => boolean,
): Segment[][] | undefined {
  const leaving = segmentsOf(layers);
  const [fromSource, toTarget] = range(2).map(() => new Frontier(layers.plant.nodes));
  const corridors: Segment[][] = [];
  for (const link of range(layers.routes.length)) {
    if (shouldStop()) return undefined;
    const [source, target] = linkSites(layers, link);
    const corridor = new Set(segmentsAlong(layers, leaving, link, kept?.[link] ?? []));
    tolls.withCosts(link, (costs) => {
      let most = Infinity;
      toTarget.start(target, 0);
      for (let site = toTarget.settle(); site !== NONE && toTarget.distance[site] <= most; site = toTarget.settle()) {
        const distance = toTarget.distance[site];
        if (site === source) most = (distance + slack) * (1 + 1e-9);
        for (const { to, fibers } of leaving[site]) toTarget.offer(to, distance + costAlong(costs, fibers), NONE);
      }
      fromSource.start(source, 0);
      for (let site = fromSource.settle(); site !== NONE; site = fromSource.settle()) {
        for (const segment of site === target ? [] : leaving[site]) {
          const distance = fromSource.distance[site] + costAlong(costs, segment.fibers);
          if (distance + toTarget.distance[segment.to] > most) continue;
          corridor.add(segment);
          fromSource.offer(segment.to, distance, NONE);
        }
      }
    });
    corridors.push([...corridor]);
  }
  return corridors;
}
