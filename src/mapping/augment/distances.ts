import { distancesFrom } from '../../base/distances.js';
import { lengthsWithout, type Layers, type RouterPair } from '../../network/layers.js';
import { limitsBetween, longestAllowed, unusableFibers } from '../../network/limits/stated.js';

/**
 * The length of a pair's shortest route off the `closed` fibers, or Infinity if the limits on added links allow none. It
 * searches once from each first router.
 */
export function pairDistances(layers: Layers, closed: readonly number[] = []): (pair: RouterPair) => number {
  const { plant, routerSite } = layers;
  const costs = lengthsWithout(layers, [...closed, ...unusableFibers(layers)]);

  const known = new Map<number, Float64Array>();
  const search = distancesFrom(plant, (fiber) => costs[fiber]);
  return ([a, b]) => {
    let row = known.get(a);
    if (!row) {
      const { distance } = search([routerSite[a]]);
      known.set(a, (row = Float64Array.from(routerSite, (site) => distance[site])));
    }
    return row[b] <= longestAllowed(limitsBetween(layers, routerSite[a], routerSite[b])) ? row[b] : Infinity;
  };
}

/** The pairs that a link within the limits can join, the nearest first. */
export function byDistance(layers: Layers, pairs: readonly RouterPair[]): { pair: RouterPair; distance: number }[] {
  const distanceOf = pairDistances(layers);
  return pairs
    .map((pair) => ({ pair, distance: distanceOf(pair) }))
    .filter(({ distance }) => distance < Infinity)
    .sort((a, b) => a.distance - b.distance);
}
