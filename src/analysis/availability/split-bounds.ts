import { binomial } from '../../base/combinations.js';
import { LIMITS } from '../../base/limits.js';
import { range, sum } from '../../base/lists.js';
import { multiplyByRisk } from '../../base/polynomial.js';
import type { Run } from '../../base/run.js';
import { TILE_COLUMNS, TILE_ROWS } from '../../kernel/failures.js';
import type { Kernel } from '../../kernel/kernel.js';
import { checkCountable, enumerate } from '../enumerate.js';
import type { Chances } from './chances.js';
import type { Tail } from './tail.js';

/** What enumeration proves of the probability that the routers are split. */
export interface SplitBounds {
  /** Every state with up to this many classes down was tested. */
  readonly size: number;
  /** By size, the probability of the fatal states. */
  readonly fatal: readonly number[];
  /** The probability of all the larger states, fatal or not. */
  readonly untested: number;
  /** The most that rounding can have changed any of these, as a share of it. */
  readonly rounding: number;
}

/** Work, in flooded links, that the choice of depth allows. It is counted, so both kernels choose alike. */
const BUDGET = 2e8;
/** Deeper enumeration is pointless once the untested states are this small a share of the fatal ones. */
const CLOSE_ENOUGH = 1e-4;
const MOST_WEIGHT = 1e290;

/**
 * Tests ever larger states, up to `wanted` classes or else as far as it pays. A stopped run keeps the last whole size.
 * Each state is judged by itself, so the bounds hold even where one more failure can mend a split.
 */
export function splitBounds(
  kernel: Kernel,
  { classes, risks, logUp }: Chances,
  { tail, wanted }: { tail: Tail; wanted?: number },
  run: Run,
): SplitBounds {
  // A state's probability is that of no failure, which may underflow, times the odds of each class that is down.
  const logNone = sum(logUp);
  const riskWeights = logUp.map((own) => Math.expm1(-own));
  const count = logUp.length;
  const deepest = Math.min(wanted ?? LIMITS.failures, count, deepestFinite(riskWeights));
  if (wanted !== undefined) checkCountable(classes, deepest);
  const states = (size: number): number => sum(range(size + 1).map((down) => Number(binomial(count, down))));
  const work = (size: number): number =>
    (states(size) * classes.model.logical.from.length) / (TILE_ROWS * TILE_COLUMNS);

  let fatal = [classes.connected ? 0 : Math.exp(logNone)];
  for (let size = 1; size <= deepest; size++) {
    const enough = (): boolean => work(size) > BUDGET || tail.beyond(size - 1) <= CLOSE_ENOUGH * sum(fatal);
    if (size > 1 && ((wanted === undefined && enough()) || run.shouldStop())) break;
    const tally = enumerate(kernel, classes, { size, riskWeights }, run);
    if (!tally) break;
    fatal = [...tally.totals].map((weight) => Math.exp(logNone + Math.log(weight)));
  }
  const size = fatal.length - 1;
  // No sum mixes signs, so each operation costs at most one unit in the last place; exp scales that by its argument.
  const operations = (size + 8) * (states(size) + (sum(risks.map(({ length }) => length)) + 256) * (1 - logNone));
  return { size, fatal, untested: tail.beyond(size), rounding: operations * Number.EPSILON };
}

/** The largest size up to which no sum of products of odds can overflow. */
function deepestFinite(odds: readonly number[]): number {
  const weights = new Float64Array(LIMITS.failures + 1);
  weights[0] = 1;
  for (const own of odds) multiplyByRisk(weights, own);
  const first = weights.findIndex((weight) => weight > MOST_WEIGHT);
  return first < 0 ? LIMITS.failures : first - 1;
}
