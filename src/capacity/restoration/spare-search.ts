import { range, sum } from '../../base/lists.js';
import { Random } from '../../base/random.js';
import { unlessStopped } from '../../base/run.js';
import type { Routes } from '../../network/layers.js';
import { Listing, mindClock } from './budget.js';
import { cheapPath } from './paths.js';
import { SpareMatrix } from './spare-matrix.js';
import type { Task } from './task.js';

/** Effort is counted in shortest-path searches: so many for each request, and so many fibers scanned in all. */
const SEARCHES_A_REQUEST = 15;
const MOST_FIBERS_SCANNED = 2e8;
/** Reading the loads of so many states costs as much as a search. */
const STATES_A_SEARCH = 4;
/** What a hop costs beside a unit of spare, so that paths stay short where room is free. */
const HOP = 0.005;
/** How far a move may raise the total at first, as a share of the mean request. It falls to 0. */
const HEAT = 1.5;
/** How much dearer than another a fiber may be by chance. */
const NOISE = 0.6;
/** How often a move also frees a second fiber, takes in competing requests, and routes in a random order. */
const ODDS = { secondFiber: 0.8, company: 0.3, anyOrder: 0.3 };

/**
 * Paths that need little spare capacity. Each request first takes the path that adds least to the spare so far. Then
 * each move picks a fiber, lifts the paths that hold its spare up, and routes them again with that fiber made dear.
 */
export function searchSpare(task: Task, thoroughness: number): Routes {
  return new SpareSearch(task).run(thoroughness);
}

class SpareSearch {
  private readonly task: Task;
  private readonly matrix: SpareMatrix;
  private readonly random: Random;
  private readonly costs: Float64Array;
  /** What a unit of spare on each fiber costs in the current move. */
  private readonly prices: Float64Array;
  private readonly mean: number;
  private readonly slack: number;
  private searches = 0;

  constructor(task: Task) {
    this.task = task;
    this.matrix = new SpareMatrix(task);
    this.random = new Random(task.run.seed);
    this.costs = new Float64Array(task.load.length);
    this.prices = new Float64Array(task.load.length).fill(1);
    this.mean = this.matrix.unplaced / task.requests.length;
    this.slack = this.matrix.slack;
  }

  run(thoroughness: number): Routes {
    const { task, matrix, random } = this;
    const { requests, run } = task;
    const listing = new Listing(run);
    for (const request of this.largestFirst(range(requests.length))) {
      this.route(request);
      listing.add(matrix.paths[request]);
    }
    const effort = Math.min(
      SEARCHES_A_REQUEST * (requests.length + 10) * thoroughness,
      MOST_FIBERS_SCANNED / task.load.length / this.passesASearch(),
    );
    let current = this.cost();
    let best = { cost: current, paths: [...matrix.paths] };
    for (let move = 0; this.searches + matrix.rebuilt < effort; move++) {
      if (move % 16 === 0) {
        if (run.shouldStop()) break;
        run.report({ phase: 'spare', done: this.searches, total: Math.ceil(effort), best: matrix.total });
      }
      const kept = unlessStopped(() => {
        const lifted = this.chooseMove();
        if (!lifted) return undefined;
        const allowance = HEAT * this.mean * (1 - this.searches / effort) * random.fraction();
        return this.tryMove(lifted, current + allowance + this.slack);
      });
      if (kept === undefined) break;
      if (kept) current = this.cost();
      if (current < best.cost - this.slack) best = { cost: current, paths: [...matrix.paths] };
    }
    return best.paths;
  }

  /** A backup's search first reads the loads of all its states, and a move writes them. */
  private passesASearch(): number {
    const { requests } = this.task;
    return 1 + sum(requests.map(({ states }) => states.length - 1)) / (STATES_A_SEARCH * requests.length || 1);
  }

  /** Traffic that finds no wavelength costs more than any path could. */
  private cost(): number {
    const { total, unplaced } = this.matrix;
    return unplaced > this.slack ? total + 1000 * this.costs.length * unplaced : total;
  }

