import { otherEnd, type Graph } from '../../base/graph.js';
import { sum } from '../../base/lists.js';
import type { Run } from '../../base/run.js';

/** The fibers of a simple cycle, in any order. */
export type Cycle = readonly number[];

/** Loads to protect with cycles, in a unit that suits the solver. */
export interface CycleTask {
  readonly plant: Graph;
  /** The fibers at each site that lie on some cycle. */
  readonly fibersAt: readonly (readonly number[])[];
  /** The load to protect on each fiber: 0 on a bridge. */
  readonly need: Float64Array;
  /** Capacity less load. Negative on an overloaded fiber, and Infinity on an unlimited one. */
  readonly room: Float64Array;
  /** Whether a cycle also protects the fibers that straddle it, as a p-cycle does and a ring does not. */
  readonly straddling: boolean;
  readonly run: Run;
}

/** The dual variables. They are feasible if no cycle has a profit, and their `worthOf` is then a lower bound. */
export interface Prices {
  /** What protecting a unit on each fiber earns. */
  readonly reward: Float64Array;
  /** What taking a unit of each fiber costs, from 0 to 1. */
  readonly toll: Float64Array;
}

/** Profits below this are the solver's noise. */
export const LEAST_PROFIT = 1e-6;

/** The units that a unit of the cycle protects on each fiber: one on the cycle, and two on a fiber that straddles it. */
export function protectionBy({ plant, fibersAt, straddling }: CycleTask, cycle: Cycle): Map<number, number> {
  const units = new Map(cycle.map((fiber) => [fiber, 1]));
  if (!straddling) return units;
  const sites = new Set(cycle.flatMap((fiber) => [plant.from[fiber], plant.to[fiber]]));
  for (const site of sites) {
    for (const fiber of fibersAt[site]) {
      if (!units.has(fiber) && sites.has(otherEnd(plant, fiber, site))) units.set(fiber, 2);
    }
  }
  return units;
}

export function profitOf(task: CycleTask, { reward, toll }: Prices, cycle: Cycle): number {
  let profit = -sum(cycle.map((fiber) => toll[fiber]));
  for (const [fiber, units] of protectionBy(task, cycle)) profit += units * reward[fiber];
  return profit;
}

export function worthOf({ need, room }: CycleTask, { reward, toll }: Prices): number {
  return sum(need.map((load, fiber) => load * reward[fiber] - (toll[fiber] > 0 ? toll[fiber] * room[fiber] : 0)));
}

/** The point that lies `share` of the way from `from` to `to`. */
export function between(from: Prices, to: Prices, share: number): Prices {
  const mixed = (key: keyof Prices): Float64Array =>
    from[key].map((price, at) => price + share * (to[key][at] - price));
  return { reward: mixed('reward'), toll: mixed('toll') };
}

/** The cycles that fibers form, if each site has two of them or none. Each is in the order of a walk around it. */
export function cyclesAmong({ plant, fibersAt }: CycleTask, fibers: Iterable<number>): number[][] {
  const left = new Set(fibers);
  const cycles: number[][] = [];
  for (const first of left) {
    const cycle: number[] = [];
    let site = plant.from[first];
    for (let fiber: number | undefined = first; fiber !== undefined;) {
      cycle.push(fiber);
      left.delete(fiber);
      site = otherEnd(plant, fiber, site);
      fiber = fibersAt[site].find((next) => left.has(next));
    }
    cycles.push(cycle);
  }
  return cycles;
}
