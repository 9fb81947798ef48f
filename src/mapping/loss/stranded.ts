// Routers that fiber joins and links do not, and the proofs that no routing can change that.
import { avoidable } from '../../analysis/loss/loss.js';
import { outageOf, partsAfter, type Outage } from '../../analysis/outage.js';
import type { Problem } from '../../analysis/problem.js';
import { partsWithout } from '../../base/graph.js';
import { range, union } from '../../base/lists.js';
import type { Layers, Routes } from '../../network/layers.js';
import { hasLinkLimits } from '../../network/limits/stated.js';
import type { Scenario } from '../../network/risks.js';
import type { Obstacle } from '../candidate.js';
import { limitsInTheWay, unroutableWithinLimits } from '../limit-obstacles.js';
import { linksLeaving } from '../obstacles.js';
import { forcedOutages, singleRisks, type ForcedOutage } from './forced.js';

/** For each part of the plant whose routers an outage leaves in several parts: those, largest first. */
export function strandedIn(layers: Layers, outage: Omit<Outage, 'scenario'>): number[][][] {
  const plant = partsWithout(layers.plant, outage.fibers);
  const byPlant = new Map<number, number[][]>();
  for (const routers of partsAfter(layers, outage)) {
    const part = plant.find(layers.routerSite[routers[0]]);
    if (!byPlant.get(part)?.push(routers)) byPlant.set(part, [routers]);
  }
  return [...byPlant.values()].filter((parts) => parts.length > 1);
}

/** The outages that have avoidable loss on every routing: of no risk, of each one, and of `more` scenarios. */
export function beyondRouting(problem: Problem, routes: Routes, more: readonly Scenario[] = []): ForcedOutage[] {
  const scenarios = [[], ...singleRisks(problem), ...more.filter(({ length }) => length > 1)];
  return forcedOutages(problem, routes, scenarios).filter(({ loss }) => avoidable(loss) > 0);
}

/** A link that alone joins some routers to the rest of their piece. */
export interface SoleLink {
  readonly link: number;
  readonly routers: number[];
}

/**
 * Up to `most` links that are bridges of the IP layer and take a fiber that is no bridge of the plant. Then every route
 * takes such a fiber, whose cut has avoidable loss.
 */
export function soleLinks({ layers, threat, kernel }: Problem, routes: Routes, most: number): SoleLink[] {
  if (!threat.kinds.includes('fibers')) return [];
  const unrouted = range(routes.length).filter((link) => !routes[link]);
  const [spurs, bridges] = [
    kernel.graph(layers.plant, layers.length),
    kernel.graph(
      layers.logical,
      Float64Array.from(routes, (route) => (route ? 0 : Infinity)),
    ),
  ].map((graph) => {
    const found = graph.bridges();
    graph.dispose();
    return new Set(found);
  });
  const sole = [...bridges].filter((link) => routes[link]?.some((fiber) => !spurs.has(fiber)));
  return sole.slice(0, most).map((link) => {
    const parts = partsWithout(layers.logical, [link, ...unrouted]);
    const sides = [layers.logical.from[link], layers.logical.to[link]].map((end) => {
      return range(layers.logical.nodes).filter((router) => parts.together(router, end));
    });
    return { link, routers: sides.sort((a, b) => a.length - b.length)[0] };
  });
}

/** A reason, found without the solver, why every routing has avoidable loss. `failing` are some scenarios in which `routes` do. */
export function avoidableObstacle(
  problem: Problem,
  routes: Routes,
  failing: readonly Scenario[],
): Obstacle | undefined {
  const { layers, threat } = problem;
  const obstacleIn = (outage: Outage, limits: Obstacle['limits'] = []): Obstacle | undefined => {
    const routers = strandedIn(layers, outage).at(0)?.at(-1);
    if (!routers) return undefined;
    const { scenario, fibers } = outage;
    if (scenario.length === 0) return { reason: 'separate-routers', routers, links: [], fibers };
    const links = linksLeaving(layers, routers);
    const held = limits.filter((limit) => links.includes(limit.links[0]));
    return { reason: 'forced-routes', routers, links, fibers, scenario, limits: held };
  };
  const worst = beyondRouting(problem, routes, failing)
    .sort((a, b) => a.scenario.length - b.scenario.length || avoidable(b.loss) - avoidable(a.loss))
    .at(0);
  const plain = unroutableWithinLimits(problem) ?? (worst && obstacleIn(worst));
  if (plain) return plain;
  for (const { link, routers } of soleLinks(problem, routes, 1)) {
    return { reason: 'logical-cut', routers, links: [link], fibers: union([routes[link] ?? []]) };
  }
  for (const forced of forcedOutages(problem, routes, hasLinkLimits(layers) ? failing : [])) {
    const free = outageOf(routes, threat.risks, forced.scenario).links.filter((link) => !forced.links.includes(link));
    const limits = limitsInTheWay(problem, free, forced.fibers);
    const obstacle = obstacleIn(
      { ...forced, links: union([forced.links, ...limits.map(({ links }) => links)]) },
      limits,
    );
    if (obstacle) return obstacle;
  }
  return undefined;
}
