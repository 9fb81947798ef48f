import type { Problem } from '../../analysis/problem.js';
import { sameList, sum } from '../../base/lists.js';
import type { KernelGraph } from '../../kernel/graph.js';
import { routeLength, totalLength, type Route, type Routes } from '../../network/layers.js';
import { Occupancy } from '../../network/limits/occupancy.js';
import { compare, type Score } from '../resilience/score.js';
import { LossTable, type Entry } from './table.js';

/** What a route pays for a scenario, given the link's stake in it. */
export type Toll = (entry: Entry, stake: number) => number;

/** The stakes take up at most 200 MB. */
const MOST_CELLS = 5e7;

/**
 * Moves one link at a time, within the limits. With the other routes fixed, a link's best route is a shortest path on
 * which a fiber costs the link's stake in the scenarios that cut it, and length breaks ties.
 */
export class Rerouter {
  readonly table: LossTable;
  private readonly plant: KernelGraph;
  private readonly occupancy: Occupancy;
  private readonly costs: Float64Array;
  /** Scaled so that no route's length outweighs one pair of routers. */
  private readonly lengths: Float64Array;
  private pathEffort = 0;

  /** With `fatalFirst`, one fatal scenario fewer outweighs any loss. */
  constructor(
    readonly problem: Problem,
    routes: Routes,
    private readonly fatalFirst = false,
  ) {
    const { layers, kernel } = problem;
    this.table = new LossTable(problem, routes);
    this.plant = kernel.graph(layers.plant, layers.length);
    this.occupancy = new Occupancy(problem, routes);
    this.costs = new Float64Array(layers.length.length);
    const weight = 0.1 / (sum(layers.length) || 1);
    this.lengths = layers.length.map((length) => weight * length);
  }

  get effort(): number {
    return this.table.cells > MOST_CELLS ? Infinity : this.table.effort + this.pathEffort;
  }

  get routes(): Routes {
    return this.table.routes;
  }

  score(): Score {
    const loss = this.table.loss();
    const fatal = this.fatalFirst ? this.table.entries.filter((entry) => entry.loss > 0).length : 0;
    return [fatal, loss, totalLength(this.problem.layers, this.routes)];
  }

  /** The scenarios that lose more than they must. */
  flawed(among: readonly Entry[] = this.table.entries): Entry[] {
    this.table.loss();
    return among.filter(({ loss, leastLoss }) => loss > leastLoss);
  }

  setRoute(link: number, route: Route): void {
    this.table.setRoute(link, route);
    this.occupancy.setRoute(link, route);
  }

  setRoutes(routes: Routes): void {
    routes.forEach((route, link) => route && route !== this.routes[link] && this.setRoute(link, route));
  }

  /** Moves the link to a better route if it finds one, or to any within the limits if its own breaks them. */
  improve(link: number, toll?: Toll): boolean {
    const present = this.routes[link] ?? [];
    const route = this.cheapest(link, toll);
    if (!route || sameList(route, present)) return false;
    const share = (of: Route): Score => [
      sum(this.table.met(of).map((entry) => this.price(entry, link, toll))),
      routeLength(this.problem.layers, of),
    ];
    if (this.occupancy.excess(link, present) === 0 && compare(share(route), share(present)) >= 0) return false;
    this.setRoute(link, route);
    return true;
  }

  /** The route of least toll and then length, the latter times `stretch`. Undefined if the limits allow none. */
  cheapest(link: number, toll?: Toll, stretch?: () => number): Route | undefined {
    const { table, costs } = this;
    table.loss();
    while (this.effort < Infinity) {
      this.pathEffort += 300 + 2 * table.entries.length + 8 * costs.length;
      this.setCosts(link, toll, stretch);
      const route = this.occupancy.allowedRoute(this.plant, link, costs);
      const unknown = table.met(route ?? []).filter(({ stakes }) => !stakes);
      if (unknown.filter((entry) => this.effort === Infinity || table.stake(entry, link) > 0).length === 0)
        return route;
    }
    return undefined;
  }

  dispose(): void {
    this.plant.dispose();
  }

  private setCosts(link: number, toll?: Toll, stretch?: () => number): void {
    const { table, costs } = this;
    costs.set(this.lengths);
    if (stretch) for (let fiber = 0; fiber < costs.length; fiber++) costs[fiber] *= stretch();
    for (const entry of table.entries) {
      const { stakes, fibers } = entry;
      if (stakes === undefined || stakes[link] === 0) continue;
      const price = this.price(entry, link, toll) / entry.fibersToMeet;
      for (const fiber of fibers) costs[fiber] += price;
    }
  }

  private price(entry: Entry, link: number, toll?: Toll): number {
    let stake = this.table.stake(entry, link);
    if (this.fatalFirst && stake > 0 && entry.loss === (entry.down.includes(link) ? stake : 0)) {
      stake += this.problem.layers.logical.nodes ** 2 * 8;
    }
    return toll && stake > 0 ? toll(entry, stake) : stake;
  }
}
