import { classifyRisks } from '../analysis/failure-classes.js';
import { findFatal, scenariosOfSet } from '../analysis/fatal-scenarios.js';
import { outageOf, partsAfter } from '../analysis/outage.js';
import type { Problem } from '../analysis/problem.js';
import { incidence, partsWithout, type Graph } from '../base/graph.js';
import { range, union } from '../base/lists.js';
import type { EdgeCut } from '../kernel/graph.js';
import { linkSites, type Layers, type Routes } from '../network/layers.js';
import { overloadedFibers } from '../network/limits/violations.js';
import { scenarioParts, type Scenario } from '../network/risks.js';
import type { Obstacle } from './candidate.js';

const MOST_SCENARIOS_TRIED = 1000;

/**
 * Looks for a plain reason why no routing can survive, those that no added link can mend first. `routes` is any
 * routing that fails: a scenario that no routing survives is among those that it does not.
 */
export function findObstacle(problem: Problem, routes: Routes): Obstacle | undefined {
  const { layers } = problem;
  const plain = separatePlant(layers) ?? thinPlant(problem) ?? pinnedOverload(layers) ?? crowdedRouter(layers);
  if (plain) return { ...plain, beyondAugmentation: true };
  const unavoidable = unavoidableScenario(problem, routes);
  if (unavoidable?.reason === 'physical-cut') return { ...unavoidable, beyondAugmentation: true };
  return separateRouters(layers) ?? thinLogicalLayer(problem, routes) ?? unavoidable;
}

function smallerSide(layers: Layers, side: readonly number[]): number[] {
  const inside = new Set(side);
  const small = 2 * side.length <= layers.logical.nodes;
  return range(layers.logical.nodes).filter((router) => inside.has(router) === small);
}

/** The links with exactly one end among the routers. */
export function linksLeaving({ logical }: Layers, routers: readonly number[]): number[] {
  const inside = new Set(routers);
  return range(logical.from.length).filter((link) => inside.has(logical.from[link]) !== inside.has(logical.to[link]));
}

/** The routers, other than the `failed` ones, that the plant cannot join to its best-served part without `fibers`. */
function strandedRouters(layers: Layers, fibers: readonly number[], failed: readonly number[]): number[] {
  const plant = partsWithout(layers.plant, fibers);
  const alive = range(layers.logical.nodes).filter((router) => !failed.includes(router));
  const partOf = (router: number): number => plant.find(layers.routerSite[router]);
  const sizes = new Int32Array(layers.plant.nodes);
  for (const router of alive) sizes[partOf(router)]++;
  const main = sizes.reduce((best, size, part) => (size > sizes[best] ? part : best), 0);
  return alive.filter((router) => partOf(router) !== main);
}

function separatePlant(layers: Layers): Obstacle | undefined {
  const routers = strandedRouters(layers, [], []);
  if (routers.length === 0) return undefined;
  return { reason: 'separate-plant', routers, links: linksLeaving(layers, routers), fibers: [] };
}

function separateRouters(layers: Layers): Obstacle | undefined {
  const routers = partsAfter(layers, { links: [], routers: [] }).slice(1).flat();
  return routers.length > 0 ? { reason: 'separate-routers', routers, links: [], fibers: [] } : undefined;
}

function pinnedOverload(layers: Layers): Obstacle | undefined {
  const pinned = layers.routes.map((route, link) => (layers.pinned[link] ? route : undefined));
  const fibers = overloadedFibers(layers, pinned);
  if (fibers.length === 0) return undefined;
  const links = range(pinned.length).filter((link) => pinned[link]?.some((fiber) => fibers.includes(fiber)));
  return { reason: 'wavelengths', routers: [], links, fibers };
}

