import { range, sum } from '../../base/lists.js';
import type { Network } from '../../network/network.js';
import type { Settings } from '../options.js';
import type { Goal } from '../result.js';

/** What stage 1 maximizes: the value of the traffic that the links carry. */
export interface Objective {
  readonly goal: Exclude<Goal, 'spare'>;
  readonly demand: Float64Array;
  /** All 1, except under weighted fairness. */
  readonly alpha: readonly number[];
  readonly beta: readonly number[];
  readonly wholeUnits: boolean;
}

/** A part of a link's traffic in which each unit has the same value. */
export interface Tranche {
  readonly link: number;
  readonly size: number;
  readonly value: number;
}

/** Under the goal `spare`, stage 1 carries the most that fits before anything is added (6.31). */
export function objectiveOf(network: Network, { goal, wholeUnits, ...defaults }: Settings): Objective {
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

export function valueOf({ goal, demand, alpha, beta }: Objective, carried: ArrayLike<number>): number {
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
export function fullValue(objective: Objective): number {
  return valueOf(objective, objective.wholeUnits ? objective.demand.map(Math.floor) : objective.demand);
}

/**
 * Splits each demand into the part worth 1 and the part worth `alpha` (6.46), the more valuable first. In whole units,
 * the one unit that straddles `beta` of the demand is a third part, which would otherwise be lost.
 */
export function tranchesOf({ demand, alpha, beta, wholeUnits }: Objective): Tranche[] {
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
