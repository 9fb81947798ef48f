import { range, union } from '../../base/lists.js';
import type { Random } from '../../base/random.js';
import type { KernelGraph } from '../../kernel/graph.js';
import { mindClock } from '../restoration/budget.js';
import { cyclesAmong, type Cycle, type CycleTask, type Prices } from './task.js';

const CYCLES_A_FIBER = 4;
/** Fibers on this many cycles get no more of their own, which keeps long chains cheap. */
const ENOUGH_CYCLES = 24;

/** Short cycles, with a shortest one through nearly every fiber. Each fiber that is no bridge lies on at least one. */
export function shortCycles(task: CycleTask, graph: KernelGraph, random: Random): Cycle[] {
  const { plant, fibersAt, need } = task;
  const found = new Map<string, Cycle>();
  const met = new Int32Array(need.length);
  const hops = need.map(() => 1 + random.fraction() / 100);
  const costs = hops.slice();
  for (const fiber of union(fibersAt)) {
    if (met[fiber] >= ENOUGH_CYCLES) continue;
    mindClock(task.run, CYCLES_A_FIBER * costs.length);
    costs.set(hops);
    costs[fiber] = Infinity;
    for (let tries = 0; tries < CYCLES_A_FIBER; tries++) {
      const path = graph.shortestPath(plant.from[fiber], plant.to[fiber], costs) ?? [];
      for (const other of path) costs[other] *= 1.5 + 2 * random.fraction();
      const cycle = union([path, [fiber]]);
      for (const other of cycle) met[other]++;
      found.set(cycle.join(), cycle);
    }
  }
  return [...found.values()];
}

/**
 * Looks for a profitable cycle by simulated annealing. A move takes a short cycle that shares one stretch with the
 * present one, and swaps that stretch for the rest of the short cycle.
 */
export class CycleSearch {
  private readonly walks: { fibers: number[]; sites: number[] }[];
  private readonly onFiber: Uint8Array;
  private readonly onSite: Uint8Array;

  constructor(
    private readonly task: CycleTask,
    short: readonly Cycle[],
    private readonly random: Random,
  ) {
    const { from, to, nodes } = task.plant;
    this.walks = short.map((cycle) => {
      const [fibers] = cyclesAmong(task, cycle);
      let site = from[fibers[0]];
      // Site i lies between fibers i and i + 1.
      return { fibers, sites: fibers.map((fiber) => (site = from[fiber] === site ? to[fiber] : from[fiber])) };
    });
    this.onFiber = new Uint8Array(from.length);
    this.onSite = new Uint8Array(nodes);
  }

  /** The best cycle met in `sweeps` passes over the moves, as the temperature falls from `heat` to 0. */
  improve(start: Cycle, prices: Prices, heat: number, sweeps: number): Cycle {
    const { walks, onFiber, onSite, random } = this;
    const { from, to } = this.task.plant;
    onFiber.fill(0);
    onSite.fill(0);
    for (const fiber of start) onFiber[fiber] = onSite[from[fiber]] = onSite[to[fiber]] = 1;
    const best = onFiber.slice();
    let [gain, most] = [0, -Infinity];
    const order = random.shuffle([...walks]);
    for (let sweep = sweeps - 1; sweep >= 0; sweep--) {
      const temperature = (heat * sweep) / sweeps;
      for (const { fibers, sites } of order) {
        let [sharedFibers, sharedSites] = [0, 0];
        for (let at = 0; at < fibers.length; at++) {
          sharedFibers += onFiber[fibers[at]];
          sharedSites += onSite[sites[at]];
        }
        if (sharedFibers === 0 || sharedSites !== sharedFibers + 1) continue;
        const change = this.swap(fibers, sites, prices);
        if (change < 0 && random.bits() >= 2 ** 32 * Math.exp(change / temperature)) this.swap(fibers, sites, prices);
        else if ((gain += change) > most + 1e-9) {
          most = gain;
          best.set(onFiber);
        }
      }
    }
    return range(best.length).filter((fiber) => best[fiber]);
  }

  /** Makes a move, or takes it back, and returns the change in profit. */
  private swap(fibers: readonly number[], sites: readonly number[], { reward, toll }: Prices): number {
    const { onFiber, onSite } = this;
    const { plant, fibersAt, straddling } = this.task;
    let change = 0;
    for (let at = 0; at < sites.length; at++) {
      // The two ends of the shared stretch stay on the cycle.
      if (onFiber[fibers[at]] !== onFiber[fibers[at + 1 === sites.length ? 0 : at + 1]]) continue;
      const site = sites[at];
      onSite[site] ^= 1;
      const sign = onSite[site] ? 2 : -2;
      if (!straddling) continue;
      for (const fiber of fibersAt[site]) {
        if (onSite[plant.from[fiber] + plant.to[fiber] - site]) change += sign * reward[fiber];
      }
    }
    // Under p-cycles, a fiber on the cycle has just been credited with two units for its ends, and earns only one.
    for (const fiber of fibers) {
      onFiber[fiber] ^= 1;
      change += (onFiber[fiber] ? 1 : -1) * ((straddling ? -reward[fiber] : reward[fiber]) - toll[fiber]);
    }
    return change;
  }
}
