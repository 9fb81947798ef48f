import { partsWithout } from '../../base/graph.js';
import { range, sum } from '../../base/lists.js';
import type { Random } from '../../base/random.js';
import type { Route, Routes } from '../../network/layers.js';
import { attains, narrowest, take } from '../amounts.js';
import { channelsIn, roomIn, type Cut, type Request, type Task } from './task.js';

/** A path and an amount for each of one cut's requests. */
export interface Detours {
  readonly paths: Routes;
  readonly amounts: readonly number[];
}

/** The most of a request that one path can carry. */
export function widestAmount({ plant }: Task, { source, target, amount }: Request, room: Float64Array): number {
  const path = plant.widestPath(source, target, room);
  return path ? Math.min(amount, narrowest(room, path)) : 0;
}

/** Each request in turn takes the path with the most room, as in Lin's section 6.4. */
export function widestDetours(task: Task, cut: Cut): Detours {
  const packer = new Packer(task, cut);
  return packer.pack(range(cut.requests.length), ({ source, target }, room) =>
    task.plant.widestPath(source, target, room),
  );
}

/**
 * Detours that restore much, and a bound on what any could. It packs the requests again and again in other orders, and
 * raises the price of the fibers that held one back, so that those with a choice learn to leave them alone.
 */
export function searchDetours(task: Task, cut: Cut, random: Random, rounds: number): Detours & { bound: number } {
  const { plant, run } = task;
  const packer = new Packer(task, cut);
  const { requests } = packer;
  const prices = new Float64Array(task.load.length).fill(1);
  const costs = prices.slice();
  const cheapest = ({ source, target }: Request, room: Float64Array, width: number): Route | undefined => {
    for (let fiber = 0; fiber < costs.length; fiber++) costs[fiber] = room[fiber] >= width ? prices[fiber] : Infinity;
    return plant.shortestPath(source, target, costs);
  };
  const choose = (request: Request, room: Float64Array, most: number): Route | undefined => {
    const whole = most > 0 ? cheapest(request, room, most) : undefined;
    const width = whole ? 0 : widestAmount(task, request, room);
    return width > 0 ? cheapest(request, room, width) : whole;
  };

  const order = range(requests.length).sort((a, b) => requests[b].amount - requests[a].amount);
  let best = packer.pack(order, (request, room) => choose(request, room, request.amount));
  if (attains(sum(best.amounts), sum(requests.map(({ amount }) => amount))))
    return { ...best, bound: sum(best.amounts) };
  const alone = requests.map((request) => widestAmount(task, request, packer.room));
  const bound = Math.min(sum(alone), bottleneckBound(task, packer, alone, best));
  for (let round = 0, last = best; round < rounds && !attains(sum(best.amounts), bound) && !run.shouldStop(); round++) {
    if (round % 8 === 7) for (let fiber = 0; fiber < prices.length; fiber++) prices[fiber] = 0.2 + random.fraction();
    last.paths.forEach((path, at) => {
      if (last.amounts[at] >= alone[at]) return;
      const wanted = cheapest(requests[at], packer.room, alone[at]) ?? [];
      for (const fiber of [...wanted, ...(path ?? [])])
        if (packer.left[fiber] < alone[at]) prices[fiber] += 2 * random.fraction();
    });
    // A link that settles for a narrower path may leave the wide one to another.
    const modest = round % 2 === 1 ? random.below(requests.length) : -1;
    last = packer.pack(random.shuffle(order), (request, room, at) => {
      return choose(request, room, at === modest ? alone[at] * random.fraction() : alone[at]);
    });
    if (!attains(sum(best.amounts), sum(last.amounts))) best = last;
  }
  return { ...best, bound };
}

/** The fibers that a packing filled part the plant. What must cross out of one part is at most their room. */
function bottleneckBound({ layers }: Task, { requests, room, left }: Packer, alone: number[], packed: Detours): number {
  const { from, to } = layers.plant;
  const parts = partsWithout(
    layers.plant,
    range(left.length).filter((fiber) => left[fiber] === 0),
  );
  let bound = Infinity;
  requests.forEach((short, at) => {
    if (packed.amounts[at] >= alone[at]) return;
    for (const end of [short.source, short.target]) {
      const leaves = (a: number, b: number): boolean => parts.together(a, end) !== parts.together(b, end);
      const across = sum(room.filter((_, fiber) => leaves(from[fiber], to[fiber])));
      const others = sum(alone.filter((_, other) => !leaves(requests[other].source, requests[other].target)));
      bound = Math.min(bound, across + others);
    }
  });
  return bound;
}

/** Fits one cut's requests into the room that it leaves, one after another. */
export class Packer {
  readonly requests: readonly Request[];
  readonly room: Float64Array;
  readonly channels?: Float64Array;
  /** The room after the last packing. */
  readonly left: Float64Array;

  constructor(task: Task, cut: Cut) {
    this.requests = cut.requests.map((request) => task.requests[request]);
    this.room = roomIn(task, cut).map((room) => Math.min(room, Number.MAX_VALUE));
    this.channels = channelsIn(task, cut);
    this.left = this.room.slice();
  }

  pack(
    order: readonly number[],
    choose: (request: Request, room: Float64Array, at: number) => Route | undefined,
    wanted?: readonly number[],
  ): Detours {
    const { requests, left } = this;
    const free = this.channels?.slice();
    const paths: (Route | undefined)[] = requests.map(() => undefined);
    const amounts = requests.map(() => 0);
    left.set(this.room);
    for (const at of order) {
      const path = choose(requests[at], left, at);
      amounts[at] = path ? take(left, path, Math.min(requests[at].amount, wanted?.[at] ?? Infinity)) : 0;
      if (!path || amounts[at] === 0) continue;
      paths[at] = path;
      if (free) for (const fiber of path) if (--free[fiber] <= 0) left[fiber] = 0;
    }
    return { paths, amounts };
  }
}