  /** Sets the prices and returns the requests to route again. Undefined if nothing is left to gain. */
  private chooseMove(): number[] | undefined {
    const { matrix, random, prices, slack } = this;
    const { spare, floor, riders, paths } = matrix;
    const raised: number[] = [];
    for (let fiber = 0; fiber < spare.length; fiber++) {
      if (spare[fiber] > floor[fiber] + slack) raised.push(fiber);
      prices[fiber] = 1 + (NOISE * random.bits()) / 2 ** 32;
    }
    const blocked = matrix.unplaced > slack ? range(paths.length).filter((request) => !paths[request]) : [];
    if (blocked.length > 0 && (raised.length === 0 || random.below(2) === 0)) {
      for (let fiber = 0; fiber < spare.length; fiber++) prices[fiber] *= random.fraction();
      return random.shuffle(this.withCompany([random.pick(blocked)]));
    }
    if (raised.length === 0) return undefined;

    const holdersOf = (fiber: number): number[] => {
      const level = spare[fiber] - slack - random.below(2) * random.fraction() * (spare[fiber] - floor[fiber]);
      return riders[fiber].filter((request) => matrix.overAt(request, fiber) >= level);
    };
    const fiber = random.pick(raised);
    let lifted = holdersOf(fiber);
    prices[fiber] *= 1 + 2 * random.fraction();
    if (random.fraction() < ODDS.secondFiber) {
      const beside = (paths[random.pick(lifted)] ?? []).filter((other) => spare[other] > floor[other] + slack);
      lifted = [...new Set([...lifted, ...holdersOf(random.pick(beside))])];
    }
    if (random.fraction() < ODDS.company) lifted = this.withCompany(lifted);
    return random.fraction() < ODDS.anyOrder ? random.shuffle(lifted) : this.largestFirst(random.shuffle(lifted));
  }

  /** The requests, and those that compete with them in one of their states. */
  private withCompany(chosen: readonly number[]): number[] {
    const { requests, states } = this.task;
    const all = new Set(chosen);
    for (const request of chosen) {
      const company = states[this.random.pick(requests[request].states)].requests;
      const few = company.length <= 8 ? company : range(8).map(() => this.random.pick(company));
      for (const other of few) all.add(other);
    }
    return [...all];
  }

  /** Routes the requests again, and takes that back as soon as the cost passes `most`. */
  private tryMove(lifted: readonly number[], most: number): boolean {
    const { matrix } = this;
    const before = lifted.map((request) => matrix.paths[request]);
    matrix.lift(lifted);
    for (let at = 0; at < lifted.length && matrix.total <= most; at++) this.route(lifted[at]);
    if (matrix.total <= most && this.cost() <= most) return true;
    matrix.lift(lifted);
    lifted.forEach((request, at) => matrix.place(request, before[at]));
    return false;
  }

  private route(request: number): void {
    const { matrix, costs, prices } = this;
    const { link, amount } = this.task.requests[request];
    const { spare } = matrix;
    mindClock(this.task.run, costs.length);
    const over = matrix.overFor(request);
    const hop = HOP * amount;
    for (let fiber = 0; fiber < costs.length; fiber++) {
      const more = over[fiber] + amount - spare[fiber];
      costs[fiber] = prices[fiber] * (more > 0 ? more + hop : hop);
    }
    matrix.markClosed(request, costs, Infinity);
    matrix.place(request, cheapPath(this.task, link, costs));
    this.searches++;
  }

  private largestFirst(chosen: number[]): number[] {
    const { requests } = this.task;
    return chosen.sort((a, b) => requests[b].amount - requests[a].amount);
  }
}

/** The traffic of the requests that have no path. */
export function unplacedIn({ requests }: Task, paths: Routes): number {
  return sum(requests.map(({ amount }, request) => (paths[request] ? 0 : amount)));
}
