// What a scenario costs on every routing.
import { lossesOf, type Loss } from '../../analysis/loss/loss.js';
import { UndoableParts, visitParts } from '../../analysis/loss/parts.js';
import type { Outage } from '../../analysis/outage.js';
import type { Problem } from '../../analysis/problem.js';
import { range, union } from '../../base/lists.js';
import { fiberLinks, linkSites, type Routes } from '../../network/layers.js';
import { scenarioParts, type Scenario } from '../../network/risks.js';

/** An outage with only the links that cannot keep clear of it: those that are pinned there, or whose ends it parts. */
export interface ForcedOutage extends Outage {
  /** No routing has less. */
  readonly loss: Loss;
}

export function singleRisks({ threat }: Problem): Scenario[] {
  return range(threat.risks.length).map((risk) => [risk]);
}

/** `routes` is any routing: the links that a scenario takes down on all are among those that it does on one. */
export function forcedOutages(
  { layers, threat }: Problem,
  routes: Routes,
  scenarios: readonly Scenario[],
): ForcedOutage[] {
  const riders = fiberLinks(layers, routes);
  const unrouted = range(routes.length).filter((link) => !routes[link]);
  const outages = scenarios.map((scenario) => ({
    scenario,
    ...scenarioParts(threat.risks, scenario),
    links: unrouted,
  }));
  const plant = new UndoableParts(layers.plant.nodes);
  const isForced = (link: number): boolean => {
    const [source, target] = linkSites(layers, link);
    return layers.pinned[link] === 1 || plant.find(source) !== plant.find(target);
  };
  visitParts(layers.plant, plant, { lists: outages.map(({ fibers }) => fibers) }, (at) => {
    outages[at].links = union([unrouted, ...outages[at].fibers.map((fiber) => riders[fiber].filter(isForced))]);
  });
  return lossesOf(layers, outages).map((loss, at) => ({ ...outages[at], loss }));
}
