// What each route may do, as the document and the options state it. Wavelengths, the limit on fibers, are in `Layers`.
import { adjacencyOf, type Adjacency } from '../../base/adjacency.js';
import { Frontier, NONE } from '../../base/frontier.js';
import { range, union } from '../../base/lists.js';
import { checkNumber } from '../../base/options.js';
import type { Link } from '../document.js';
import { linkSites, type Layers, type LinkLimits } from '../layers.js';
import { laterValue } from '../schema.js';

/**
 * Limits on a link's route. A link holds them among its other keys; they are apart from {@link LinkInput} because a
 * value of another shape under one of these names is allowed, and stays your own.
 */
export interface LinkLimitKeys {
  /** The route is no longer than this: optical reach, or a promise of latency. */
  maxLength?: number;
  /** The ids of fibers, risk groups or sites that the route keeps off. */
  avoid?: string[];
  /** A name. Links with the same name share no risk, their own end sites aside. */
  diverse?: string;
}

/** Limits on the routes of all links, added ones included. A link's own `maxLength` holds as well. */
export interface LimitOptions {
  /** No route may be longer than this, in the unit of the fibers' lengths. */
  maxLength?: number;
  /** No route that is not pinned may be longer than this many times the shortest path between its ends. At least 1. */
  maxStretch?: number;
}

export const LIMIT_OPTIONS = ['maxLength', 'maxStretch'] as const;

/** Lets a route that is exactly at its limit pass, however its length was summed or rounded in a result. */
const ROUNDING = 1 + 1e-12;

const NO_LIMITS: LinkLimits = { maxLength: Infinity, stretchLength: Infinity, avoid: [] };

/** The document's own limits. `fibersOf` gives the fibers of whatever has an id: a fiber, a group or a site. */
export function readLimits(links: readonly Link[], fibersOf: (id: string) => readonly number[]): Layers['limits'] {
  const own = links.map((link): LinkLimits => {
    const maxLength = laterValue('link', link, 'maxLength');
    const avoid = laterValue('link', link, 'avoid');
    const diverse = laterValue('link', link, 'diverse');
    if (maxLength === undefined && !avoid?.length && diverse === undefined) return NO_LIMITS;
    return {
      maxLength: maxLength ?? Infinity,
      stretchLength: Infinity,
      avoid: union((avoid ?? []).map((id) => fibersOf(String(id)))),
      diverse: diverse === undefined ? undefined : String(diverse),
    };
  });
  return { links: own.every((limits) => limits === NO_LIMITS) ? [] : own, maxLength: Infinity, maxStretch: Infinity };
}

/** The layers under these options. With `oldRoutesMayStay`, the stretch limits only routes that differ from the document's. */
export function withLimits(layers: Layers, options: LimitOptions, oldRoutesMayStay = false): Layers {
  const maxLength = checkNumber('maxLength', options.maxLength ?? Infinity, 0);
  const maxStretch = checkNumber('maxStretch', options.maxStretch ?? Infinity, 1);
  if (maxLength === Infinity && maxStretch === Infinity) return layers;
  const capped = { ...layers, limits: { links: [], maxLength, maxStretch } };
  const links = layers.routes.map((route, link): LinkLimits => {
    const [own, common] = [limitsOf(layers, link), limitsOf(capped, link)];
    return {
      ...own,
      maxLength: Math.min(own.maxLength, maxLength),
      stretchLength: layers.pinned[link] ? Infinity : common.stretchLength,
      mayStay: oldRoutesMayStay ? route : undefined,
    };
  });
  return { ...layers, limits: { links, maxLength, maxStretch } };
}

/** Whether any link has a limit of its own, or would have one if it were added. */
export function hasLinkLimits({ limits }: Layers): boolean {
  return limits.links.length > 0 || limits.maxLength < Infinity || limits.maxStretch < Infinity;
}

/** The links for which the document states a limit. */
export function limitedLinks({ limits }: Layers): number[] {
  return range(limits.links.length).filter((link) => limits.links[link] !== NO_LIMITS);
}

