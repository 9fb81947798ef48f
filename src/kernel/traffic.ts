import type { PackedLists } from '../base/lists.js';

/** A traffic matrix: demand `d` sends `amount[d]` one way, from router `source[d]` to router `target[d]`. */
export interface Demands {
  readonly source: Int32Array;
  readonly target: Int32Array;
  readonly amount: Float64Array;
}

/** What each of several scenarios takes down. A link may repeat, and a failed router's links are all listed. */
export interface PackedOutages {
  readonly links: PackedLists;
  readonly routers: PackedLists;
}

/** For each demand. Outages are given by position, and -1 is none. */
export interface LongestPaths {
  /** The longest path that some of it takes in any outage. 0 if it never has one. */
  readonly length: Float64Array;
  /** The first outage with that length. */
  readonly longestIn: Int32Array;
  /** The first outage in which it has no path although both its routers are up. */
  readonly lostIn: Int32Array;
}

/** A figure must pass another by this factor to count as more. Less is rounding, which must not name a cause. */
export const MORE = 1 + 1e-12;

/** A path ties with the shortest if it costs at most this many times as much, so that 0.1 + 0.2 ties with 0.3. */
export const TIE = 1 + 2 ** -43;

/** The share of a load that may remain, by rounding, when it has all gone elsewhere. */
export const RESIDUE = 2 ** -40;

/** The metrics' sum may be at most this many times the least, or paths could no longer be told apart. */
export const METRIC_RANGE = 2 ** 42;

/**
 * A row holds each link's load from its `from` to its `to` and then the other way. After those come the traffic that
 * has no path between routers that are up, and the traffic from and to failed routers.
 */
export function rowLength(links: number): number {
  return 2 * links + 2;
}

/**
 * A matrix that follows the shortest paths by metric, held on the kernel's side for many queries. Each router splits
 * traffic equally over its links that lie on one.
 */
export interface KernelTraffic {
  /** Writes a row for each outage, one after another. */
  loads(outages: PackedOutages, threads: number, rows: Float64Array): void;

  /** `lengths` has a number for each link. */
  longestPaths(outages: PackedOutages, lengths: Float64Array, threads: number): LongestPaths;

  /** Frees the kernel's memory now. */
  dispose(): void;
}
