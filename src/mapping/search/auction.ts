import type { Random } from '../../base/random.js';
import type { Run } from '../../base/run.js';
import type { KernelRouting } from '../../kernel/routing.js';
import type { Layers, Route } from '../../network/layers.js';

/** What the steps of the search share. */
export interface Search {
  readonly routing: KernelRouting;
  readonly layers: Layers;
  readonly shortest: readonly Route[];
  /** The length of a typical fiber in use, which scales all prices. */
  readonly unit: number;
  /** A move costs about as much as there are `rules` for several risks, and auctions end when `left` is spent. */
  readonly budget: { rules: number; left: number; moves: number };
  readonly random: Random;
  readonly run: Run;
  /** The work after which routes that survive are shortened no further. */
  readonly mostWork: number;
}

/** In units of `Effort`. A site costs more to visit, the more rules its fibers have. */
export function workDone({ routing, layers, budget }: Search): number {
  const visit = 4 + budget.rules / (1 + layers.length.length);
  return visit * routing.effort() + 200 * (budget.moves + budget.rules);
}

export function mayShorten(search: Search): boolean {
  return !search.run.shouldStop() && workDone(search) <= search.mostWork;
}

/** How prices start and rise, in units. Low and slow finds short routes; high and fast finds any at all sooner. */
export interface Bidding {
  readonly base: number;
  readonly growth: number;
  readonly step: number;
}

export const CAREFUL_BIDDING: Bidding = { base: 0.1, growth: 1.1, step: 0.5 };

export function randomBidding(random: Random): Bidding {
  const base = 0.3 * 2 ** random.below(8);
  return { base, growth: 1 + 0.4 * random.fraction(), step: 5 * random.fraction() * random.fraction() };
}

/** Moves without a new low in broken rules after which an auction is given up. */
const PATIENCE = 300;
const RESTARTS = 12;
/** With more broken rules than this, a restart that mends none shows that luck will not mend them all. */
const HOPELESS = 100;

/**
 * Moves links off broken rules until none is left. Each move prices its rule at what the move cost, so a link returns
 * to a rule only if that saves more than another link must pay to leave it. `onNewLow` sees each best state so far.
 */
export function auction(
  { routing, unit, budget, random, run }: Search,
  bidding: Bidding,
  onNewLow?: () => void,
): boolean {
  routing.resetPrices(bidding.base * unit);
  let broken = routing.broken();
  for (let least = broken, stalled = 0; broken > 0 && stalled < PATIENCE && !run.shouldStop(); stalled++) {
    if ((budget.left -= budget.rules) < 0) break;
    budget.moves++;
    routing.relieve(random.below(broken), -1, Infinity, bidding.growth, bidding.step * unit * random.fraction());
    broken = routing.broken();
    if (broken >= least) continue;
    [least, stalled] = [broken, 0];
    onNewLow?.();
  }
  return broken === 0;
}

/** Repeats auctions until no rule is broken. Either way it leaves the routes that broke the fewest, committed. */
export function repair(search: Search, first: Bidding = CAREFUL_BIDDING): boolean {
  const { routing, random, run } = search;
  let least = routing.broken();
  const keepIfBest = (): void => {
    if (routing.broken() >= least) return;
    least = routing.broken();
    routing.commit();
  };
  routing.commit();
  for (let attempt = 0; least > 0 && attempt <= RESTARTS && !run.shouldStop(); attempt++) {
    run.report({ phase: 'repair' });
    const before = least;
    auction(search, attempt === 0 ? first : randomBidding(random), keepIfBest);
    if (attempt > 0 && least === before && least > HOPELESS) break;
  }
  routing.rollBack();
  return least === 0;
}
