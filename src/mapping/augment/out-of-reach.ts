import type { Outage } from '../../analysis/outage.js';
import type { Problem } from '../../analysis/problem.js';
import type { RouterPair } from '../../network/layers.js';
import type { Obstacle } from '../candidate.js';
import { linksLeaving } from '../obstacles.js';
import type { Candidates } from './augmentation.js';
import { pairDistances } from './distances.js';
import { relieves } from './shortages.js';

/**
 * A proof that no added links help, if in this outage no link can join the routers to another that remains: neither a
 * given one on any route, nor any that may be added. The caller must know that the outage counts against such routes.
 */
export function outOfReach(
  { layers }: Problem,
  candidates: Candidates,
  { fibers, routers: failed }: Pick<Outage, 'fibers' | 'routers'>,
  routers: readonly number[],
): Obstacle | undefined {
  const distanceOf = pairDistances(layers, fibers);
  const leaves = relieves({ routers, failed, missing: 1 });
  const joins = (pair: RouterPair): boolean => leaves(pair) && distanceOf(pair) < Infinity;
  const links = linksLeaving(layers, routers);
  const mayStayUp = (link: number): boolean =>
    layers.pinned[link]
      ? !layers.routes[link]?.some((fiber) => fibers.includes(fiber))
      : joins([layers.logical.from[link], layers.logical.to[link]]);
  if (links.some(mayStayUp) || candidates.pairs(routers).some(joins)) return undefined;
  return { reason: 'no-helpful-link', routers, links, fibers };
}
