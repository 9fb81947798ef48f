import type { Graph } from '../base/graph.js';
import type { PackedLists } from '../base/lists.js';

/**
 * A routed network as failure enumeration sees it. A class stands for all the risks that have one effect.
 * Flooding visits the routers in the order of their numbers, and is quickest when that order is breadth first.
 */
export interface FailureModel {
  readonly logical: Graph;
  /** The links that each class takes down. */
  readonly links: PackedLists;
  /** The router that each class removes, or -1. All of that router's links are among the class's. */
  readonly router: Int32Array;
}

/**
 * A scan visits every set of 2 to `size` classes. Its two highest classes are a lane of a tile, which has
 * `TILE_ROWS` by `TILE_COLUMNS` lanes; the others are its prefix. A unit is one of a tile's `stripes` shares of prefixes.
 *
 * Unless some class removes a router, a fatal set stays fatal when it grows. It is then reported once, where its prefix
 * is shortest, and weighed together with all its extensions by lower classes.
 */
export interface Scan {
  readonly size: number;
  /** For each class, `size + 1` coefficients: the weight of failing it with exactly 0 (always 0), 1, 2 ... risks. */
  readonly weights: Float64Array;
  /** For each class, `size + 1` coefficients: the weight of the extensions of a set whose lowest class it is. */
  readonly extensions: Float64Array;
  readonly stripes: number;
  readonly firstUnit: number;
  readonly units: number;
  /** How many fatal sets to list of each size. */
  readonly listed: number;
  /** Whether to end once `listed` sets of `size` classes are found. The totals then mean nothing. */
  readonly endWhenListed: boolean;
  readonly threads: number;
  readonly seconds: number;
  readonly stopFlag: Int32Array;
}

export interface ScanResult {
  /** The weight of the fatal scenarios of 0 to `size` risks. */
  readonly totals: Float64Array;
  /** List `s` has the first fatal sets of `s` classes, one after another. */
  readonly fatalSets: PackedLists;
}

export const TILE_ROWS = 16;
export const TILE_COLUMNS = 32;

/** The 32-bit words of as many whole tiles as hold a lane for each class. */
export function laneWords(classes: number): number {
  return TILE_ROWS * Math.ceil(classes / (TILE_ROWS * TILE_COLUMNS));
}

export function tileCount(classes: number): number {
  const blocks = Math.ceil(classes / TILE_COLUMNS);
  return blocks * (blocks + 1);
}
