import { distancesFrom } from '../../base/distances.js';
import type { Layers, RouterPair } from '../../network/layers.js';

/** The length of a pair's shortest route, or Infinity. It searches once from each first router. */
export function pairDistances({ plant, routerSite, length }: Layers, costs = length): (pair: RouterPair) => number {
  const known = new Map<number, Float64Array>();
  const search = distancesFrom(plant, (fiber) => costs[fiber]);
  return ([a, b]) => {
    let row = known.get(a);
    if (!row) {
      const { distance } = search([routerSite[a]]);
      known.set(a, (row = Float64Array.from(routerSite, (site) => distance[site])));
    }
    return row[b];
  };
}

/** The pairs that fibers can join, the nearest first. */
export function byDistance(layers: Layers, pairs: readonly RouterPair[]): { pair: RouterPair; distance: number }[] {
  const distanceOf = pairDistances(layers);
  return pairs
    .map((pair) => ({ pair, distance: distanceOf(pair) }))
    .filter(({ distance }) => distance < Infinity)
    .sort((a, b) => a.distance - b.distance);
}
