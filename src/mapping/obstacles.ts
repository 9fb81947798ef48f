import { classifyRisks } from '../analysis/failure-classes.js';
import { findFatal, scenariosOfSet } from '../analysis/fatal-scenarios.js';
import { riskPlantLosses } from '../analysis/loss/loss.js';
import { outageOf, partsAfter } from '../analysis/outage.js';
import type { Problem } from '../analysis/problem.js';
import { partsWithout, type Graph } from '../base/graph.js';
import { range, union } from '../base/lists.js';
import type { EdgeCut } from '../kernel/graph.js';
import { linkSites, type Layers, type Routes } from '../network/layers.js';
import { hasLinkLimits, unusableFibers } from '../network/limits/stated.js';
import { scenarioParts, type Scenario } from '../network/risks.js';
import type { Obstacle } from './candidate.js';
import { limitsInTheWay, unroutableWithinLimits } from './limit-obstacles.js';

const MOST_SCENARIOS_TRIED = 1000;
/** In fibers and links passed over: so little that a proof is worth it even after a stop. */
const WORK_BEFORE_POLLS = 500_000;

/**
 * Looks for a reason why no routing can survive that needs no solver. `routes` is any routing that fails: a scenario that
 * no routing survives is among those that it does not.
 */
export function findObstacle(problem: Problem, routes: Routes): Obstacle | undefined {
  const { layers } = problem;
  const firstAmongFatal = fatalScenarioSearch(problem, routes);
  return (
    plantObstacle(problem, [], firstAmongFatal) ??
    unroutableWithinLimits(problem) ??
    separateRouters(layers) ??
    thinLogicalLayer(problem, routes) ??
    firstAmongFatal((scenario) => forcedRoutes(problem, scenario)) ??
    lackOfUsableFibers(problem, firstAmongFatal) ??
    (hasLinkLimits(layers) ? firstAmongFatal((scenario) => forcedRoutes(problem, scenario, routes)) : undefined)
  );
}

/** The same, for the obstacles that no added link can remove. */
export function obstacleBeyondAugmentation(problem: Problem, routes: Routes): Obstacle | undefined {
  return obstacleInPlant(problem, routes) ?? unroutableWithinLimits(problem);
}

/** A known obstacle if no added link can remove it, or else another of that kind. */
export function lastingObstacle(problem: Problem, known: Obstacle, routes: Routes): Obstacle | undefined {
  // A new look tries only some of the fatal scenarios, and could miss this one.
  return known.reason === 'physical-cut' ? known : obstacleBeyondAugmentation(problem, routes);
}

/** An obstacle that stays whatever links there are. */
export function obstacleInPlant(problem: Problem, routes: Routes): Obstacle | undefined {
  const firstAmongFatal = fatalScenarioSearch(problem, routes);
  return plantObstacle(problem, [], firstAmongFatal) ?? lackOfUsableFibers(problem, firstAmongFatal);
}

/** A single risk that parts the routers in the plant. It needs no routing, and one pass over the plant finds it. */
export function plantPartedByOneRisk(problem: Problem): Obstacle | undefined {
  const risk = riskPlantLosses(problem.layers, problem.threat.risks).findIndex((loss) => loss > 0);
  return risk < 0 ? undefined : plantObstacle(problem, [], (prove) => prove([risk]));
}

/** Gives the first obstacle that `prove` finds in one of a routing's fatal scenarios. */
type ScenarioSearch = (prove: (scenario: Scenario) => Obstacle | undefined) => Obstacle | undefined;

function fatalScenarioSearch({ layers, threat, kernel, run }: Problem, routes: Routes): ScenarioSearch {
  let scenarios: Scenario[] | undefined;
  const list = (): Scenario[] => {
    const found: Scenario[] = [];
    const classes = classifyRisks(layers, routes, threat.risks);
    for (const example of findFatal(kernel, classes, { failures: threat.failures, most: MOST_SCENARIOS_TRIED }, run) ??
      []) {
      for (const scenario of scenariosOfSet(
        classes,
        example.map((risk) => classes.classOf[risk]),
      )) {
        if (found.push(scenario) === MOST_SCENARIOS_TRIED) return found;
      }
    }
    return found;
  };
  return (prove) => {
    let work = 0;
    for (const scenario of (scenarios ??= list())) {
      const obstacle = prove(scenario);
      if (obstacle) return obstacle;
      if ((work += layers.length.length + routes.length) > WORK_BEFORE_POLLS && run.shouldStop()) break;
    }
    return undefined;
  };
}

