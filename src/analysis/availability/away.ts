// How long each router is away from the main part: the largest, or of equal ones that with the first router.
import { binomial } from '../../base/combinations.js';
import { range, sum, unpack } from '../../base/lists.js';
import { Random } from '../../base/random.js';
import type { Run } from '../../base/run.js';
import type { Kernel } from '../../kernel/kernel.js';
import { testScenarios } from '../fatal-scenarios.js';
import { fatalBatches } from '../loss/fatal-batches.js';
import { UndoableParts, visitParts } from '../loss/parts.js';
import type { Chances } from './chances.js';
import type { Tail } from './tail.js';

/** The most states of one size to test, and links to pass over for all their prefixes. Larger states are sampled. */
const MOST_STATES = 1e7;
const MOST_PREFIX_WORK = 1e7;
const MOST_FATAL_STATES = 50_000;
/** Sampling serves once the larger states are this small a share of the fatal ones. */
const CLOSE_ENOUGH = 0.01;
const BATCH = 4096;
/** Below this share of all the downtime, a router's own is what rounding has left of a difference. */
const ROUNDING = 1e-11;

/**
 * For each router of the classes' model, the probability that it is up and away from the main part. It is exact over
 * the small states, and estimated from `samples` of the others.
 */
export function awayChances(
  kernel: Kernel,
  { classes, logUp, routers }: Chances,
  { tail, samples }: { tail: Tail; samples: number },
  run: Run,
): number[] {
  const { logical, router } = classes.model;
  const links = unpack(classes.model.links);
  const parts = new CreditedParts(routers);
  const credit = (
    prefix: readonly number[],
    rests: readonly (readonly number[])[],
    weightOf: (at: number) => number,
  ): void => {
    const linksOf = (state: readonly number[]): number[] =>
      state.length === 1 ? links[state[0]] : state.flatMap((at) => links[at]);
    visitParts(logical, parts, { lists: rests.map(linksOf), absent: linksOf(prefix) }, (at) => {
      const failed = [...prefix, ...rests[at]].map((down) => router[down]).filter((one) => one >= 0);
      parts.credit(weightOf(at), failed);
    });
  };
  const logNone = sum(logUp);
  const logOdds = logUp.map((own) => Math.log(Math.expm1(-own)));
  if (!classes.connected) credit([], [[]], () => Math.exp(logNone));

  let size = 0;
  let fatalStates = 0;
  const pays = (next: number): boolean =>
    tail.beyond(size) > CLOSE_ENOUGH * parts.total &&
    binomial(logUp.length, next) <= MOST_STATES &&
    Number(binomial(logUp.length, size)) * (500 + logical.from.length) <= MOST_PREFIX_WORK &&
    (fatalStates * logUp.length) / next <= MOST_FATAL_STATES &&
    !run.shouldStop();
  while (size < logUp.length && (size === 0 || pays(size + 1))) {
    fatalStates = 0;
    for (const { prefix, lasts } of fatalBatches(kernel, classes, ++size)) {
      const logPrefix = logNone + sum(prefix.map((down) => logOdds[down]));
      fatalStates += lasts.length;
      credit(
        prefix,
        lasts.map((last) => [last]),
        (at) => Math.exp(logPrefix + logOdds[lasts[at]]),
      );
    }
  }
  const known = parts.total;
  const exact = parts.away();
  if (tail.beyond(size) === 0) return exact;

  const draw = tail.sampler(size, new Random(run.seed));
  let drawn = 0;
  // Fatal states cost the most, and few are needed where they are common or count for little.
  const enough = tail.beyond(size) > CLOSE_ENOUGH * known ? MOST_FATAL_STATES / 2 : BATCH / 2;
  while (drawn < samples && parts.total < enough && !run.shouldStop()) {
    const states = range(Math.min(BATCH, samples - drawn)).map(draw);
    const fatal = testScenarios(kernel, classes, states);
    credit(
      [],
      states.filter((_, at) => fatal[at]),
      () => 1,
    );
    drawn += states.length;
  }
  return parts.away().map((hits, at) => exact[at] + (hits / Math.max(1, drawn)) * tail.beyond(size));
}

/** Parts that can credit a weight to all the routers of the main one at once. A set hands its credit on when it splits. */
class CreditedParts extends UndoableParts {
  total = 0;
  private readonly credits: Float64Array;
  /** Of each set, at its root: the least position that one of its routers has in the document. */
  private readonly first: Int32Array;
  private main = -1;
  private readonly earlier: number[] = [];

  constructor(private readonly positions: readonly number[]) {
    super(positions.length);
    this.credits = new Float64Array(positions.length);
    this.first = Int32Array.from(positions);
  }

  /** Credits the routers that are not away: those of the main part, and the `failed`. */
  credit(weight: number, failed: readonly number[]): void {
    const { positions } = this;
    let { main } = this;
    if (main < 0) {
      for (const [router, position] of positions.entries()) {
        if (!failed.includes(router) && (main < 0 || position < positions[main])) main = router;
      }
    }
    this.total += weight;
    for (const root of main < 0 ? failed : [main, ...failed]) this.credits[root] += weight;
  }

  /** The weight that each router was not credited with. It starts anew. */
  away(): number[] {
    const away = Array.from(this.credits, (own) => (this.total - own > ROUNDING * this.total ? this.total - own : 0));
    this.total = 0;
    this.credits.fill(0);
    return away;
  }

  protected override attach(small: number, large: number): void {
    const { main, first, routers } = this;
    super.attach(small, large);
    this.credits[small] -= this.credits[large];
    this.earlier.push(main, first[large]);
    first[large] = Math.min(first[large], first[small]);
    if (main < 0 || (routers[large] - routers[main] || first[main] - first[large]) > 0) this.main = large;
  }

  protected override detach(small: number, large: number): void {
    super.detach(small, large);
    this.credits[small] += this.credits[large];
    this.first[large] = this.earlier.pop() ?? 0;
    this.main = this.earlier.pop() ?? -1;
  }
}
