import { binomial } from '../base/combinations.js';
import { CrosslayerError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { emptyLists, singletons, unpack } from '../base/lists.js';
import { multiplyBy, multiplyByRisk } from '../base/polynomial.js';
import type { Run } from '../base/run.js';
import { formatNumber } from '../base/text.js';
import { TILE_COLUMNS, TILE_ROWS, tileCount } from '../kernel/failures.js';
import type { Kernel } from '../kernel/kernel.js';
import type { FailureClasses } from './failure-classes.js';

/** One of `count` disjoint parts of an enumeration. Their totals add up to the whole. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export interface Enumeration {
  /** The most risks in a scenario. */
  readonly size: number;
  /** A scenario weighs the product of its risks' weights. Default: 1 each, which counts scenarios. */
  readonly riskWeights?: ArrayLike<number>;
  /** How many fatal sets of classes to list of each size. */
  readonly listed?: number;
  /** Whether to end once that many of the full size are found. The totals and the smaller sets then mean nothing. */
  readonly endWhenListed?: boolean;
  readonly shard?: Shard;
}

export interface Tally {
  /** By size: the weight of the fatal scenarios made only of risks that take something down. */
  readonly totals: Float64Array;
  /** By size: fatal sets of classes. With room, every fatal set is there or contains one that is. */
  readonly fatalSets: number[][][];
}

/** Work, in flooded links, below which starting a thread costs more than it saves. */
const THREADED_WORK = 300_000;
/** Enough units to keep many threads or machines evenly busy. */
const UNITS_WANTED = 512;
const UNITS_IN_BATCH = 1024;

/** Weighs and lists the fatal scenarios of up to `size` risks. Undefined if the run was stopped. */
export function enumerate(kernel: Kernel, classes: FailureClasses, job: Enumeration, run: Run): Tally | undefined {
  const { model } = classes;
  const { size, listed = 0, endWhenListed = false, shard = { index: 0, count: 1 } } = job;
  const count = classes.members.length;
  const coefficients = classWeights(classes, job);
  const tally = { totals: new Float64Array(size + 1), fatalSets: emptyLists<number[]>(size + 1) };
  if (shard.index === 0) weighSmallSets(kernel, classes, coefficients, listed, tally);
  if (size < 2 || count < 2 || (classes.monotone && !classes.connected)) return tally;

  const floods = Number(mostSets(count, size)) / (TILE_ROWS * TILE_COLUMNS);
  const large = floods * model.logical.from.length > THREADED_WORK;
  // Prefixes of one class share their floods, and so stay together.
  const stripes = large && size > 3 ? Math.min(count, Math.ceil(UNITS_WANTED / tileCount(count))) : 1;
  const allUnits = tileCount(count) * stripes;
  const first = Math.floor((allUnits * shard.index) / shard.count);
  const end = Math.floor((allUnits * (shard.index + 1)) / shard.count);
  const threads = large ? run.threads : 1;
  const settings = { size, ...coefficients, stripes, listed, endWhenListed, threads, stopFlag: run.stopFlag };

  for (let firstUnit = first; firstUnit < end; firstUnit += UNITS_IN_BATCH) {
    if (large) run.report({ phase: 'count', done: firstUnit - first, total: end - first });
    const units = Math.min(UNITS_IN_BATCH, end - firstUnit);
    const batch = kernel.scan(model, { ...settings, firstUnit, units, seconds: run.secondsLeft() });
    if (!batch) return void run.markStopped();
    batch.totals.forEach((total, at) => (tally.totals[at] += total));
    unpack(batch.fatalSets).forEach((items, width) => {
      // How many smaller sets turn up before an early end depends on how far the other threads had got.
      if (endWhenListed && width < size) return;
      const sets = tally.fatalSets[width];
      for (let at = 0; at < items.length && sets.length < listed; at += width) sets.push(items.slice(at, at + width));
    });
    if (endWhenListed && tally.fatalSets[size].length >= listed) break;
  }
  return tally;
}

/** The largest of the binomials C(count, 0 .. size). */
function mostSets(count: number, size: number): bigint {
  return binomial(count, Math.min(size, count >> 1));
}

/** False for a count that would take days, or pass the integers that a double holds exactly. */
export function isCountable({ members, classOf, idle }: FailureClasses, size: number): boolean {
  const exact = mostSets(classOf.length - idle.length, size) <= Number.MAX_SAFE_INTEGER;
  return exact && mostSets(members.length, size) <= LIMITS.scenarios;
}

export function checkCountable(classes: FailureClasses, size: number): void {
  if (isCountable(classes, size)) return;
  const { classOf } = classes;
  const scenarios = `${formatNumber(mostSets(classOf.length, size))} scenarios or more`;
  const cure = 'Lower --failures, or estimate the share with verify --samples N.';
  throw new CrosslayerError('LIMIT', `${size} failures make ${scenarios}, too many to count. ${cure}`);
}

interface Coefficients {
  weights: Float64Array;
  extensions: Float64Array;
  /** The weight of the extensions of the empty set. */
  emptyExtensions: Float64Array;
}

/** The generating functions, by number of failed risks, of each class and of all the classes below it. */
function classWeights({ members, monotone }: FailureClasses, { size, riskWeights }: Enumeration): Coefficients {
  const terms = size + 1;
  const weights = new Float64Array(members.length * terms);
  const extensions = new Float64Array(members.length * terms);
  const below = new Float64Array(terms);
  const own = new Float64Array(terms);
  below[0] = 1;
  members.forEach((risks, at) => {
    for (let degree = 0; degree < terms; degree++) {
      extensions[at * terms + degree] = below[degree];
      own[degree] = degree === 0 ? 1 : 0;
    }
    for (const risk of risks) multiplyByRisk(own, riskWeights?.[risk] ?? 1);
    for (let degree = 1; degree < terms; degree++) weights[at * terms + degree] = own[degree];
    if (monotone) multiplyBy(below, own);
  });
  return { weights, extensions, emptyExtensions: below };
}

/** The empty set and the single classes, which no tile holds. A single's extensions are in the tiles. */
function weighSmallSets(
  kernel: Kernel,
  { model, connected, monotone }: FailureClasses,
  { weights, emptyExtensions }: Coefficients,
  listed: number,
  { totals, fatalSets }: Tally,
): void {
  if (!connected) {
    totals.set(emptyExtensions);
    if (listed > 0) fatalSets[0].push([]);
    if (monotone) return;
  }
  const terms = totals.length;
  kernel.fatalAmong(model, singletons(model.router.length)).forEach((fatal, failedClass) => {
    if (!fatal) return;
    for (let size = 1; size < terms; size++) totals[size] += weights[failedClass * terms + size];
    if (fatalSets[1].length < listed) fatalSets[1].push([failedClass]);
  });
}
