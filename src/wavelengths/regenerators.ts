import { lightpathsOf } from '../network/lightpaths.js';
import type { Network } from '../network/network.js';

/** The sites that have regenerators, with how many: the most first. */
export function regeneratorSites(network: Network): [site: string, count: number][] {
  const counts = new Map<string, number>();
  for (const site of lightpathsOf(network).flatMap(({ regenerators }) => regenerators))
    counts.set(site, (counts.get(site) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]);
}
