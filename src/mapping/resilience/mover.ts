import { lossOf } from '../../analysis/loss/loss.js';
import type { Problem } from '../../analysis/problem.js';
import { sameList, sum } from '../../base/lists.js';
import type { Random } from '../../base/random.js';
import type { KernelGraph } from '../../kernel/graph.js';
import { routeLength, type Route } from '../../network/layers.js';
import { Occupancy, routeWithinLength } from '../../network/limits/occupancy.js';
import { limitsOf, longestAllowed } from '../../network/limits/stated.js';
import { forcedOutages, singleRisks } from '../loss/forced.js';
import { LossTable } from '../loss/table.js';
import { Exposure, type Pivotal } from './exposure.js';
import { compare, FIRST_SIZE, minus, type Score } from './score.js';

/** Another route for a link, and how it would change the score. */
export interface Move {
  readonly link: number;
  readonly route: Route;
  readonly change: Score;
}

/** A size whose pivotal scenarios cost more than this to list is left out of a move's score. */
const MOST_EFFORT_A_SIZE = 50_000_000;
/** About the path queries that it takes to bring a route within its length. */
const REWEIGHINGS = 6;

/** Proposes routes for one link at a time, and scores them exactly. */
export class Mover {
  private readonly exposure: Exposure;
  private readonly plant: KernelGraph;
  private readonly occupancy: Occupancy;
  /** Absent where the routes start with no loss: a move that brings any is then told by its fatal scenarios. */
  private readonly losses?: LossTable;
  private readonly onRoute: Uint8Array;
  private readonly costs: Float64Array;

  constructor(
    private readonly problem: Problem,
    routes: readonly Route[],
    private readonly random: Random,
  ) {
    const { layers, kernel, threat } = problem;
    this.exposure = new Exposure(problem, routes);
    this.plant = kernel.graph(layers.plant, layers.length);
    this.occupancy = new Occupancy(problem, routes);
    if (lossOf(layers, routes, threat.risks).total > 0) {
      this.losses = new LossTable(problem, routes);
      this.losses.add(forcedOutages(problem, routes, singleRisks(problem)));
    }
    this.onRoute = new Uint8Array(threat.risks.length);
    this.costs = new Float64Array(layers.length.length);
  }

  get routes(): readonly Route[] {
    return this.exposure.routes;
  }

  get effort(): number {
    return this.exposure.effort + (this.losses?.effort ?? 0);
  }

  setRoute(link: number, route: Route): void {
    this.occupancy.setRoute(link, route);
    this.exposure.setRoute(link, route);
    this.losses?.setRoute(link, route);
  }

  setRoutes(routes: readonly Route[]): void {
    routes.forEach((route, link) => route === this.routes[link] || this.setRoute(link, route));
  }

  /** Scores a given route, counting scenarios of up to `size` risks. */
  moveTo(link: number, route: Route, size: number): Move {
    const pivotal = this.exposure.pivotal(link, size, MOST_EFFORT_A_SIZE);
    return {
      link,
      route,
      change: minus(this.share(link, route, pivotal), this.share(link, this.routes[link], pivotal)),
    };
  }

  /** The best of `tries` other routes, which may be worse than the present one. With `noisy`, even the first is random. */
  bestMove(link: number, size: number, tries: number, noisy = false): Move | undefined {
    const pivotal = this.exposure.pivotal(link, size, MOST_EFFORT_A_SIZE);
    const present = this.routes[link];
    let best: { route: Route; share: Score } | undefined;
    for (let attempt = 0; attempt < tries; attempt++) {
      const noise = attempt === 0 && !noisy ? 0 : this.random.fraction();
      const tolls = this.tolls(link, pivotal, best?.route ?? present, noise);
      const route = this.cheapestRoute(link, tolls);
      if (!route || sameList(route, present)) continue;
      const share = this.share(link, route, pivotal);
      if (!best || compare(share, best.share) < 0) best = { route, share };
    }
    return best && { link, route: best.route, change: minus(best.share, this.share(link, present, pivotal)) };
  }

  dispose(): void {
    this.plant.dispose();
  }

  private markRisks(route: Route): Uint8Array {
    this.onRoute.fill(0);
    for (const fiber of route) for (const risk of this.exposure.risksOf[fiber]) this.onRoute[risk] = 1;
    return this.onRoute;
  }

  private share(link: number, route: Route, pivotal: Pivotal): Score {
    const { layers, threat } = this.problem;
    const length = routeLength(layers, route);
    const onRoute = this.markRisks(route);
    const share = new Array<number>(FIRST_SIZE + threat.failures + 2).fill(0);
    share[0] = this.occupancy.excess(link, route);
    pivotal.forEach((scenarios, below) => {
      let met = 0;
      for (let at = 0; at < scenarios.length; at += below + 1) {
        let hit = 0;
        for (let member = at; member <= at + below; member++) hit |= onRoute[scenarios[member]];
        met += hit;
      }
      share[FIRST_SIZE + below] = met;
    });
    const { losses } = this;
    if (losses) share[share.length - 2] = sum(losses.met(route).map((entry) => losses.stake(entry, link)));
    share[share.length - 1] = length;
    return share;
  }

  /**
   * A toll for each fiber, such that one smaller scenario outweighs all larger ones, and any of those all loss. A route pays for a scenario only
   * once, which no sum over fibers can express, so a scenario that `near` meets at another risk gets a random discount.
   */
  private tolls(link: number, pivotal: Pivotal, near: Route, noise: number): Float64Array {
    const { layers, threat } = this.problem;
    const onRoute = this.markRisks(near);
    const shared = noise === 0 ? 0.5 : this.random.fraction();
    const riskTolls = new Float64Array(threat.risks.length);
    let weight = 1;
    this.losses?.loss();
    this.losses?.entries.forEach(({ stakes }, risk) => (weight += riskTolls[risk] = stakes?.[link] ?? 0));
    for (let size = pivotal.length; size >= 1; size--) {
      const scenarios = pivotal[size - 1];
      for (let at = 0; at < scenarios.length; at += size) {
        let hits = 0;
        for (let member = at; member < at + size; member++) hits += onRoute[scenarios[member]];
        for (let member = at; member < at + size; member++) {
          riskTolls[scenarios[member]] += hits > onRoute[scenarios[member]] ? shared * weight : weight;
        }
      }
      weight *= 2 + scenarios.length;
      this.exposure.effort += 5 * scenarios.length;
    }
    this.exposure.effort += 3000 + 60 * layers.length.length;
    const closed = new Set(this.occupancy.closedTo(link));
    return layers.length.map((_, fiber) => {
      let toll = closed.has(fiber) ? 2 * weight : 0;
      for (const risk of this.exposure.risksOf[fiber]) toll += riskTolls[risk];
      return toll === 0 || noise === 0 ? toll : toll * (1 + noise * (2 * this.random.fraction() - 1));
    });
  }

  /** The least toll, then the least length, within the link's own limits. */
  private cheapestRoute(link: number, tolls: Float64Array): Route | undefined {
    const { layers } = this.problem;
    const { costs } = this;
    const limits = limitsOf(layers, link);
    const lengthWeight = 0.1 / (sum(layers.length) || 1);
    for (let fiber = 0; fiber < costs.length; fiber++)
      costs[fiber] = tolls[fiber] + lengthWeight * layers.length[fiber];
    for (const fiber of limits.avoid) costs[fiber] = Infinity;
    if (longestAllowed(limits) < Infinity) this.exposure.effort += REWEIGHINGS * 30 * costs.length;
    return routeWithinLength(this.plant, layers, link, costs);
  }
}
