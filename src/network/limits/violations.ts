// Which limits a routing breaks. It works from the definitions, and shares no code with the searches or the models.
import { range, sameList, union } from '../../base/lists.js';
import { linksBehind, unfolded } from '../backups.js';
import {
  fiberLinks,
  linkSites,
  routeLength,
  type Layers,
  type LinkLimits,
  type Route,
  type Routes,
} from '../layers.js';
import { fiberRisks, type Risk } from '../risks.js';
import { diverseSets, exceeds, hasLinkLimits, limitsOf } from './stated.js';

/** A limit on routes, by the key or the option that states it. */
export type LimitKind = 'wavelengths' | 'maxLength' | 'maxStretch' | 'avoid' | 'diverse';

/** One limit, and how routes break it. */
export interface Violation {
  readonly limit: LimitKind;
  readonly links: readonly number[];
  /** The fiber that is overloaded, those that were to be avoided, or those at the shared risks. */
  readonly fibers: readonly number[];
  /** The wavelengths or the length that the limit allows, and what the routes need. */
  readonly allowed?: number;
  readonly needed?: number;
  /** The risks that diverse links share. */
  readonly risks?: readonly number[];
  /** Whether it is the link's backup that is too long or takes what it must avoid. */
  readonly backup?: boolean;
}

/** Diversity depends on what can fail. A `Problem` is one of these. */
export interface LimitedLayers {
  readonly layers: Layers;
  readonly threat: { readonly risks: readonly Risk[] };
}

/** Every limit that the routes and the layers' backups break. A link without a route breaks none. */
export function violationsOf({ layers, threat }: LimitedLayers, routes: Routes): Violation[] {
  const both = unfolded(layers, routes);
  const overloaded = overloadedFibers(layers, both.routes);
  const riders = overloaded.length > 0 ? fiberLinks(layers, both.routes) : [];
  const overloads = overloaded.map((fiber): Violation => {
    const [links, needed] = [linksBehind(both, riders[fiber]), riders[fiber].length];
    return { limit: 'wavelengths', links, fibers: [fiber], allowed: layers.wavelengths[fiber], needed };
  });
  if (!hasLinkLimits(layers)) return overloads;
  return [
    ...overloads,
    ...routes.flatMap((route, link) => (route ? ownViolations(layers, link, route) : [])),
    ...both.twinned.flatMap((link, at) =>
      ownViolations(both.layers, routes.length + at, layers.backups?.[link] ?? []).map((violation) => {
        return { ...violation, links: [link], backup: true };
      }),
    ),
    ...diverseSets(layers).flatMap((links) => sharing({ layers, threat }, links, routes)),
  ];
}

export function withinLimits(problem: LimitedLayers, routes: Routes): boolean {
  return violationsOf(problem, routes).length === 0;
}

/** The limits that one route breaks whatever the other links do. */
export function ownViolations(layers: Layers, link: number, route: Route): Violation[] {
  const { maxLength, stretchLength, mayStay, avoid } = limitsOf(layers, link);
  const needed = routeLength(layers, route);
  const found: Violation[] = [];
  const tooLong = (limit: LimitKind, allowed: number): void => {
    if (exceeds(needed, allowed)) found.push({ limit, links: [link], fibers: [], allowed, needed });
  };
  tooLong('maxLength', maxLength);
  if (!mayStay || !sameList(mayStay, route)) tooLong('maxStretch', stretchLength);
  const fibers = avoid.length > 0 ? route.filter((fiber) => avoid.includes(fiber)) : [];
  if (fibers.length > 0) found.push({ limit: 'avoid', links: [link], fibers });
  return found;
}

/** The fibers that carry more links than they have wavelengths. */
export function overloadedFibers({ wavelengths }: Layers, routes: Routes): number[] {
  const load = new Map<number, number>();
  for (const route of routes) {
    for (const fiber of route ?? []) if (wavelengths[fiber] < Infinity) load.set(fiber, (load.get(fiber) ?? 0) + 1);
  }
  return [...load.keys()].filter((fiber) => (load.get(fiber) ?? 0) > wavelengths[fiber]).sort((a, b) => a - b);
}

/** The risks that take a route down and count against diversity: all but the link's own end sites. */
export function risksMet({ layers, threat: { risks } }: LimitedLayers, link: number, route: Route): number[] {
  const risksOf = fiberRisks(layers, risks);
  return union(route.map((fiber) => risksOf[fiber])).filter((risk) => !isOwnEnd(layers, link, risks[risk]));
}

export function isOwnEnd(layers: Layers, link: number, { kind, index }: Risk): boolean {
  return kind === 'site' && linkSites(layers, link).includes(index);
}

function sharing(problem: LimitedLayers, set: readonly number[], routes: Routes): Violation[] {
  const fibersOf = (link: number): Route => [...(routes[link] ?? []), ...(problem.layers.backups?.[link] ?? [])];
  const meeting = new Map<number, number[]>();
  for (const link of set) {
    for (const risk of risksMet(problem, link, fibersOf(link))) {
      if (!meeting.get(risk)?.push(link)) meeting.set(risk, [link]);
    }
  }
  const shared = [...meeting].filter(([, links]) => links.length > 1);
  if (shared.length === 0) return [];
  const [risks, links] = [union(shared.map(([risk]) => [risk])), union(shared.map(([, met]) => met))];
  const used = new Set(links.flatMap(fibersOf));
  const fibers = union(risks.map((risk) => problem.threat.risks[risk].fibers)).filter((fiber) => used.has(fiber));
  return [{ limit: 'diverse', links, fibers, risks }];
}

/** The layers with no limit at all. */
export function withoutLimits(layers: Layers): Layers {
  const limits = { links: [], maxLength: Infinity, maxStretch: Infinity };
  return { ...layers, wavelengths: layers.wavelengths.map(() => Infinity), limits };
}

/** The layers without the limits that these violations name. A limit on length becomes `length`. */
export function lifting(layers: Layers, violations: readonly Violation[], length = Infinity): Layers {
  const wavelengths = layers.wavelengths.slice();
  const links = range(hasLinkLimits(layers) ? layers.routes.length : 0).map((link) => limitsOf(layers, link));
  for (const { limit, links: named, fibers } of violations) {
    if (limit === 'wavelengths') wavelengths[fibers[0]] = Infinity;
    else for (const link of named) links[link] = { ...links[link], ...lifted(limit, length) };
  }
  return { ...layers, wavelengths, limits: { ...layers.limits, links } };
}

function lifted(limit: Exclude<LimitKind, 'wavelengths'>, length: number): Partial<LinkLimits> {
  return {
    maxLength: { maxLength: length },
    maxStretch: { stretchLength: length },
    avoid: { avoid: [] },
    diverse: { diverse: undefined },
  }[limit];
}