/** A scenario that parts the routers' sites in the plant, less its `unusable` fibers. */
function plantObstacle(
  problem: Problem,
  unusable: readonly number[],
  firstAmongFatal: ScenarioSearch,
): Obstacle | undefined {
  const { layers, threat } = problem;
  const parting = (scenario: Scenario): Obstacle | undefined => {
    const { fibers, routers: failed } = scenarioParts(threat.risks, scenario);
    const routers = strandedRouters(layers, [...fibers, ...unusable], failed);
    if (routers.length === 0) return undefined;
    const parts = { routers, links: linksLeaving(layers, routers), fibers };
    return scenario.length > 0
      ? { reason: 'physical-cut', ...parts, scenario }
      : { reason: 'separate-plant', ...parts };
  };
  const thin = (): Obstacle | undefined => {
    const cut = thinCut(problem, layers.plant, Array.from(layers.routerSite), unusable);
    return cut && parting(cut.edges);
  };
  return parting([]) ?? thin() ?? firstAmongFatal(parting);
}

/** A scenario after which only fibers without wavelengths would join the routers. */
function lackOfUsableFibers(problem: Problem, firstAmongFatal: ScenarioSearch): Obstacle | undefined {
  const { plant } = problem.layers;
  const unusable = unusableFibers(problem.layers);
  const obstacle = unusable.length > 0 ? plantObstacle(problem, unusable, firstAmongFatal) : undefined;
  if (!obstacle) return undefined;
  const parts = partsWithout(plant, [...obstacle.fibers, ...unusable]);
  const cut = new Set(obstacle.fibers);
  const fibers = unusable.filter((fiber) => !cut.has(fiber) && !parts.together(plant.from[fiber], plant.to[fiber]));
  return { ...obstacle, reason: 'wavelengths', fibers };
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

function separateRouters(layers: Layers): Obstacle | undefined {
  const routers = partsAfter(layers, { links: [], routers: [] }).slice(1).flat();
  return routers.length > 0 ? { reason: 'separate-routers', routers, links: [], fibers: [] } : undefined;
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
function thinCut(
  { kernel, threat }: Problem,
  graph: Graph,
  terminals: readonly number[],
  absent: readonly number[] = [],
): EdgeCut | undefined {
  if (!threat.kinds.includes('fibers')) return undefined;
  const costs = new Float64Array(graph.from.length);
  for (const edge of absent) costs[edge] = Infinity;
  const held = kernel.graph(graph, costs);
  // Flows through a hub take quadratic time, and with no bridge in a connected graph they would find nothing.
  const thick = threat.failures === 1 && held.bridges().length === 0 && partsWithout(graph, absent).sets === 1;
  const cut = thick ? undefined : held.minimumCut(terminals, threat.failures + 1);
  held.dispose();
  return cut;
}

function thinLogicalLayer(problem: Problem, routes: Routes): Obstacle | undefined {
  const { layers } = problem;
  const cut = thinCut(problem, layers.logical, range(layers.logical.nodes));
  if (!cut) return undefined;
  const fibers = union(cut.edges.map((link) => routes[link] ?? []));
  return { reason: 'logical-cut', routers: smallerSide(layers, cut.side), links: cut.edges, fibers };
}

/**
 * Whether the scenario is fatal even if every link that can keep clear of it does. The plant must still join all remaining
 * routers. Given `routes`, those that they have in the scenario are also asked whether their limits let them.
 */
function forcedRoutes(problem: Problem, scenario: Scenario, routes?: Routes): Obstacle | undefined {
  const { layers, threat } = problem;
  const { fibers, routers: failed } = scenarioParts(threat.risks, scenario);
  const failedSites = failed.map((router) => layers.routerSite[router]);
  const best = layers.routes.map((route, link) => {
    if (linkSites(layers, link).some((site) => failedSites.includes(site))) return undefined;
    return layers.pinned[link] ? route : [];
  });
  const free = routes
    ? outageOf(routes, threat.risks, scenario).links.filter((link) => best[link] && !layers.pinned[link])
    : [];
  const limits = limitsInTheWay(problem, free, fibers);
  for (const { links } of limits) best[links[0]] = undefined;
  const routers = partsAfter(layers, outageOf(best, threat.risks, scenario))
    .slice(1)
    .flat();
  if (routers.length === 0) return undefined;
  const links = linksLeaving(layers, routers);
  const leaving = new Set(links);
  return {
    reason: 'forced-routes',
    routers,
    links,
    fibers,
    scenario,
    limits: limits.filter((held) => leaving.has(held.links[0])),
  };
}
