import type { Graph } from '../base/graph.js';
import { invert } from '../base/lists.js';

/** Fibers from a link's source to its target. */
export type Route = readonly number[];

/** A route for each link, or undefined where it has none. */
export type Routes = readonly (Route | undefined)[];

/** What one link's route must keep to. Only `limits/` reads it from `Layers`; all else asks there. */
export interface LinkLimits {
  /** Infinity where unlimited. */
  readonly maxLength: number;
  /** The length that the option `maxStretch` allows. */
  readonly stretchLength: number;
  /** A route that `maxStretch` does not apply to. */
  readonly mayStay?: Route;
  /** The fibers to keep off, ascending. */
  readonly avoid: readonly number[];
  /** Links with the same name share no risk, their own end sites aside. */
  readonly diverse?: string;
}

/** The indexed form of a network: integers only, in the order of the document's lists. */
export interface Layers {
  /** Sites and fibers. */
  readonly plant: Graph;
  readonly length: Float64Array;
  /** Infinity where unlimited. */
  readonly capacity: Float64Array;
  /** Infinity where unlimited. */
  readonly wavelengths: Float64Array;
  /** The fibers of each risk group, each once. */
  readonly groups: readonly (readonly number[])[];
  /** Routers and links. */
  readonly logical: Graph;
  /** The site of each router. */
  readonly routerSite: Int32Array;
  /** The router at each site, or -1. */
  readonly siteRouter: Int32Array;
  /** NaN where the document gives none. */
  readonly demand: Float64Array;
  readonly pinned: Uint8Array;
  /** The document's routes. */
  readonly routes: Routes;
  /** The second route of each protected link. Absent if no link has one; searches and models get twins instead. */
  readonly backups?: Routes;
  /** Links past the end of `links`, such as added ones, have only the two limits that are common to all. */
  readonly limits: { readonly links: readonly LinkLimits[]; readonly maxLength: number; readonly maxStretch: number };
}

/** The routers at a new link's source and target. */
export type RouterPair = readonly [number, number];

/** The sites at a link's source and target. */
export function linkSites({ logical, routerSite }: Layers, link: number): [number, number] {
  return [routerSite[logical.from[link]], routerSite[logical.to[link]]];
}

/** The same layers with more links at the end, which have no route and no demand. */
export function withLinks(layers: Layers, added: readonly RouterPair[]): Layers {
  if (added.length === 0) return layers;
  const { nodes, from, to } = layers.logical;
  return {
    ...layers,
    logical: {
      nodes,
      from: Int32Array.from([...from, ...added.map(([source]) => source)]),
      to: Int32Array.from([...to, ...added.map(([, target]) => target)]),
    },
    demand: Float64Array.from([...layers.demand, ...added.map(() => 0)]),
    pinned: Uint8Array.from([...layers.pinned, ...added.map(() => 0)]),
    routes: [...layers.routes, ...added.map(() => undefined)],
  };
}

export function isComplete(routes: Routes): routes is readonly Route[] {
  return !routes.includes(undefined);
}

export function routeLength({ length }: Layers, route: Route): number {
  let total = 0;
  for (const fiber of route) total += length[fiber];
  return total;
}

/** The fibers' lengths as costs for a path that keeps off some of them. */
export function lengthsWithout({ length }: Layers, fibers: readonly number[]): Float64Array {
  const costs = length.slice();
  for (const fiber of fibers) costs[fiber] = Infinity;
  return costs;
}

export function totalLength(layers: Layers, routes: Routes): number {
  let total = 0;
  for (const route of routes) if (route) total += routeLength(layers, route);
  return total;
}

/** The links that ride on each fiber, ascending. */
export function fiberLinks(layers: Layers, routes: Routes): number[][] {
  return invert(routes, layers.length.length);
}

/** Why fibers are not a simple path between a link's ends. `step` is the position in the route. */
export interface RouteFault {
  kind: 'gap' | 'loop' | 'short';
  step: number;
  /** The site that the route had reached. */
  site: number;
}

export function routeFault(layers: Layers, link: number, route: Route): RouteFault | undefined {
  const { from, to } = layers.plant;
  const [source, target] = linkSites(layers, link);
  const visited = new Set([source]);
  let site = source;
  for (let step = 0; step < route.length; step++) {
    const fiber = route[step];
    if (from[fiber] !== site && to[fiber] !== site) return { kind: 'gap', step, site };
    site = from[fiber] === site ? to[fiber] : from[fiber];
    if (visited.has(site)) return { kind: 'loop', step, site };
    visited.add(site);
  }
  return site === target ? undefined : { kind: 'short', step: route.length, site };
}
