import { partsWithout } from '../../base/graph.js';
import { range, sum } from '../../base/lists.js';
import { unfolded } from '../../network/backups.js';
import { linkSites, type Layers, type Routes } from '../../network/layers.js';
import { riskLinks, type Risk } from '../../network/risks.js';
import type { Outage } from '../outage-type.js';
import { joinedPairs, UndoableParts, visitParts } from './parts.js';

/** Pairs of remaining routers that cannot reach each other, in one scenario or summed over several. */
export interface Loss {
  /** All such pairs. */
  total: number;
  /** Those that no fiber path joins, which no link and no route can help. The rest is avoidable. */
  plant: number;
}

export function avoidable({ total, plant }: Loss): number {
  return total - plant;
}

export function pairsAmong(routers: number): number {
  return (routers * (routers - 1)) / 2;
}

/** The plant loss of each outage. */
export function plantLosses(layers: Layers, outages: readonly Pick<Outage, 'fibers' | 'routers'>[]): Float64Array {
  const cuts = outages.map(({ fibers }) => fibers);
  const joined = joinedPairs(layers.plant, { lists: cuts }, layers.routerSite);
  return joined.map((pairs, at) => pairsAmong(layers.logical.nodes - outages[at].routers.length) - pairs);
}

/** The loss of each outage. One call for many costs far less than a call for each. */
export function lossesOf(layers: Layers, outages: readonly Omit<Outage, 'scenario'>[]): Loss[] {
  const { logical } = layers;
  const down = outages.map(({ links }) => links);
  const totals = joinedPairs(logical, { lists: down }).map(
    (pairs, at) => pairsAmong(logical.nodes - outages[at].routers.length) - pairs,
  );
  return withPlantLoss(layers, totals, (at) => outages[at]);
}

/** For each outage, those of its `links` whose ends no fibers join. One call for many costs little more than for one. */
export function partedLinks(layers: Layers, outages: readonly Pick<Outage, 'fibers' | 'links'>[]): Set<number>[] {
  const parts = new UndoableParts(layers.plant.nodes);
  const isParted = (link: number): boolean => {
    const [source, target] = linkSites(layers, link);
    return parts.find(source) !== parts.find(target);
  };
  const parted: Set<number>[] = [];
  visitParts(layers.plant, parts, { lists: outages.map(({ fibers }) => fibers) }, (at) => {
    parted[at] = new Set(outages[at].links.filter(isParted));
  });
  return parted;
}

/** The plant loss of each risk alone. */
export function riskPlantLosses(layers: Layers, risks: readonly Risk[]): Float64Array {
  return plantLosses(layers, risks.map(partsOfRisk));
}

/** The loss of each risk alone. A link without a route counts as down. */
export function riskLosses(given: Layers, working: Routes, risks: readonly Risk[]): Loss[] {
  const { layers, routes } = unfolded(given, working);
  const { logical } = layers;
  const absent = range(routes.length).filter((link) => !routes[link]);
  const totals = joinedPairs(logical, { lists: riskLinks(layers, routes, risks), absent }).map(
    (pairs, at) => pairsAmong(logical.nodes - Number(risks[at].router >= 0)) - pairs,
  );
  return withPlantLoss(layers, totals, (at) => partsOfRisk(risks[at]));
}

/** The loss summed over the single risks: what results call `loss`. */
export function lossOf(layers: Layers, routes: Routes, risks: readonly Risk[]): Loss {
  return totalLoss(riskLosses(layers, routes, risks));
}

export function totalLoss(losses: readonly Loss[]): Loss {
  return { total: sum(losses.map(({ total }) => total)), plant: sum(losses.map(({ plant }) => plant)) };
}

export function partsOfRisk({ fibers, router }: Risk): Pick<Outage, 'fibers' | 'routers'> {
  return { fibers, routers: router < 0 ? [] : [router] };
}

/** Links ride on fibers, so only where there is loss can there be plant loss. */
function withPlantLoss(
  layers: Layers,
  totals: Float64Array,
  outageAt: (at: number) => Pick<Outage, 'fibers' | 'routers'>,
): Loss[] {
  const losses = Array.from(totals, (total) => ({ total, plant: 0 }));
  const fatal = range(totals.length).filter((at) => totals[at] > 0);
  plantLosses(layers, fatal.map(outageAt)).forEach((plant, at) => (losses[fatal[at]].plant = plant));
  return losses;
}

/** Whether every link has a route, other than those whose ends no fibers join. */
export function routesAllItCan(layers: Layers, routes: Routes): boolean {
  if (!routes.includes(undefined)) return true;
  const plant = partsWithout(layers.plant);
  return routes.every((route, link) => route !== undefined || !plant.together(...linkSites(layers, link)));
}

/** Whether some routers have no fiber path between them even when nothing has failed. */
export function plantInPieces(layers: Layers): boolean {
  return plantLosses(layers, [{ fibers: [], routers: [] }])[0] > 0;
}

/** How many single risks are fatal. */
export interface FatalAlone {
  /** Those whose loss is all plant loss. */
  forced: number;
  /** Those with avoidable loss. */
  avoidable: number;
}

export function fatalAmong(losses: readonly Loss[]): FatalAlone {
  const mendable = losses.filter((loss) => avoidable(loss) > 0).length;
  return { forced: losses.filter(({ total }) => total > 0).length - mendable, avoidable: mendable };
}
