// Proven upper bounds on how many requests can have fiber-disjoint paths, and so paths disjoint in any wider sense.
import { partsWithout } from '../base/graph.js';
import { ascending } from '../base/lists.js';
import type { Claim, Request, Resources } from './claims.js';

/** No more paths can leave a set of sites than fibers do. `partOf` names each site's set by one of its sites. */
function partitionBound(
  { plant, costs }: Resources,
  requests: readonly Request[],
  partOf: (site: number) => number,
): number {
  const excess = new Array<number>(plant.nodes).fill(0);
  const cross = (a: number, b: number, amount: number): void => {
    if (a === b) return;
    excess[a] += amount;
    excess[b] += amount;
  };
  for (const { source, target } of requests) cross(partOf(source), partOf(target), 1);
  for (let fiber = 0; fiber < costs.length; fiber++) {
    if (costs[fiber] < Infinity) cross(partOf(plant.from[fiber]), partOf(plant.to[fiber]), -1);
  }
  let most = 0;
  let total = 0;
  for (const over of excess) {
    most = Math.max(most, over);
    total += Math.max(0, over);
  }
  // Giving up one request relieves at most two sets.
  return requests.length - Math.max(most, Math.ceil(total / 2));
}

/** The bound from each site's degree, and from the cuts that the claims have used up. */
export function cutBound(resources: Resources, requests: readonly Request[], claims: readonly Claim[]): number {
  const used: number[] = [];
  for (const { path } of claims) for (const fiber of path) used.push(fiber);
  const parts = partsWithout(resources.plant, used);
  return Math.min(
    partitionBound(resources, requests, (site) => site),
    partitionBound(resources, requests, (site) => parts.find(site)),
  );
}

/**
 * Under any tolls, disjoint paths together pay no more than the sum of all tolls. Tolls on the fibers that were fought
 * over expose bottlenecks that are no single cut. They must be whole numbers, so that the sums are exact.
 */
export function tollBound({ graph }: Resources, requests: readonly Request[], tolls: Float64Array): number {
  let left = 0;
  for (const toll of tolls) if (toll < Infinity) left += toll;
  const fares = requests.map(({ source, target }) => {
    return graph.shortestPath(source, target, tolls)?.reduce((fare, fiber) => fare + tolls[fiber], 0) ?? Infinity;
  });
  return fares.sort(ascending).filter((fare) => (left -= fare) >= 0).length;
}
