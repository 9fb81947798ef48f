import { partsWithout } from '../base/graph.js';
import { range } from '../base/lists.js';
import type { Layers, Route, Routes } from '../network/layers.js';
import type { Network } from '../network/network.js';
import { riskName, scenarioParts, type Risk, type RiskName, type Scenario } from '../network/risks.js';
import { lossesOf, type Loss } from './loss/loss.js';
import type { Outage } from './outage-type.js';

export type { Outage };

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
  /** The pairs of routers that it parts. Every result has it; it is optional only for objects that you build. */
  loss?: Loss;
}

/** The parts into which the remaining routers fall, largest first. More than one is fatal. */
export function partsAfter({ logical }: Layers, { links, routers }: Pick<Outage, 'links' | 'routers'>): number[][] {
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
export function outageOf(routes: Routes, risks: readonly Risk[], scenario: Scenario, backups: Routes = []): Outage {
  const { fibers, routers } = scenarioParts(risks, scenario);
  const cut = new Set(fibers);
  const isCut = (route?: Route): boolean => route?.some((fiber) => cut.has(fiber)) ?? true;
  const links = range(routes.length).filter((link) => isCut(routes[link]) && isCut(backups[link]));
  return { scenario, fibers, routers, links };
}

export function describeScenario(
  network: Network,
  routes: Routes,
  risks: readonly Risk[],
  scenario: Scenario,
): FatalScenario {
  const outage = outageOf(routes, risks, scenario, network.layers.backups);
  return {
    risks: scenario.map((risk) => riskName(network, risks[risk])),
    failed: network.fiberIds(outage.fibers),
    links: network.linkIds(outage.links),
    routers: network.routerIds(partsAfter(network.layers, outage).slice(1).flat()),
    loss: lossesOf(network.layers, [outage])[0],
  };
}
