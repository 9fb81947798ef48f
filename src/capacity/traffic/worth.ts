import { range, sum } from '../../base/lists.js';
import type { Network } from '../../network/network.js';
import type { Settings } from '../options.js';
import type { Goal } from '../result.js';

/** What traffic is worth in stage 1. */
export interface Worth {
  readonly goal: Exclude<Goal, 'spare'>;
  readonly demand: Float64Array;
  /** All 1, except under weighted fairness. */
  readonly alpha: readonly number[];
  readonly beta: readonly number[];
  readonly wholeUnits: boolean;
}

/** A stretch of a link's traffic over which each unit has the same value. */
export interface Tranche {
  readonly link: number;
  readonly size: number;
  readonly value: number;
}

/** Under the goal `spare`, stage 1 is that of `demand`: (6.31). */
export function worthOf(network: Network, { goal, wholeUnits, ...defaults }: Settings): Worth {
  const links = network.document.logical?.links ?? [];
  const weights = (key: 'alpha' | 'beta'): number[] => {
    return links.map((link) => (goal === 'weighted-fairness' ? (link[key] ?? defaults[key]) : 1));
  };
  const demand = network.layers.demand.map((amount) => amount || 0);
  return {
    goal: goal === 'spare' ? 'demand' : goal,
    demand,
    alpha: weights('alpha'),
    beta: weights('beta'),
    wholeUnits,
  };
}

export function valueOf({ goal, demand, alpha, beta }: Worth, carried: ArrayLike<number>): number {
  const loaded = range(demand.length).filter((link) => demand[link] > 0);
  if (goal === 'absolute-fairness')
    return loaded.reduce((least, link) => Math.min(least, carried[link] / demand[link]), 1);
  if (goal === 'max-min')
    return loaded.reduce((least, link) => Math.min(least, carried[link]), loaded.length && Infinity);
  return sum(
    loaded.map((link) => {
      const full = Math.min(carried[link], beta[link] * demand[link]);
      return full + alpha[link] * (carried[link] - full);
    }),
  );
}

/** The value if every demand fits, which no routing can beat. */
export function fullValue(worth: Worth): number {
  return valueOf(worth, worth.wholeUnits ? worth.demand.map(Math.floor) : worth.demand);
}

/**
 * The pieces of (6.46), most valuable first: the mu and nu of RFR. In whole units, the one unit that straddles `beta`
 * of the demand is a third piece, without which RFR would lose it.
 */
export function tranchesOf({ demand, alpha, beta, wholeUnits }: Worth): Tranche[] {
  const tranches = range(demand.length).flatMap((link) => {
    const whole = (amount: number): number => (wholeUnits ? Math.floor(amount) : amount);
    const [knee, all] = [beta[link] * demand[link], whole(demand[link])];
    const first = whole(knee);
    const straddling = knee > first && all > first ? 1 : 0;
    return [
      { link, size: first, value: 1 },
      { link, size: straddling, value: knee - first + alpha[link] * (first + 1 - knee) },
      { link, size: all - first - straddling, value: alpha[link] },
    ];
  });
  return tranches.filter(({ size }) => size > 0).sort((a, b) => b.value - a.value);
}
