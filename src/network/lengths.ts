import { incidence, otherEnd, type Graph } from '../base/graph.js';
import { ascending, range } from '../base/lists.js';
import { plural, quote } from '../base/text.js';
import { courseOf } from './course.js';
import type { Extensible } from './document.js';
import { courseLength, distance, toLonLat, toTheMeter, toVector, type LonLat, type Vector } from './geography.js';

const MOST_SWEEPS = 300;
/** Sweeps times sites. */
const SWEEP_BUDGET = 3e6;
/** An estimate below this share of a typical length only shows that a site has nothing to stand between. */
const DEGENERATE = 0.01;

export interface Lengths {
  lengths: Float64Array;
  /** The fibers whose length is an estimate. */
  estimated: number[];
  /** The fibers of which nothing is known, and which count as 1. */
  unknown: number[];
}

export function positionOf({ lon, lat }: Extensible): LonLat | undefined {
  return typeof lon === 'number' && typeof lat === 'number' ? [lon, lat] : undefined;
}

/**
 * Each fiber's stated length, or else that of its course, or else the great-circle distance between its ends. In a
 * plant with some coordinates the rest are estimated.
 */
export function fiberLengths(sites: readonly Extensible[], fibers: readonly Extensible[], plant: Graph): Lengths {
  const lengths = new Float64Array(fibers.length);
  const missing: number[] = [];
  const between = (from?: LonLat, to?: LonLat): number => (from && to ? toTheMeter(distance(from, to)) : NaN);
  fibers.forEach((fiber, at) => {
    if (typeof fiber.length === 'number') return void (lengths[at] = fiber.length);
    const course = courseOf(fiber);
    lengths[at] = course
      ? courseLength(course)
      : between(positionOf(sites[plant.from[at]]), positionOf(sites[plant.to[at]]));
    if (Number.isNaN(lengths[at])) missing.push(at);
  });
  if (missing.length === 0) return { lengths, estimated: [], unknown: [] };

  const given = sites.map(positionOf);
  const onEarth = given.some(Boolean) || fibers.some((fiber) => courseOf(fiber));
  const guessed = onEarth ? amongNeighbors(plant, given) : [];
  const guesses = missing.map((at) => between(guessed[plant.from[at]], guessed[plant.to[at]]));
  const typical = onEarth ? (median([...lengths]) ?? median(guesses)) : undefined;
  if (typical === undefined) {
    for (const at of missing) lengths[at] = 1;
    return { lengths, estimated: [], unknown: missing };
  }
  missing.forEach((at, rank) => (lengths[at] = guesses[rank] > DEGENERATE * typical ? guesses[rank] : typical));
  return { lengths, estimated: missing, unknown: [] };
}

/** The warning about estimated lengths, and the site that it names. */
export function estimateNotice(
  sites: readonly Extensible[],
  { from, to }: Graph,
  estimated: readonly number[],
): { site: number; message: string } {
  const [site, ...rest] = new Set(estimated.flatMap((at) => [from[at], to[at]]).filter((at) => !positionOf(sites[at])));
  const others = rest.length > 0 ? `, like ${plural(rest.length, 'other')}` : '';
  const effect = `the length of ${plural(estimated.length, 'fiber')} is estimated from the fibers and sites around`;
  const message = `site ${quote(sites[site].id)} has no coordinates${others}, so ${effect}. Add them, or give lengths.`;
  return { site, message };
}

/** Of the values above 0. */
function median(values: number[]): number | undefined {
  const sorted = values.filter((value) => value > 0).sort(ascending);
  return sorted.at(sorted.length >> 1);
}

/** Puts each site without a position at the mean of its neighbors, if any path leads to a site that has one. */
function amongNeighbors(plant: Graph, given: readonly (LonLat | undefined)[]): (LonLat | undefined)[] {
  const neighbors = incidence(plant).map((edges, site) => edges.map((edge) => otherEnd(plant, edge, site)));
  const vectors = given.map((position) => position && toVector(position));
  const reached = range(plant.nodes).filter((site) => given[site]);
  for (const site of reached) {
    for (const neighbor of neighbors[site]) {
      if (vectors[neighbor]) continue;
      vectors[neighbor] = vectors[site];
      reached.push(neighbor);
    }
  }
  const free = reached.filter((site) => !given[site]);
  const mean = (around: number[]): Vector => {
    const along = (axis: number): number => around.reduce((total, at) => total + (vectors[at]?.[axis] ?? 0), 0);
    return [along(0) / around.length, along(1) / around.length, along(2) / around.length];
  };
  for (let sweep = 0; sweep < Math.min(MOST_SWEEPS, SWEEP_BUDGET / free.length); sweep++) {
    for (const site of free) vectors[site] = mean(neighbors[site]);
  }
  return vectors.map((vector, site) => given[site] ?? (vector && toLonLat(vector)));
}
