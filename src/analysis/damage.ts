import { partsWithout } from '../base/graph.js';
import { range } from '../base/lists.js';
import type { Layers, Routes } from '../network/layers.js';
import type { Network } from '../network/network.js';
import { riskName, scenarioParts, type Risk, type RiskName, type Scenario } from '../network/risks.js';

/** What one scenario does to a routing. */
export interface Damage {
  readonly fibers: number[];
  /** The links that are down, with those that have no route. */
  readonly links: number[];
  /** The parts into which the remaining routers fall, largest first. More than one is fatal. */
  readonly parts: number[][];
}

/** A scenario that splits the routers, in the document's ids. */
export interface FatalScenario {
  /** The risks that fail together. */
  risks: RiskName[];
  /** The fibers that are cut. */
  failed: string[];
  /** The links that go down. */
  links: string[];
  /** The routers that are cut off from the largest remaining part. */
  routers: string[];
}

/** The parts into which the routers fall without some links and routers, largest first. */
export function routerParts({ logical }: Layers, links: readonly number[], routers: readonly number[]): number[][] {
  const joined = partsWithout(logical, links);
  const parts = new Map<number, number[]>();
  for (let router = 0; router < logical.nodes; router++) {
    if (routers.includes(router)) continue;
    const part = parts.get(joined.find(router));
    if (part) part.push(router);
    else parts.set(joined.find(router), [router]);
  }
  return [...parts.values()].sort((a, b) => b.length - a.length);
}

/** Works from the definition, and shares no code with the kernels. */
export function damageOf(layers: Layers, routes: Routes, risks: readonly Risk[], scenario: Scenario): Damage {
  const { fibers, routers } = scenarioParts(risks, scenario);
  const cut = new Set(fibers);
  const links = range(routes.length).filter((link) => routes[link]?.some((fiber) => cut.has(fiber)) ?? true);
  return { fibers, links, parts: routerParts(layers, links, routers) };
}

export function describeScenario(
  network: Network,
  routes: Routes,
  risks: readonly Risk[],
  scenario: Scenario,
): FatalScenario {
  const { fibers, links, parts } = damageOf(network.layers, routes, risks, scenario);
  return {
    risks: scenario.map((risk) => riskName(network, risks[risk])),
    failed: network.fiberIds(fibers),
    links: network.linkIds(links),
    routers: network.routerIds(parts.slice(1).flat()),
  };
}
