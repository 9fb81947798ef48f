import type { Problem } from '../../analysis/problem.js';
import { sameList } from '../../base/lists.js';
import { range } from '../../base/lists.js';
import { withTwins } from '../../network/backups.js';
import { routeLength } from '../../network/layers.js';
import { totalLength, type Layers, type Routes } from '../../network/layers.js';
import { limitsOf } from '../../network/limits/stated.js';
import { withinLimits } from '../../network/limits/violations.js';

/** Links to protect, with routes for all the links and then for the backups of these. */
export interface Protection {
  readonly links: readonly number[];
  readonly routes: Routes;
}

/** The problem with a twin for each link's backup. It asks no more than the real one, so its proofs hold for that. */
export function protecting(problem: Problem, links: readonly number[]): Problem {
  return { ...problem, layers: withTwins(problem.layers, links) };
}

/**
 * Puts the twins, which are the last links, in the `diverse` sets of those behind them. Routes for that keep to the real
 * limits, but it proves nothing: it also asks each such backup to be diverse from its own route.
 */
export function withDiverseTwins(layers: Layers, twinned: readonly number[], wanted = twinned): Layers {
  if (wanted.every((link) => limitsOf(layers, link).diverse === undefined)) return layers;
  const first = layers.routes.length - twinned.length;
  const links = layers.limits.links.map((limits, at) =>
    wanted.includes(twinned[at - first])
      ? { ...limits, diverse: limitsOf(layers, twinned[at - first]).diverse }
      : limits,
  );
  return { ...layers, limits: { ...layers.limits, links } };
}

/** The links' own routes, and each link's backup if it has one. */
export function routesAndBackups({ links, routes }: Protection): { routes: Routes; backups: Routes } {
  const count = routes.length - links.length;
  const twinOf = new Map(links.map((link, at) => [link, routes[count + at]]));
  return { routes: routes.slice(0, count), backups: range(count).map((link) => twinOf.get(link)) };
}

/** Either of a link's two routes may be the working one. That is the one in service, or else the shorter. */
export function workingFirst(layers: Layers, { links, routes }: Protection): Protection {
  const ordered = [...routes];
  links.forEach((link, at) => {
    const twin = layers.routes.length + at;
    const [route = [], backup = []] = [routes[link], routes[twin]];
    const [isLive, backupIsLive] = [route, backup].map((one) => sameList(one, layers.routes[link] ?? []));
    if (!isLive && (backupIsLive || routeLength(layers, backup) < routeLength(layers, route)))
      [ordered[link], ordered[twin]] = [backup, route];
  });
  return { links, routes: ordered };
}

export function keepsLimits({ layers, threat }: Problem, protection: Protection): boolean {
  const { routes, backups } = routesAndBackups(protection);
  return withinLimits({ layers: { ...layers, backups }, threat }, routes);
}

/** What `route` finds for the twins, within the real limits. `tried` is its answer for `protecting`. */
export function protectionBy(
  problem: Problem,
  links: readonly number[],
  route: (twinned: Problem) => Routes | undefined,
  tried: Routes | undefined,
): Protection | undefined {
  if (!tried || keepsLimits(problem, { links, routes: tried })) return tried && { links, routes: tried };
  const routes = route({ ...problem, layers: withDiverseTwins(withTwins(problem.layers, links), links) });
  return routes && { links, routes };
}

/** Fewer links, or as many and shorter. */
export function betterProtection({ layers }: Problem, held: Protection | undefined, offered: Protection): Protection {
  if (!held) return offered;
  const more = offered.links.length - held.links.length;
  return (more || totalLength(layers, offered.routes) - totalLength(layers, held.routes)) < 0 ? offered : held;
}