/** A router with more links than there are wavelengths out of its site. */
function crowdedRouter({ plant, logical, routerSite, wavelengths }: Layers): Obstacle | undefined {
  const exits = incidence(plant);
  for (const [router, links] of incidence(logical).entries()) {
    const fibers = exits[routerSite[router]];
    const room = fibers.reduce((total, fiber) => total + wavelengths[fiber], 0);
    if (links.length > room) return { reason: 'wavelengths', routers: [router], links, fibers };
  }
  return undefined;
}

/** The most failures, up to those asked for, that the thinnest cuts of the plant and of the IP layer leave possible. */
export function mostSurvivableFailures(problem: Problem): number {
  const { layers, threat } = problem;
  const cuts = [
    thinCut(problem, layers.plant, Array.from(layers.routerSite)),
    thinCut(problem, layers.logical, range(layers.logical.nodes)),
  ];
  return Math.min(...cuts.map((cut) => (cut ? cut.edges.length - 1 : threat.failures)));
}

/** A cut between the terminals that one scenario of fibers can take down whole. */
function thinCut({ kernel, threat }: Problem, graph: Graph, terminals: readonly number[]): EdgeCut | undefined {
  if (!threat.kinds.includes('fibers')) return undefined;
  const held = kernel.graph(graph, new Float64Array(graph.from.length));
  const cut = held.minimumCut(terminals, threat.failures + 1);
  held.dispose();
  return cut;
}

function thinPlant(problem: Problem): Obstacle | undefined {
  const { layers } = problem;
  const fibers = thinCut(problem, layers.plant, Array.from(layers.routerSite))?.edges;
  if (!fibers) return undefined;
  const routers = strandedRouters(layers, fibers, []);
  return { reason: 'physical-cut', routers, links: linksLeaving(layers, routers), fibers, scenario: fibers };
}

function thinLogicalLayer(problem: Problem, routes: Routes): Obstacle | undefined {
  const { layers } = problem;
  const cut = thinCut(problem, layers.logical, range(layers.logical.nodes));
  if (!cut) return undefined;
  const fibers = union(cut.edges.map((link) => routes[link] ?? []));
  return { reason: 'logical-cut', routers: smallerSide(layers, cut.side), links: cut.edges, fibers };
}

/** Tries the routing's fatal scenarios for one that is fatal even if every link that can dodge it does. */
function unavoidableScenario(problem: Problem, routes: Routes): Obstacle | undefined {
  const { layers, threat, kernel, run } = problem;
  const classes = classifyRisks(layers, routes, threat.risks);
  const fatal = findFatal(kernel, classes, { failures: threat.failures, most: MOST_SCENARIOS_TRIED }, run) ?? [];
  let forced: Obstacle | undefined;
  let tried = 0;
  for (const example of fatal) {
    const set = example.map((risk) => classes.classOf[risk]);
    for (const scenario of scenariosOfSet(classes, set)) {
      if (++tried > MOST_SCENARIOS_TRIED) return forced;
      const obstacle = proveUnavoidable(problem, scenario);
      if (obstacle?.reason === 'physical-cut') return obstacle;
      forced ??= obstacle;
    }
  }
  return forced;
}

function proveUnavoidable({ layers, threat }: Problem, scenario: Scenario): Obstacle | undefined {
  const { fibers, routers: failed } = scenarioParts(threat.risks, scenario);
  const stranded = strandedRouters(layers, fibers, failed);
  if (stranded.length > 0) {
    return { reason: 'physical-cut', routers: stranded, links: linksLeaving(layers, stranded), fibers, scenario };
  }
  // The plant still joins all remaining routers, so only pinned links and those of failed routers must go down.
  const failedSites = failed.map((router) => layers.routerSite[router]);
  const best = layers.routes.map((route, link) => {
    if (linkSites(layers, link).some((site) => failedSites.includes(site))) return undefined;
    return layers.pinned[link] ? route : [];
  });
  const routers = partsAfter(layers, outageOf(best, threat.risks, scenario))
    .slice(1)
    .flat();
  if (routers.length === 0) return undefined;
  return { reason: 'forced-routes', routers, links: linksLeaving(layers, routers), fibers, scenario };
}
