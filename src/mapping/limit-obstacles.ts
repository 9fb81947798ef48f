// Proofs that need no solver, and that the limits on routes are at fault.
import type { Problem } from '../analysis/problem.js';
import { incidence, partsWithout } from '../base/graph.js';
import { range, union } from '../base/lists.js';
import { lengthsWithout, linkSites, type Layers } from '../network/layers.js';
import { hasLinkLimits, limitsOf } from '../network/limits/stated.js';
import { ownViolations, violationsOf, type Violation } from '../network/limits/violations.js';
import type { ConflictReason, Obstacle } from './candidate.js';

/** Whether the links cannot even be routed within their limits, let alone survive. */
export function unroutableWithinLimits(problem: Problem): Obstacle | undefined {
  const { layers } = problem;
  const pinned = layers.routes.map((route, link) => (layers.pinned[link] ? route : undefined));
  const free = hasLinkLimits(layers) ? range(pinned.length).filter((link) => !pinned[link]) : [];
  const limits = [...violationsOf(problem, pinned), ...limitsInTheWay(problem, free, [])];
  return limits.length > 0 ? obstacleOf(limits, 'forced-routes') : crowdedRouter(layers);
}

/** The obstacle that some limits are. Its reason is `wavelengths` if they are all of that kind. */
export function obstacleOf(limits: readonly Violation[], otherwise: ConflictReason): Obstacle {
  return {
    reason: limits.every(({ limit }) => limit === 'wavelengths') ? 'wavelengths' : otherwise,
    routers: [],
    links: union(limits.map(({ links }) => links)),
    fibers: union(limits.map(({ fibers }) => fibers)),
    limits,
  };
}

/** For each of the links that has no route off the `closed` fibers within its own limits, what the best one breaks. */
export function limitsInTheWay(
  { layers, kernel }: Problem,
  links: readonly number[],
  closed: readonly number[],
): Violation[] {
  if (links.length === 0) return [];
  const plant = kernel.graph(layers.plant, lengthsWithout(layers, closed));
  const found = links.flatMap((link) => {
    const { avoid, mayStay } = limitsOf(layers, link);
    if (mayStay?.every((fiber) => !closed.includes(fiber)) && ownViolations(layers, link, mayStay).length === 0)
      return [];
    const shortest = plant.shortestPath(...linkSites(layers, link)) ?? [];
    const fibers = shortest.filter((fiber) => avoid.includes(fiber));
    const around =
      fibers.length > 0 &&
      plant.shortestPath(...linkSites(layers, link), lengthsWithout(layers, [...closed, ...avoid]));
    return ownViolations(layers, link, around || shortest).map((violation) =>
      around ? { ...violation, fibers } : violation,
    );
  });
  plant.dispose();
  return found;
}

/** A router with more links than there are wavelengths out of its site. */
function crowdedRouter(layers: Layers): Obstacle | undefined {
  const { plant, logical, routerSite, wavelengths } = layers;
  const pieces = partsWithout(plant);
  const exits = incidence(plant);
  for (const [router, own] of incidence(logical).entries()) {
    const links = own.filter((link) => pieces.together(...linkSites(layers, link)));
    const fibers = exits[routerSite[router]];
    const room = fibers.reduce((total, fiber) => total + wavelengths[fiber], 0);
    if (links.length > room) return { reason: 'wavelengths', routers: [router], links, fibers };
  }
  return undefined;
}
