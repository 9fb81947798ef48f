import type { Budget } from './budget.js';
import type { Claim, Clash, Request, Resources } from './claims.js';
import { HELD_FACTOR } from './negotiation.js';

/** A resource is denied to one request, or else kept for it and so denied to all that may not share it. */
interface Ruling {
  readonly resource: number;
  readonly request: Request;
  readonly kept: boolean;
  readonly earlier?: Ruling;
}

/**
 * Conflict-based search (Sharon, Stern, Felner and Sturtevant): give every request a path, pick a clash, and try both
 * rulings on it. Any disjoint paths obey one of the two, so running out of branches proves that there are none.
 * `prices` only steer: the dearest clash is taken first, as the likeliest to be the true bottleneck.
 */
export function conflictSearch(
  resources: Resources,
  requests: readonly Request[],
  start: readonly Claim[],
  prices: Float64Array,
  budget: Budget,
): readonly Claim[] | 'none' | 'unknown' {
  const open: { claims: readonly Claim[]; ruling?: Ruling }[] = [{ claims: start }];
  const denies = ({ resource, request, kept }: Ruling, other: Request): boolean =>
    kept ? other !== request && !resources.mayShare(resource, request, other) : other === request;

  search: for (let node = open.pop(); node; node = open.pop()) {
    const { ruling } = node;
    const claims = node.claims.filter(
      (claim) => !(ruling && denies(ruling, claim.request) && claim.resources.includes(ruling.resource)),
    );
    const served = new Set(claims.map(({ request }) => request));
    for (const request of requests) {
      if (served.has(request)) continue;
      if (!budget.spend()) return 'unknown';
      const banned: number[] = [];
      for (let rule = ruling; rule; rule = rule.earlier) if (denies(rule, request)) banned.push(rule.resource);
      const claim = resources.cheapest(request, claims, prices, HELD_FACTOR, banned);
      if (!claim) continue search;
      claims.push(claim);
    }
    const clash = dearestClash(resources, claims, prices);
    if (!clash) return claims;
    for (const kept of [true, false]) {
      open.push({ claims, ruling: { resource: clash.resource, request: clash.rival.request, kept, earlier: ruling } });
    }
  }
  return 'none';
}

function dearestClash(resources: Resources, claims: readonly Claim[], prices: Float64Array): Clash | undefined {
  let dearest: Clash | undefined;
  let most = -1;
  for (let at = 1; at < claims.length; at++) {
    for (const clash of resources.clashes(claims[at], claims.slice(0, at))) {
      const price = resources.fibersOf(clash.resource).reduce((least, at) => Math.min(least, prices[at]), Infinity);
      if (price > most) [dearest, most] = [clash, price];
    }
  }
  return dearest;
}
