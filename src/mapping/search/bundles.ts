import { range } from '../../base/lists.js';
import type { Layers } from '../../network/layers.js';
import { hasLinkLimits, scarceFibers } from '../../network/limits/stated.js';

/** Far more than the most failures. A rule's basis takes time quadratic in the links on its fibers. */
const MOST_PARALLEL = 256;

/**
 * The layers with only the first free links of each huge bundle of parallel ones, and which links those are. Where no
 * limit makes links compete, the others can do no harm on their shortest routes. Undefined if none is left out.
 */
export function thinnedBundles(layers: Layers): { layers: Layers; links: number[] } | undefined {
  const { nodes, from, to } = layers.logical;
  if (from.length - nodes < MOST_PARALLEL || hasLinkLimits(layers) || scarceFibers(layers).length > 0) return undefined;
  const counts = new Map<number, number>();
  const links = range(from.length).filter((link) => {
    if (layers.pinned[link]) return true;
    const ends = Math.min(from[link], to[link]) * nodes + Math.max(from[link], to[link]);
    const before = counts.get(ends) ?? 0;
    counts.set(ends, before + 1);
    return before < MOST_PARALLEL;
  });
  if (links.length === from.length) return undefined;
  const kept = (values: ArrayLike<number>): number[] => links.map((link) => values[link]);
  return {
    links,
    layers: {
      ...layers,
      logical: { nodes, from: Int32Array.from(kept(from)), to: Int32Array.from(kept(to)) },
      demand: Float64Array.from(kept(layers.demand)),
      pinned: Uint8Array.from(kept(layers.pinned)),
      routes: links.map((link) => (layers.pinned[link] ? layers.routes[link] : undefined)),
    },
  };
}
