import type { Problem } from '../../analysis/problem.js';
import { pack, range } from '../../base/lists.js';
import type { KernelRouting, Rules } from '../../kernel/routing.js';
import { routeLength, type Layers, type Route } from '../../network/layers.js';
import { riskLinks, scenarioParts, type Risk, type Scenario } from '../../network/risks.js';
import { cutSignatures } from './signatures.js';

const SCENARIO = -1;

/** A routing on the kernel's side that starts from `routes` and obeys the single failures and the wavelength limits. */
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
  });
  const { risks } = threat;
  const limited = range(wavelengths.length).filter((fiber) => wavelengths[fiber] < routes.length);
  const rules = {
    fibers: pack([...risks.map(({ fibers }) => fibers), ...limited.map((fiber) => [fiber])]),
    sites: pack([...risks.map(({ router }) => (router < 0 ? [] : [routerSite[router]])), ...limited.map(() => [])]),
    limits: new Int32Array([...risks.map(() => SCENARIO), ...limited.map((fiber) => wavelengths[fiber])]),
  };
  routing.addRules(rules);
  return routing;
}

export function scenarioRules({ routerSite }: Layers, risks: readonly Risk[], scenarios: readonly Scenario[]): Rules {
  const parts = scenarios.map((scenario) => scenarioParts(risks, scenario));
  return {
    fibers: pack(parts.map(({ fibers }) => fibers)),
    sites: pack(parts.map(({ routers }) => routers.map((router) => routerSite[router]))),
    limits: new Int32Array(scenarios.length).fill(SCENARIO),
  };
}
