import { partsWithout } from '../../base/graph.js';
import { range, sum } from '../../base/lists.js';
import { Random } from '../../base/random.js';
import type { Run } from '../../base/run.js';
import type { Route, Routes } from '../../network/layers.js';
import { attains, narrowest, take } from '../amounts.js';
import { mindClock } from './budget.js';
import { cheapPath, widestPath } from './paths.js';
import { freeWavelengthsIn, roomIn, type OutageState, type Request, type Task } from './task.js';

/** The bound seldom proves a crowded cut's best packing, so the search also ends after so many that gain nothing. */
const PATIENCE = 8;

/** A path and an amount for each of one cut's requests. */
export interface Detours {
  readonly paths: Routes;
  readonly amounts: readonly number[];
}

/** The most of a request that one path can carry. */
export function widestAmount(task: Task, { link, amount }: Request, room: Float64Array): number {
  mindClock(task.run, room.length);
  const path = widestPath(task, link, room);
  return path ? Math.min(amount, narrowest(room, path)) : 0;
}

/** Each request in turn takes the path with the most room, as in Lin's section 6.4. */
export function widestDetours(task: Task, cut: OutageState): Detours {
  const packer = new Packer(task, cut);
  return packer.pack(range(cut.requests.length), ({ link }, room) => widestPath(task, link, room));
}

/**
 * Finds detours that restore much, and a bound on what any could. It packs a cut's requests again and again in other
 * orders, and raises the price of the fibers that held one back, so that those with a choice learn to leave them alone.
 */
export class DetourSearch {
  private readonly random: Random;
  private readonly prices: Float64Array;
  private readonly costs: Float64Array;

  constructor(
    private readonly task: Task,
    private readonly rounds: number,
  ) {
    this.random = new Random(task.run.seed);
    this.prices = new Float64Array(task.load.length);
    this.costs = new Float64Array(task.load.length);
  }

  search(cut: OutageState): Detours & { bound: number } {
    const { task, random } = this;
    const packer = new Packer(task, cut);
    const { requests } = packer;
    this.prices.fill(1);
    const order = range(requests.length).sort((a, b) => requests[b].amount - requests[a].amount);
    const first = packer.pack(order, (request, room) => this.choose(request, room, request.amount));
    // The first in the order had all the room to itself.
    const alone = requests.map((request, at) => {
      const known = at === order[0] || first.amounts[at] === request.amount;
      return known ? first.amounts[at] : widestAmount(task, request, packer.room);
    });
    let [best, restored, bound] = [first, sum(first.amounts), sum(alone)];
    if (!attains(restored, bound)) bound = Math.min(bound, bottleneckBound(task, packer, alone, first));
    let [last, end] = [first, Math.min(this.rounds, PATIENCE)];
    for (let round = 0; round < end && !attains(restored, bound) && !task.run.shouldStop(); round++) {
      this.reprice(packer, alone, last, round % 8 === 7);
      // A link that settles for a narrower path may leave the wide one to another.
      const modest = round % 2 === 1 ? random.below(requests.length) : -1;
      last = packer.pack(random.shuffle(order), (request, room, at) => {
        return this.choose(request, room, at === modest ? alone[at] * random.fraction() : alone[at]);
      });
      if (attains(restored, sum(last.amounts))) continue;
      [best, restored, end] = [last, sum(last.amounts), Math.min(this.rounds, round + 1 + PATIENCE)];
    }
    return { paths: best.paths, amounts: best.amounts, bound };
  }

  private reprice({ requests, room, left }: Packer, alone: number[], last: Detours, afresh: boolean): void {
    const { prices, random } = this;
    if (afresh) for (let fiber = 0; fiber < prices.length; fiber++) prices[fiber] = 0.2 + random.fraction();
    for (let at = 0; at < requests.length; at++) {
      if (last.amounts[at] >= alone[at]) continue;
      for (const path of [this.cheapest(requests[at], room, alone[at]), last.paths[at]]) {
        for (const fiber of path ?? []) if (left[fiber] < alone[at]) prices[fiber] += 2 * random.fraction();
      }
    }
  }

  /** The cheapest path that holds `most`, or else the cheapest of the widest. */
  private choose(request: Request, room: Float64Array, most: number): Route | undefined {
    if (most === 0) return undefined;
    const whole = this.cheapest(request, room, most);
    const width = whole ? 0 : widestAmount(this.task, request, room);
    return width > 0 ? this.cheapest(request, room, width) : whole;
  }

  private cheapest({ link }: Request, room: Float64Array, width: number): Route | undefined {
    const { costs, prices } = this;
    for (let fiber = 0; fiber < costs.length; fiber++) costs[fiber] = room[fiber] >= width ? prices[fiber] : Infinity;
    return cheapPath(this.task, link, costs);
  }
}

/** The fibers that a packing filled part the plant. What must cross out of one part is at most their room. */
function bottleneckBound({ layers }: Task, { requests, room, left }: Packer, alone: number[], packed: Detours): number {
  const { from, to } = layers.plant;
  const full = range(left.length).filter((fiber) => left[fiber] === 0);
  const parts = partsWithout(layers.plant, full);
  let bound = Infinity;
  requests.forEach((short, at) => {
    if (packed.amounts[at] >= alone[at]) return;
    for (const end of [short.source, short.target]) {
      const leaves = (a: number, b: number): boolean => parts.together(a, end) !== parts.together(b, end);
      let most = 0;
      for (const fiber of full) if (leaves(from[fiber], to[fiber])) most += room[fiber];
      requests.forEach(({ source, target }, other) => (most += leaves(source, target) ? 0 : alone[other]));
      bound = Math.min(bound, most);
    }
  });
  return bound;
}

/** Fits one cut's requests into the room that it leaves, one after another. */
export class Packer {
  readonly requests: readonly Request[];
  readonly room: Float64Array;
  readonly freeWavelengths?: Float64Array;
  /** The room after the last packing. */
  readonly left: Float64Array;
  private readonly run: Run;

  constructor(task: Task, cut: OutageState) {
    this.run = task.run;
    this.requests = cut.requests.map((request) => task.requests[request]);
    this.room = roomIn(task, cut);
    this.freeWavelengths = freeWavelengthsIn(task, cut);
    this.left = this.room.slice();
  }

  pack(
    order: readonly number[],
    choose: (request: Request, room: Float64Array, at: number) => Route | undefined,
    wanted?: readonly number[],
  ): Detours {
    const { requests, left } = this;
    const free = this.freeWavelengths?.slice();
    const paths: (Route | undefined)[] = requests.map(() => undefined);
    const amounts = requests.map(() => 0);
    left.set(this.room);
    for (const at of order) {
      mindClock(this.run, left.length);
      const path = choose(requests[at], left, at);
      amounts[at] = path ? take(left, path, Math.min(requests[at].amount, wanted?.[at] ?? Infinity)) : 0;
      if (!path || amounts[at] === 0) continue;
      paths[at] = path;
      if (free) for (const fiber of path) if (--free[fiber] <= 0) left[fiber] = 0;
    }
    return { paths, amounts };
  }
}
