import type { Outage } from '../analysis/outage.js';
import { binomial, combinations } from '../base/combinations.js';
import { CrosslayerError } from '../base/errors.js';
import type { Graph } from '../base/graph.js';
import { range, union } from '../base/lists.js';
import { formatNumber } from '../base/text.js';
import type { Layers, Routes } from '../network/layers.js';
import { riskLinks, scenarioParts, type Threat } from '../network/risks.js';

/** 1 for each link of a spanning tree of the routers. */
export type Tree = Uint8Array;

const MOST_SCENARIOS = 500_000;

/** The outage of every scenario of up to `failures` risks. */
export function listOutages(layers: Layers, routes: Routes, { risks, failures }: Threat): Outage[] {
  const sizes = range(failures).map((below) => below + 1);
  const count = sizes.reduce((total, size) => total + binomial(risks.length, size), 0n);
  if (failures > 1 && count > MOST_SCENARIOS) {
    const limit = `a tree set is matched against each, and the limit is ${formatNumber(MOST_SCENARIOS)}`;
    throw new CrosslayerError('LIMIT', `There are ${formatNumber(count)} scenarios; ${limit}. Use verify instead.`);
  }
  const down = riskLinks(layers, routes, risks);
  return sizes
    .flatMap((size) => [...combinations(range(risks.length), size)])
    .map((scenario) => ({ scenario, ...scenarioParts(risks, scenario), links: union(scenario.map((at) => down[at])) }));
}

/** One outage of each effect, largest first, without those that take nothing down. */
export function distinctOutages(outages: readonly Outage[]): Outage[] {
  const byEffect = new Map(outages.map((outage) => [`${outage.links.join()}/${outage.routers.join()}`, outage]));
  return [...byEffect.values()].filter(({ links }) => links.length > 0).sort((a, b) => b.links.length - a.links.length);
}

/**
 * Whether what is left of the tree joins the routers that are left. Each lost link makes one more part, and each failed
 * router is a part of its own, so a tree may lose one link for each failed router and no other.
 */
export function protects(tree: Tree, { links, routers }: Outage): boolean {
  let lost = 0;
  for (const link of links) if ((lost += tree[link]) > routers.length) return false;
  return true;
}

/** Whether the link is down because a router at its end has failed. */
export function endsAtFailedRouter({ from, to }: Graph, { routers }: Outage, link: number): boolean {
  return routers.includes(from[link]) || routers.includes(to[link]);
}
