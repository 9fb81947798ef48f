import type { Problem } from '../../analysis/problem.js';
import { pack, range } from '../../base/lists.js';
import { DIVERSITY, SCENARIO, type KernelRouting, type RoutingProblem, type Rules } from '../../kernel/routing.js';
import { routeLength, type Layers, type Route } from '../../network/layers.js';
import { diverseSets, hasLinkLimits, limitsOf, longestAllowed, scarceFibers } from '../../network/limits/stated.js';
import { riskLinks, scenarioParts, type Risk, type Scenario } from '../../network/risks.js';
import { cutSignatures } from './signatures.js';

/** A routing on the kernel's side that starts from `routes` and obeys the single failures and all limits. */
export function openRouting(
  { layers, threat, kernel }: Problem,
  routes: readonly Route[],
  shortest: readonly Route[],
): KernelRouting {
  const { plant, length, logical, routerSite, pinned, wavelengths } = layers;
  const few = logical.from.length - logical.nodes < 64;
  const mostDown = few ? 64 : riskLinks(layers, routes, threat.risks).reduce((most, l) => Math.max(most, l.length), 0);
  const routing = kernel.routing({
    plant,
    length,
    sources: logical.from.map((router) => routerSite[router]),
    targets: logical.to.map((router) => routerSite[router]),
    shortest: new Float64Array(shortest.map((route) => routeLength(layers, route))),
    pinned,
    routes: pack(routes),
    // Detours add to the loads.
    ...cutSignatures(logical, 2 * mostDown * threat.failures),
    ...(hasLinkLimits(layers) && { limits: kernelLimits(layers) }),
  });
  const { risks } = threat;
  const limited = scarceFibers(layers);
  const rules = {
    fibers: pack([...risks.map(({ fibers }) => fibers), ...limited.map((fiber) => [fiber])]),
    sites: pack([...risks.map(({ router }) => (router < 0 ? [] : [routerSite[router]])), ...limited.map(() => [])]),
    limits: new Int32Array([...risks.map(() => SCENARIO), ...limited.map((fiber) => wavelengths[fiber])]),
  };
  routing.addRules(rules);
  if (diverseSets(layers).length > 0) {
    routing.addRules({
      fibers: pack(risks.map(({ fibers }) => fibers)),
      sites: pack(risks.map(({ kind, index }) => (kind === 'site' ? [index] : []))),
      limits: new Int32Array(risks.length).fill(DIVERSITY),
    });
  }
  return routing;
}

function kernelLimits(layers: Layers): RoutingProblem['limits'] {
  const limits = range(layers.routes.length).map((link) => limitsOf(layers, link));
  const diverseSet = new Int32Array(limits.length).fill(-1);
  diverseSets(layers).forEach((links, set) => links.forEach((link) => (diverseSet[link] = set)));
  return {
    longest: Float64Array.from(limits, longestAllowed),
    avoid: pack(limits.map(({ avoid }) => avoid)),
    diverseSet,
  };
}

export function scenarioRules({ routerSite }: Layers, risks: readonly Risk[], scenarios: readonly Scenario[]): Rules {
  const parts = scenarios.map((scenario) => scenarioParts(risks, scenario));
  return {
    fibers: pack(parts.map(({ fibers }) => fibers)),
    sites: pack(parts.map(({ routers }) => routers.map((router) => routerSite[router]))),
    limits: new Int32Array(scenarios.length).fill(SCENARIO),
  };
}
