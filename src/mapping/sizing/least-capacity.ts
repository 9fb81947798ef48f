// Simulated annealing over single reroutes, for the least sum of peaks and then the least length.
import type { Problem } from '../../analysis/problem.js';
import { incidence } from '../../base/graph.js';
import { range, sameList } from '../../base/lists.js';
import { Random } from '../../base/random.js';
import { unlessStopped } from '../../base/run.js';
import { totalLength, type Route } from '../../network/layers.js';
import { Occupancy, totalExcess } from '../../network/limits/occupancy.js';
import type { Workload } from '../../traffic/workload.js';
import type { ChangeLimit } from '../resilience/resilience.js';
import { Effects } from './effects.js';
import { Proposer, type Steering } from './proposer.js';
import { SizedRoutes, type Needs } from './sized-routes.js';

/** For a network of up to `SMALL` links: a few seconds. It grows in step with larger ones. */
const EFFORT = 3e9;
const SMALL = 100;
/** Temperatures are shares of a link's mean peak. A round cools from its `heat` to `COLD` in `moves` for each link. */
const FIRST = { heat: 0.3, moves: 150 };
/** A good routing is often a deep trap that only a much hotter round leaves, and not every time. */
const REHEAT = { heat: 1.5, moves: 120 };
const LAST = { heat: 0.15, moves: 250 };
const MOST_REHEATS = 7;
const COLD = 0.005;
const LONGEST_CHAIN = 8;
/** Sums that differ by less than this factor are equal. */
const ROUNDING = 1 + 1e-10;

interface Routing extends Needs {
  readonly routes: readonly Route[];
  readonly length: number;
}

/**
 * Routes that lose no more than `start`, keep to the limits as well as it does, and need no more capacity.
 * Undefined if the run stopped before `start` was measured.
 */
export function leastCapacity(
  problem: Problem,
  workload: Workload,
  start: readonly Route[],
  changes?: ChangeLimit,
): { routes: readonly Route[]; capacity: number; startCapacity: number } | undefined {
  let effects: Effects | undefined;
  let search: Annealing | undefined;
  try {
    unlessStopped(() => {
      effects = new Effects(problem, workload);
      search = new Annealing(problem, effects, start, changes);
      search.run();
    });
  } finally {
    search?.proposer.dispose();
    effects?.dispose();
  }
  return search && { routes: search.best.routes, capacity: search.best.capacity, startCapacity: search.start.capacity };
}

class Annealing {
  readonly proposer: Proposer;
  readonly start: Routing;
  best: Routing;
  private readonly sized: SizedRoutes;
  private readonly occupancy: Occupancy;
  private readonly random: Random;
  private readonly links: number[];
  private readonly linksAt: number[][];
  private present: Routing;
  private moves = 0;

  constructor(
    private readonly problem: Problem,
    private readonly effects: Effects,
    routes: readonly Route[],
    private readonly changes?: ChangeLimit,
  ) {
    this.random = new Random(problem.run.seed);
    this.sized = new SizedRoutes(problem, effects, routes);
    this.occupancy = new Occupancy(problem, routes);
    this.links = range(routes.length).filter((link) => !problem.layers.pinned[link]);
    this.linksAt = incidence(problem.layers.logical);
    this.start = this.present = this.best = this.measure();
    this.proposer = new Proposer(problem, effects, this.sized, this.occupancy, this.random);
  }

  run(): void {
    const { effects } = this;
    const [budget, first] = [EFFORT * Math.max(1, this.links.length / SMALL), effects.effort];
    const spent = (): number => (effects.effort - first) / budget;
    this.tryExisting();
    this.descend(1, () => spent() > 1);
    // Where there is effort for only a few moves of each link, a step uphill would never be made good.
    const climbs = spent() < 0.05;
    this.anneal(FIRST, spent, climbs);
    const room = 0.8 - spent();
    for (let round = 0; round < MOST_REHEATS && spent() < room; round++) this.anneal(REHEAT, spent, climbs);
    this.anneal(LAST, spent, climbs);
    this.descend(10, () => spent() > 1.1);
  }

  /** One round from the best routes, which cools faster if the effort would not last. */
  private anneal({ heat, moves }: typeof FIRST, spent: () => number, climbs: boolean): void {
    const { links, random } = this;
    const { run } = this.problem;
    const [count, first] = [moves * links.length, spent()];
    const meanPeak = this.best.capacity / this.best.routes.length;
    for (let move = 0; move < count && spent() < 0.9 && !run.shouldStop(); move++) {
      const left = 1 - Math.max(move / count, (spent() - first) / (0.9 - first));
      const temperature = meanPeak * (COLD + (climbs ? heat * left * left : 0));
      const allowance = climbs ? -temperature * Math.log(1 - random.fraction()) : 0;
      // Noise counts against every fiber, so only with little of it is a long way round ever proposed.
      const noise = temperature * random.fraction();
      const [link, kind] = [random.pick(links), random.below(6)];
      if (kind === 0) this.displace(link, noise, allowance, { lossToll: meanPeak * random.fraction() });
      else if (kind === 1) this.displace(link, noise, allowance, { along: this.neighborOf(link) });
      else this.move(this.withNeighbors(link), noise, allowance);
      run.report({ phase: 'capacity', done: this.moves++, best: this.best.capacity });
    }
    this.adopt(this.best);
  }

