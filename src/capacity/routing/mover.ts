import type { Problem } from '../../analysis/problem.js';
import { sameList } from '../../base/lists.js';
import type { KernelGraph } from '../../kernel/graph.js';
import { fatalScenariosOf } from '../../mapping/verifier.js';
import { routeLength, type Routes } from '../../network/layers.js';
import { Occupancy } from '../../network/limits/occupancy.js';
import { scenarioParts } from '../../network/risks.js';
import { excess, loadsOf } from '../amounts.js';

const MOST_TRIES = 4;
const SCENARIOS_A_TRY = 16;

/** A routing problem, with its plant held for path queries. */
export interface Rerouting extends Problem {
  readonly plant: KernelGraph;
}

/**
 * The survivable routes with one link on a cheap other path, if there is one that keeps the limits, still survives
 * and is `wanted`. It overwrites `costs`.
 */
export function moveLink(
  problem: Rerouting,
  routes: Routes,
  link: number,
  costs: Float64Array,
  wanted: (moved: Routes) => boolean,
): Routes | undefined {
  const { layers, threat, plant } = problem;
  if (layers.pinned[link]) return undefined;
  const occupancy = new Occupancy(problem, routes);
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const path = occupancy.allowedRoute(plant, link, costs);
    if (!path || sameList(path, routes[link] ?? [])) return undefined;
    const moved = routes.with(link, path);
    const fatal = wanted(moved) ? fatalScenariosOf(problem, moved, SCENARIOS_A_TRY) : undefined;
    if (!fatal) return undefined;
    if (fatal.length === 0) return moved;
    for (const scenario of fatal)
      for (const fiber of scenarioParts(threat.risks, scenario).fibers) costs[fiber] = Infinity;
  }
  return undefined;
}

/** A model that counts only traffic leaves needless detours. This drops those that the same traffic can do without. */
export function shortenRoutes(problem: Rerouting, start: Routes, carried: Float64Array): Routes {
  const { layers, run } = problem;
  let routes = start;
  for (let link = 0; link < routes.length && !run.shouldStop(); link++) {
    const load = loadsOf(layers.length.length, routes.with(link, undefined), carried);
    const fits = (fiber: number): boolean => excess(load[fiber] + carried[link], layers.capacity[fiber]) === 0;
    const costs = layers.length.map((length, fiber) => (fits(fiber) ? length : Infinity));
    const before = routeLength(layers, routes[link] ?? []);
    routes =
      moveLink(problem, routes, link, costs, (moved) => routeLength(layers, moved[link] ?? []) < before) ?? routes;
  }
  return routes;
}
