import type { Problem } from '../../analysis/problem.js';
import { sameList, sum } from '../../base/lists.js';
import type { Random } from '../../base/random.js';
import type { KernelGraph } from '../../kernel/graph.js';
import { linkSites, routeLength, type Route } from '../../network/layers.js';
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
const STRETCH_BISECTIONS = 12;

/** Proposes routes for one link at a time, and scores them exactly. */
export class Mover {
  private readonly exposure: Exposure;
  private readonly plant: KernelGraph;
  private readonly load: Int32Array;
  private readonly onRoute: Uint8Array;
  private readonly costs: Float64Array;

  /** `longest` is the greatest length that each link's route may have. */
  constructor(
    private readonly problem: Problem,
    routes: readonly Route[],
    private readonly longest: readonly number[],
    private readonly random: Random,
  ) {
    const { layers, kernel, threat } = problem;
    this.exposure = new Exposure(problem, routes);
    this.plant = kernel.graph(layers.plant, layers.length);
    this.load = new Int32Array(layers.length.length);
    for (const route of routes) for (const fiber of route) this.load[fiber]++;
    this.onRoute = new Uint8Array(threat.risks.length);
    this.costs = new Float64Array(layers.length.length);
  }

  get routes(): readonly Route[] {
    return this.exposure.routes;
  }

  get effort(): number {
    return this.exposure.effort;
  }

  setRoute(link: number, route: Route): void {
    for (const fiber of this.routes[link]) this.load[fiber]--;
    for (const fiber of route) this.load[fiber]++;
    this.exposure.setRoute(link, route);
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

  private isFull(fiber: number, link: number): boolean {
    const limit = this.problem.layers.wavelengths[fiber];
    return this.load[fiber] >= limit && this.load[fiber] - Number(this.routes[link].includes(fiber)) >= limit;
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
    const share = new Array<number>(FIRST_SIZE + threat.failures + 1).fill(0);
    share[0] = route.filter((fiber) => this.isFull(fiber, link)).length;
    pivotal.forEach((scenarios, below) => {
      let met = 0;
      for (let at = 0; at < scenarios.length; at += below + 1) {
        let hit = 0;
        for (let member = at; member <= at + below; member++) hit |= onRoute[scenarios[member]];
        met += hit;
      }
      share[FIRST_SIZE + below] = met;
    });
    share[share.length - 1] = length;
    return share;
  }

  /**
   * A toll for each fiber, such that one smaller scenario outweighs all larger ones. A route pays for a scenario only
   * once, which no sum over fibers can express, so a scenario that `near` meets at another risk gets a random discount.
   */
  private tolls(link: number, pivotal: Pivotal, near: Route, noise: number): Float64Array {
    const { layers, threat } = this.problem;
    const onRoute = this.markRisks(near);
    const shared = noise === 0 ? 0.5 : this.random.fraction();
    const riskTolls = new Float64Array(threat.risks.length);
    let weight = 1;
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
    return layers.length.map((_, fiber) => {
      let toll = this.isFull(fiber, link) ? 2 * weight : 0;
      for (const risk of this.exposure.risksOf[fiber]) toll += riskTolls[risk];
      return toll === 0 || noise === 0 ? toll : toll * (1 + noise * (2 * this.random.fraction() - 1));
    });
  }

  /** The least toll, then the least length. If that is too long, the weight of length rises until it is not. */
  private cheapestRoute(link: number, tolls: Float64Array): Route | undefined {
    const { layers } = this.problem;
    const { costs } = this;
    const fits = (route?: Route): boolean => !route || routeLength(layers, route) <= this.longest[link];
    const routeAt = (lengthWeight: number): Route | undefined => {
      for (let fiber = 0; fiber < costs.length; fiber++)
        costs[fiber] = tolls[fiber] + lengthWeight * layers.length[fiber];
      return this.plant.shortestPath(...linkSites(layers, link), costs);
    };
    let low = 0.1 / (sum(layers.length) || 1);
    let route = routeAt(low);
    if (fits(route)) return route;
    let high = 1e6 * low * (1 + sum(tolls));
    route = this.plant.shortestPath(...linkSites(layers, link));
    for (let step = 0; step < STRETCH_BISECTIONS; step++) {
      const middle = Math.sqrt(low * high);
      const tried = routeAt(middle);
      if (fits(tried)) [route, high] = [tried, middle];
      else low = middle;
    }
    this.exposure.effort += STRETCH_BISECTIONS * 30 * costs.length;
    return route;
  }
}
