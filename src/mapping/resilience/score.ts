/**
 * How bad a routing is, most important entry first: how far it breaks its limits, fatal
 * scenarios of 1, 2 ... risks, loss, and length. The same list for one link's route is that route's share.
 */
export type Score = readonly number[];

/** The position of the single failures. */
export const FIRST_SIZE = 1;

/** Lengths that differ by less than this share are equal but for rounding. */
const ROUNDING = 1e-12;

export function minus(a: Score, b: Score): number[] {
  return a.map((entry, at) => (at === a.length - 1 && Math.abs(entry - b[at]) <= ROUNDING * entry ? 0 : entry - b[at]));
}

export function plus(a: Score, b: Score): number[] {
  return a.map((entry, at) => entry + b[at]);
}

/** Negative if `a` is better. */
export function compare(a: Score, b: Score): number {
  return minus(a, b).find((difference) => difference !== 0) ?? 0;
}

export function improves(change: Score): boolean {
  return (change.find((entry) => entry !== 0) ?? 0) < 0;
}