/** The options that were given, as a result records them. */
export function limitOptionsOf({ limits: { maxLength, maxStretch } }: Layers): LimitOptions {
  return { ...(maxLength < Infinity && { maxLength }), ...(maxStretch < Infinity && { maxStretch }) };
}

export function limitsOf(layers: Layers, link: number): LinkLimits {
  if (!hasLinkLimits(layers)) return NO_LIMITS;
  return layers.limits.links[link] ?? limitsBetween(layers, ...linkSites(layers, link));
}

/** The limits of a link that is added between two sites. */
export function limitsBetween(layers: Layers, source: number, target: number): LinkLimits {
  const { maxLength, maxStretch } = layers.limits;
  const stretchLength = maxStretch < Infinity ? maxStretch * distanceBetween(layers, source, target) : Infinity;
  return { ...NO_LIMITS, maxLength, stretchLength };
}

/** The greatest length that a new route may have, with room for rounding. */
export function longestAllowed({ maxLength, stretchLength }: LinkLimits): number {
  return Math.min(maxLength, stretchLength) * ROUNDING;
}

export function exceeds(length: number, limit: number): boolean {
  return length > limit * ROUNDING;
}

/** The links of each `diverse` name that two or more have. */
export function diverseSets({ limits }: Layers): number[][] {
  const sets = new Map<string, number[]>();
  limits.links.forEach(({ diverse }, link) => {
    if (diverse !== undefined && !sets.get(diverse)?.push(link)) sets.set(diverse, [link]);
  });
  return [...sets.values()].filter((links) => links.length > 1);
}

/** The fibers with fewer wavelengths than there are links, which are the only ones that can be overloaded. */
export function scarceFibers({ wavelengths, routes }: Layers): number[] {
  return range(wavelengths.length).filter((fiber) => wavelengths[fiber] < routes.length);
}

/** The fibers that have no wavelength at all, and so carry nothing. */
export function unusableFibers({ wavelengths }: Layers): number[] {
  return range(wavelengths.length).filter((fiber) => wavelengths[fiber] === 0);
}

/**
 * The limits of some links in a smaller copy of the network, followed by `free` links that have none. `fiberOf` gives
 * a fiber's number in the copy, or -1.
 */
export function limitsInCopy(
  layers: Layers,
  links: readonly number[],
  free: number,
  fiberOf: Int32Array,
): Layers['limits'] {
  if (!hasLinkLimits(layers)) return layers.limits;
  const kept = links.map((link): LinkLimits => {
    const limits = limitsOf(layers, link);
    return { ...limits, avoid: limits.avoid.map((fiber) => fiberOf[fiber]).filter((fiber) => fiber >= 0) };
  });
  return { links: [...kept, ...range(free).map(() => NO_LIMITS)], maxLength: Infinity, maxStretch: Infinity };
}

/** Copies of the layers with more links ask about the same ends again and again. */
const knownDistances = new WeakMap<
  Float64Array,
  { plant: Adjacency; frontier: Frontier; pairs: Map<number, number> }
>();

/** The length of the shortest path between two sites, found apart from the kernels, whose routes it is to check. */
function distanceBetween({ plant: graph, length }: Layers, source: number, target: number): number {
  const known = knownDistances.get(length) ?? {
    plant: adjacencyOf(graph),
    frontier: new Frontier(graph.nodes),
    pairs: new Map<number, number>(),
  };
  knownDistances.set(length, known);
  const { plant, frontier, pairs } = known;
  const pair = source * graph.nodes + target;
  const distance = pairs.get(pair);
  if (distance !== undefined) return distance;
  frontier.start(source, 0);
  for (let site = frontier.settle(); site !== target && site !== NONE; site = frontier.settle()) {
    for (let arc = plant.firstArc[site]; arc < plant.firstArc[site + 1]; arc++) {
      frontier.offer(plant.arcHead[arc], frontier.distance[site] + length[plant.arcEdge[arc]], NONE);
    }
  }
  pairs.set(pair, frontier.distance[target]);
  return frontier.distance[target];
}