  /** The document's own routes, which an earlier run may have made, are a start if they are as sound. */
  private tryExisting(): void {
    const { layers } = this.problem;
    const routes = this.start.routes.map((route, link) => layers.routes[link] ?? route);
    if (totalExcess(this.problem, routes) > totalExcess(this.problem, this.start.routes)) return;
    this.adopt({ ...this.start, routes });
    const existing = this.measure();
    if (this.losesNoMore(existing) && isBetter(existing, this.best)) this.best = existing;
    this.adopt(this.best);
  }

  private descend(sweeps: number, isSpent: () => boolean): void {
    for (let idle = 0; sweeps > 0 && idle < 3; sweeps--) {
      const before = this.best;
      for (const link of this.links) if (!isSpent() && !this.problem.run.shouldStop()) this.move([link], 0, 0);
      idle = this.best === before ? idle + 1 : 0;
    }
  }

  /** A link, and often one or two at its routers: neighbors that must keep apart can only trade places together. */
  private withNeighbors(link: number): number[] {
    const picked = [link];
    for (let more = this.random.below(3); more > 0; more--) {
      const other = this.neighborOf(this.random.pick(picked));
      if (!picked.includes(other) && !this.problem.layers.pinned[other]) picked.push(other);
    }
    return picked;
  }

  /** Any link at one of its routers, itself included. */
  private neighborOf(link: number): number {
    const { from, to } = this.problem.layers.logical;
    return this.random.pick(this.linksAt[this.random.below(2) === 0 ? from[link] : to[link]]);
  }

  /** Gives a link a steered route, and moves the links with which it would part routers: an ejection chain. */
  private displace(link: number, noise: number, allowance: number, steering: Steering): void {
    const moved = [link];
    for (let at = 0; at < moved.length; at++) {
      const route = this.proposer.routeFor(moved[at], noise, at === 0 ? steering : {});
      if (!route) return this.adopt(this.present);
      this.setRoute(moved[at], route);
      for (const rivals of this.sized.rivalsOf(moved[at])) {
        const free = rivals.filter((one) => !this.problem.layers.pinned[one] && !moved.includes(one));
        const isMended = rivals.some((one) => moved.indexOf(one) > at);
        if (free.length > 0 && !isMended && moved.length < LONGEST_CHAIN) moved.push(this.random.pick(free));
      }
    }
    this.settle(moved, allowance);
  }

  /** Takes the links off the fibers and routes them in turn. */
  private move(links: readonly number[], noise: number, allowance: number): void {
    for (const link of links.slice(1)) this.setRoute(link, []);
    for (const link of links) {
      const route = this.proposer.routeFor(link, noise);
      if (!route) return this.adopt(this.present);
      this.setRoute(link, route);
    }
    this.settle(links, allowance);
  }

  /** Keeps the links' new routes if they are better, or worse by less than `allowance`. */
  private settle(links: readonly number[], allowance: number): void {
    const before = this.present;
    const isSame = links.every((link) => sameList(this.sized.routes[link], before.routes[link]));
    if (isSame || !this.keepToChanges(links)) return this.adopt(before);
    const moved = this.measure();
    const accepted = isBetter(moved, before) || (allowance > 0 && moved.capacity < before.capacity + allowance);
    this.adopt(accepted && this.losesNoMore(moved) ? moved : before);
    if (isBetter(this.present, this.best)) this.best = this.present;
  }

  /** Where too many routes have changed, other links go back to their old ones, if the limits let them. */
  private keepToChanges(moved: readonly number[]): boolean {
    if (!this.changes) return true;
    const { kept, most } = this.changes;
    const changed = this.links.filter((link) => !sameList(this.sized.routes[link], kept[link]));
    const others = this.random.shuffle(changed.filter((link) => !moved.includes(link)));
    for (let surplus = changed.length - most; surplus > 0; surplus--) {
      const other = others.pop();
      if (other === undefined || this.occupancy.excess(other, kept[other]) > 0) return false;
      this.setRoute(other, kept[other]);
    }
    return true;
  }

  private measure(): Routing {
    const routes = [...this.sized.routes];
    return { ...this.sized.needs(), routes, length: totalLength(this.problem.layers, routes) };
  }

  private losesNoMore({ losses }: Needs): boolean {
    return losses.every((loss, at) => loss <= this.start.losses[at] * ROUNDING);
  }

  private adopt(routing: Routing): void {
    routing.routes.forEach((route, link) => route === this.sized.routes[link] || this.setRoute(link, route));
    this.present = routing;
  }

  private setRoute(link: number, route: Route): void {
    this.sized.setRoute(link, route);
    this.occupancy.setRoute(link, route);
  }
}

function isBetter(one: Routing, other: Routing): boolean {
  if (one.capacity > other.capacity * ROUNDING) return false;
  return one.capacity * ROUNDING < other.capacity || one.length * ROUNDING < other.length;
}
