import type { Outage } from '../analysis/outage.js';
import type { Problem } from '../analysis/problem.js';
import { range } from '../base/lists.js';
import type { KernelGraph } from '../kernel/graph.js';
import { type Route } from '../network/layers.js';
import { Occupancy } from '../network/limits/occupancy.js';
import { distinctOutages, endsAtFailedRouter, listOutages, protects, type Tree } from './outages.js';
import { packTrees } from './packing.js';

/** Routes with a tree set that protects them. */
export interface Certified {
  readonly routes: readonly Route[];
  readonly trees: readonly Tree[];
}

/** Outages examined, over all moves. */
const EFFORT = 15_000_000;

/**
 * Changes routes and trees together: drops a tree, moves links so that the others protect what it did, and packs again.
 * Then it gives back whatever length the remaining trees allow.
 */
export function rerouteForFewerTrees(problem: Problem, start: Certified): Certified {
  const { layers, threat, kernel, run } = problem;
  const mover = new Mover(problem, kernel.graph(layers.plant, layers.length));
  try {
    let best = start;
    for (let dropped = 0; dropped < best.trees.length && best.trees.length > 1 && !mover.exhausted(); dropped++) {
      const kept = best.trees.toSpliced(dropped, 1);
      const routes = mover.cover(best.routes, kept);
      if (!routes) continue;
      const repacked = packTrees(layers.logical, distinctOutages(listOutages(layers, routes, threat)), 1, run);
      best = { routes, trees: repacked && repacked.length < kept.length ? repacked : kept };
      dropped = -1;
    }
    return { routes: mover.shorten(best), trees: best.trees };
  } finally {
    mover.plant.dispose();
  }
}

/** Moves links without costing any scenario its last protecting tree. */
class Mover {
  private effort = 0;

  constructor(
    private readonly problem: Problem,
    readonly plant: KernelGraph,
  ) {}

  exhausted(): boolean {
    return this.effort > EFFORT || this.problem.run.shouldStop();
  }

  /** Routes that these trees protect, if moving a few links for each unprotected scenario finds any. */
  cover(start: readonly Route[], trees: readonly Tree[]): readonly Route[] | undefined {
    const { logical } = this.problem.layers;
    for (let routes: readonly Route[] | undefined = start; routes && !this.exhausted();) {
      const open = this.outagesOf(routes).find((outage) => !trees.some((tree) => protects(tree, outage)));
      if (!open) return routes;
      const options = trees
        .map((tree) => open.links.filter((link) => tree[link] && !endsAtFailedRouter(logical, open, link)))
        .filter((links, at) => protects(trees[at], { ...open, links: open.links.filter((l) => !links.includes(l)) }))
        .sort((a, b) => a.length - b.length);
      const before: readonly Route[] = routes;
      routes = undefined;
      for (const links of options) routes ??= this.moveAll({ routes: before, trees }, links, open.fibers);
    }
    return undefined;
  }

  shorten({ routes, trees }: Certified): readonly Route[] {
    for (const link of range(routes.length)) routes = this.moveAll({ routes, trees }, [link], []) ?? routes;
    return routes;
  }

  private moveAll({ routes, trees }: Certified, links: number[], closed: readonly number[]): Route[] | undefined {
    const { layers } = this.problem;
    const moved = [...routes];
    for (const link of links) {
      if (layers.pinned[link] || this.exhausted()) return undefined;
      const costs = this.costsFor(link, moved, trees);
      for (const fiber of closed) costs[fiber] = Infinity;
      const route = new Occupancy(this.problem, moved).allowedRoute(this.plant, link, costs);
      if (!route) return undefined;
      moved[link] = route;
    }
    return moved;
  }

  /** The fibers' lengths, and Infinity where the link would spoil a scenario's only trees. */
  private costsFor(link: number, routes: readonly Route[], trees: readonly Tree[]): Float64Array {
    const { layers } = this.problem;
    const costs = layers.length.slice();
    for (const outage of this.outagesOf(routes)) {
      if (outage.links.includes(link)) continue;
      const guards = trees.filter((tree) => protects(tree, outage));
      if (guards.length > 0 && guards.every((tree) => tree[link]))
        for (const fiber of outage.fibers) costs[fiber] = Infinity;
    }
    return costs;
  }

  private outagesOf(routes: readonly Route[]): Outage[] {
    const outages = listOutages(this.problem.layers, routes, this.problem.threat);
    // Listing an outage costs about ten times as much as testing one.
    this.effort += 10 * outages.length;
    return outages;
  }
}
