import { CrosslayerError } from '../../base/errors.js';
import { invert, range, sum } from '../../base/lists.js';
import { Random } from '../../base/random.js';
import type { KernelGraph } from '../../kernel/graph.js';
import type { Effort } from '../../milp/effort.js';
import { cutBound } from './cut-bound.js';
import { CycleDiagram } from './diagram.js';
import { Master, type Amounts } from './master.js';
import { CycleModel } from './pricing-model.js';
import { CycleSearch, shortCycles } from './pricing-search.js';
import {
  between,
  LEAST_PROFIT,
  profitOf,
  protectionBy,
  worthOf,
  type Cycle,
  type CycleTask,
  type Prices,
} from './task.js';

/** Within this share of the bound, only `LAST_EFFORT` more is spent on closing the gap. */
const NEAR = 0.015;
const LAST_EFFORT = 3e7;
/** Within this share, the next proof is tried at the master's own prices. */
const LAST_STEP = 0.002;
/** The search has stalled if so many rounds gain less than this share. */
const STALL = { rounds: 5, gain: 0.015 };
const SEARCHES_A_ROUND = 30;
const SWEEPS = 30;

interface Cover {
  amounts: Amounts;
  bound: number;
}

/**
 * Column generation: amounts of cycles that protect every load and need the least capacity added, with a lower bound.
 * New cycles are sought at prices between the master's and the best that are known to be feasible (Ben-Ameur and Neto's
 * in-out method). Where exact pricing proves that none is profitable there, the bound moves up to that point.
 */
export function generateCycles(task: CycleTask, plant: KernelGraph, whole: Effort): Cover {
  const random = new Random(task.run.seed);
  const short = shortCycles(task, plant, random);
  const best: Cover = { amounts: toppedUp(task, short, new Map()), bound: 0 };
  try {
    if (!task.run.isOverdue(0)) improve(task, short, best, random, whole);
  } catch (error) {
    // A model that is too large for the solver ends the search, as spent effort does.
    if (!(error instanceof CrosslayerError && error.code === 'LIMIT')) throw error;
  }
  return { ...best, amounts: toppedUp(task, short, best.amounts) };
}

function improve(task: CycleTask, short: readonly Cycle[], best: Cover, random: Random, whole: Effort): void {
  const { run } = task;
  const relaxed = cutBound(task, whole.atMost(whole.left / 4));
  let feasible = relaxed.prices;
  const [master, search] = [new Master(task), new CycleSearch(task, short, random)];
  const model = new CycleModel(task, relaxed.cuts);
  const sweepWork = sum(short.map(({ length }) => length)) / 4;
  let effort = whole;
  /** Whether exact pricing has once run out of effort. It is then left for when the search finds nothing. */
  let unproven = false;
  let exact: Pick<CycleModel, 'profitable'> | undefined;

  const searchFrom = (starts: readonly Cycle[], prices: Prices, count: number): number => {
    const typical = sum(prices.toll) / (prices.toll.filter(Boolean).length || 1) || 1;
    let added = 0;
    for (let tries = 0; tries < count && !effort.spent; tries++) {
      const at = between(feasible, prices, random.pick([0.1, 0.3, 0.6, 1]));
      const start = random.pick(starts.length > 0 && random.below(8) > 0 ? starts : short);
      const cycle = search.improve(start, at, 0.4 * typical * random.fraction() ** 2, SWEEPS);
      effort.spend(SWEEPS * sweepWork);
      if (profitOf(task, prices, cycle) > LEAST_PROFIT && master.add(cycle)) added++;
    }
    return added;
  };

  try {
    for (const cycle of best.amounts.keys()) master.add(cycle);
    for (let totals: number[] = []; short.length > 0 && !effort.spent && !run.shouldStop();) {
      const solved = master.solve(effort);
      if (!solved) break;
      const { total, prices } = solved;
      best.amounts = solved.amounts;
      const gap = total - worthOf(task, feasible);
      run.report({ phase: task.straddling ? 'p-cycles' : 'ring cover' });
      if (gap <= 1e-8 * Math.max(1, total)) break;
      const near = gap <= NEAR * total;
      if (near && effort === whole && whole.left < Infinity) effort = whole.atMost(LAST_EFFORT);
      totals.push(total);
      const stalled = (totals.at(-1 - STALL.rounds) ?? Infinity) - total < STALL.gain * total;
      const starts = [...best.amounts.keys()];
      const added = searchFrom(starts, prices, SEARCHES_A_ROUND) || searchFrom(starts, prices, 3 * SEARCHES_A_ROUND);
      const due = exact instanceof CycleDiagram || (stalled && !near && !unproven);
      if (added > 0 && !due) continue;

      // The model is quick for rings, whose relaxation is exact, and slow for p-cycles.
      exact ??= (task.straddling && CycleDiagram.of(task, effort)) || model;
      const proving = between(feasible, prices, gap <= LAST_STEP * total ? 1 : 0.6);
      const found = exact.profitable(proving, effort);
      if (!found) {
        if (added === 0) break;
        unproven = true;
      } else if (found.length === 0) feasible = proving;
      else if (found.filter((cycle) => master.add(cycle)).length + added === 0) break;
      else {
        searchFrom(found, prices, SEARCHES_A_ROUND);
        totals = [];
      }
    }
  } finally {
    best.bound = worthOf(task, feasible);
    master.dispose();
    model.dispose();
  }
}

/** Adds short cycles until every load is protected. It makes the first answer, and mends what the solver's tolerance left. */
function toppedUp(task: CycleTask, short: readonly Cycle[], start: Amounts): Amounts {
  const { need, room } = task;
  const amounts: Amounts = new Map();
  const [missing, free] = [need.slice(), room.slice()];
  const add = (cycle: Cycle, amount: number): void => {
    amounts.set(cycle, (amounts.get(cycle) ?? 0) + amount);
    for (const [fiber, units] of protectionBy(task, cycle)) missing[fiber] -= units * amount;
    for (const fiber of cycle) free[fiber] -= amount;
  };
  for (const [cycle, amount] of start) add(cycle, amount);
  const through = invert(short, need.length);
  for (const fiber of range(need.length).sort((a, b) => need[b] - need[a])) {
    const amount = missing[fiber];
    if (amount <= 1e-10 * need[fiber]) continue;
    const part = (of: number): number => Math.max(0, Math.min(amount, of));
    const options = through[fiber].map((at) => {
      const [spare, gain] = [short[at].map((f) => amount - part(free[f])), short[at].map((f) => part(missing[f]))];
      return { cycle: short[at], cost: (sum(spare) + 0.1 * amount * spare.length) / sum(gain) };
    });
    add(options.reduce((a, b) => (b.cost < a.cost ? b : a)).cycle, amount);
  }
  return amounts;
}
