import type { Problem } from '../../analysis/problem.js';
import { graphOf } from '../../base/graph.js';
import { range } from '../../base/lists.js';
import { linkSites, type Layers, type Route, type Routes } from '../../network/layers.js';
import { limitsInCopy } from '../../network/limits/stated.js';
import type { Risk, Threat } from '../../network/risks.js';

/** A smaller problem that can survive whenever the whole can. */
export interface Relaxation {
  readonly problem: Problem;
  /** The whole problem's link for each of the first links. The others never fail. */
  readonly links: readonly number[];
  /** The whole problem's fiber for each fiber. */
  readonly fibers: readonly number[];
  /** The routes of `links` in the whole plant, unless one passes through the contracted part. */
  lift(routes: Routes): Route[] | undefined;
}

/** The merged routers count as one that never fails, which is wrong if a scenario can take all of them. */
export function soundCore({ layers, threat }: Problem, core: readonly number[]): readonly number[] {
  const { nodes } = layers.logical;
  return threat.kinds.includes('sites') && nodes - core.length <= threat.failures ? range(nodes) : core;
}

export function linksAt({ logical }: Layers, routers: readonly number[]): number[] {
  const inside = new Set(routers);
  return range(logical.from.length).filter((link) => inside.has(logical.from[link]) || inside.has(logical.to[link]));
}

/**
 * Merges all routers outside the core into one, and all sites outside the region into one. Without a region the plant
 * stays whole. The core's neighbors keep their sites, and are tied to the merged router by links that use no fiber.
 */
export function relax(problem: Problem, asked: readonly number[], region?: readonly number[]): Relaxation {
  const { layers } = problem;
  const core = soundCore(problem, asked);
  const links = linksAt(layers, core);
  const pinned = links.flatMap((link) => (layers.pinned[link] ? (layers.routes[link] ?? []) : []));
  const { from, to } = layers.plant;
  const needed = [...core.map((router) => layers.routerSite[router]), ...pinned.flatMap((at) => [from[at], to[at]])];
  const sites = region ? [...new Set([...region, ...needed])] : range(layers.plant.nodes);
  const far = sites.length;
  const siteOf = positions(sites, layers.plant.nodes, far);
  const fibers = range(from.length).filter((fiber) => siteOf[from[fiber]] < far || siteOf[to[fiber]] < far);
  const fiberOf = positions(fibers, from.length, -1);

  const ends = links.map((link) => linkSites(layers, link).map((site) => siteOf[site]));
  const merged = core.length < layers.logical.nodes ? [far] : [];
  const routerSite = [
    ...new Set([...core.map((router) => siteOf[layers.routerSite[router]]), ...merged, ...ends.flat()]),
  ];
  const siteRouter = positions(routerSite, far + 1, -1);
  const ties = range(routerSite.length).slice(core.length + 1);
  const pairs = [
    ...ends.map((pair) => pair.map((site) => siteRouter[site])),
    ...ties.map((tied) => [tied, core.length]),
  ];
  const pinnedRoute = (link: number): Route | undefined =>
    layers.pinned[link] ? layers.routes[link]?.map((fiber) => fiberOf[fiber]) : undefined;
  const free = freeWavelengths(layers, links);
  const reduced: Layers = {
    plant: graphOf(
      far + 1,
      fibers.map((fiber) => [siteOf[from[fiber]], siteOf[to[fiber]]]),
    ),
    length: Float64Array.from(fibers, (fiber) => layers.length[fiber]),
    capacity: Float64Array.from(fibers, (fiber) => layers.capacity[fiber]),
    wavelengths: Float64Array.from(fibers, (fiber) => free[fiber]),
    groups: [],
    logical: graphOf(
      routerSite.length,
      pairs.map(([source, target]) => [source, target]),
    ),
    routerSite: Int32Array.from(routerSite),
    siteRouter,
    demand: new Float64Array(pairs.length),
    pinned: Uint8Array.from([...links.map((link) => layers.pinned[link]), ...ties.map(() => 1)]),
    routes: [...links.map(pinnedRoute), ...ties.map(() => [])],
    limits: limitsInCopy(layers, links, ties.length, fiberOf),
  };
  const risks = problem.threat.risks.flatMap(({ kind, index, fibers: lost, router: failed }): Risk[] => {
    const kept = lost.map((fiber) => fiberOf[fiber]).filter((fiber) => fiber >= 0);
    if (kind !== 'site') return kept.length > 0 ? [{ kind, index, fibers: kept, router: -1 }] : [];
    const site = siteOf[index];
    // Under avoidableOnly, a site whose loss the plant forces stays in the list but fails nothing.
    const router = failed >= 0 && siteRouter[site] < core.length ? siteRouter[site] : -1;
    return site < far ? [{ kind, index: site, fibers: kept, router }] : [];
  });
  // With "fibers" among the kinds, the search would take the ties for links that one cut can break.
  const threat: Threat = { ...problem.threat, risks, kinds: problem.threat.kinds.filter((kind) => kind !== 'fibers') };
  const inside = (fiber: number): boolean => reduced.plant.from[fiber] < far && reduced.plant.to[fiber] < far;
  return {
    problem: { ...problem, layers: reduced, threat },
    links,
    fibers,
    lift(routes) {
      const own = links.map((_, at) => routes[at] ?? []);
      return own.flat().every(inside) ? own.map((route) => route.map((fiber) => fibers[fiber])) : undefined;
    },
  };
}

/** Where each of 0 .. count - 1 stands in the list. */
function positions(list: readonly number[], count: number, absent: number): Int32Array {
  const found = new Int32Array(count).fill(absent);
  list.forEach((item, at) => (found[item] = at));
  return found;
}

/** What the pinned links, other than the `kept`, leave of each limit. */
function freeWavelengths(layers: Layers, kept: readonly number[]): Float64Array {
  const free = layers.wavelengths.slice();
  const own = new Set(kept);
  layers.routes.forEach((route = [], link) => {
    if (layers.pinned[link] && !own.has(link)) for (const fiber of route) free[fiber] = Math.max(0, free[fiber] - 1);
  });
  return free;
}
