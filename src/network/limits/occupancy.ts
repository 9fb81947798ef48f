import { sameList, sum } from '../../base/lists.js';
import type { KernelGraph } from '../../kernel/graph.js';
import { linkSites, routeLength, type Layers, type Route, type Routes } from '../layers.js';
import { diverseSets, limitsOf, longestAllowed, scarceFibers } from './stated.js';
import { ownViolations, risksMet, isOwnEnd, type LimitedLayers } from './violations.js';

/** Routes that change one at a time, and where the limits let each link go beside the others. */
export class Occupancy {
  private readonly routes: (Route | undefined)[] = [];
  private readonly load: Int32Array;
  private readonly scarce: readonly number[];
  private readonly diverseSet = new Map<number, readonly number[]>();

  constructor(
    private readonly problem: LimitedLayers,
    routes: Routes = [],
  ) {
    const { layers } = problem;
    this.load = new Int32Array(layers.length.length);
    this.scarce = scarceFibers(layers);
    for (const set of diverseSets(layers)) for (const link of set) this.diverseSet.set(link, set);
    routes.forEach((route, link) => this.setRoute(link, route));
  }

  setRoute(link: number, route: Route | undefined): void {
    for (const fiber of this.routes[link] ?? []) this.load[fiber]--;
    for (const fiber of route ?? []) this.load[fiber]++;
    this.routes[link] = route;
  }

  /** The fibers that the link may not take: full, to be avoided, or at a risk of a link that it must be diverse from. */
  closedTo(link: number): number[] {
    const { layers, threat } = this.problem;
    const taken = [...this.risksOfPartners(link)].map((risk) => threat.risks[risk]);
    return [
      ...this.scarce.filter((fiber) => this.isFull(fiber, link)),
      ...limitsOf(layers, link).avoid,
      ...taken.flatMap((risk) => (isOwnEnd(layers, link, risk) ? [] : risk.fibers)),
    ];
  }

  /** How far the route would break the limits: a count that is 0 only if it breaks none, and adds up to `totalExcess`. */
  excess(link: number, route: Route): number {
    const taken = this.risksOfPartners(link);
    const shared = taken.size > 0 ? risksMet(this.problem, link, route).filter((risk) => taken.has(risk)) : [];
    const full = route.filter((fiber) => this.isFull(fiber, link));
    return full.length + shared.length + ownViolations(this.problem.layers, link, route).length;
  }

  /** A cheap route for the link within all limits. It overwrites the `costs` of the fibers that are closed to it. */
  allowedRoute(plant: KernelGraph, link: number, costs: Float64Array): Route | undefined {
    for (const fiber of this.closedTo(link)) costs[fiber] = Infinity;
    const route = routeWithinLength(plant, this.problem.layers, link, costs);
    return route && this.excess(link, route) === 0 ? route : undefined;
  }

  private isFull(fiber: number, link: number): boolean {
    const limit = this.problem.layers.wavelengths[fiber];
    return this.load[fiber] >= limit && this.load[fiber] - Number(this.routes[link]?.includes(fiber) ?? false) >= limit;
  }

  private risksOfPartners(link: number): Set<number> {
    const partners = this.diverseSet.get(link)?.filter((other) => other !== link) ?? [];
    return new Set(partners.flatMap((other) => risksMet(this.problem, other, this.routes[other] ?? [])));
  }
}

/** How far a routing breaks the limits. Moving one link changes it by the difference in that link's `excess`. */
export function totalExcess(problem: LimitedLayers, routes: readonly Route[]): number {
  const occupancy = new Occupancy(problem);
  let total = 0;
  routes.forEach((route, link) => {
    total += occupancy.excess(link, route);
    occupancy.setRoute(link, route);
  });
  return total;
}

const MOST_REWEIGHINGS = 8;

/**
 * The cheapest route, or if that is too long, a cheap one that is not; undefined only if there is none. It weighs length
 * against cost until no route lies between the two best (Jüttner and others' LARAC).
 */
export function routeWithinLength(
  plant: KernelGraph,
  layers: Layers,
  link: number,
  costs: Float64Array,
): Route | undefined {
  const longest = longestAllowed(limitsOf(layers, link));
  const cheapest = (weights: Float64Array): Route | undefined =>
    plant.shortestPath(...linkSites(layers, link), weights);
  let cheap = cheapest(costs);
  if (!cheap || routeLength(layers, cheap) <= longest) return cheap;
  let short = cheapest(costs.map((cost, fiber) => (cost < Infinity ? layers.length[fiber] : cost)));
  if (!short || routeLength(layers, short) > longest) return undefined;
  const costOf = (route: Route): number => sum(route.map((fiber) => costs[fiber]));
  for (let step = 0; step < MOST_REWEIGHINGS; step++) {
    const weight: number = (costOf(short) - costOf(cheap)) / (routeLength(layers, cheap) - routeLength(layers, short));
    if (!(weight > 0 && weight < Infinity)) break;
    const between: Route | undefined = cheapest(costs.map((cost, fiber) => cost + weight * layers.length[fiber]));
    if (!between || sameList(between, short) || sameList(between, cheap)) break;
    if (routeLength(layers, between) <= longest) short = between;
    else cheap = between;
  }
  return short;
}
