// Lin's chapter 4: G(n,k) survives k - 1 failures, and any layer can be augmented to contain it.
import { incidence, otherEnd } from '../../base/graph.js';
import { range } from '../../base/lists.js';
import { DEFAULT_EFFORT } from '../../paths/disjoint-search.js';
import type { Routing } from './routing.js';
import { removalOrder } from './sequences.js';

/** Figs. 4.6 (k = 2) and 4.10. Routers with k links are handled as in INCIDENCE-SMART, and the rest become G(n,k). */
export function augmentIncidenceSmart(routing: Routing, k: number, relaxed: boolean): void {
  const steps = removalOrder(routing.logical(), k);
  const handled = steps.findIndex(({ links }, at) => links.length < k || steps.length - at <= k + 1);
  const rest = steps.slice(handled).map(({ router }) => router);
  for (const { router, links } of steps.slice(0, handled)) {
    // Any k links of one router fit in a k-edge-connected plant, unless a risk group is in the way.
    if (!routing.routeDisjoint(links.slice(0, k))) routing.routeFan(links, k, [router, rest[0]]);
  }
  mapGnk(routing, rest.length > k + 1 ? orderToReuse(routing, rest, k) : rest, k, relaxed);
}

/** Figs. 4.3 and 4.8, after GENERAL-AUGMENT. With `relaxed`, step 3' replaces the mutually disjoint clique. */
export function mapGnk(routing: Routing, order: readonly number[], k: number, relaxed: boolean): void {
  const fans = generalAugment(routing, order, k);
  const cliqueStart = Math.max(0, order.length - k - 1);
  const last = order[order.length - 1];
  for (const at of range(cliqueStart)) routing.routeFan(fans[at], k, [order[at], last]);

  const clique = fans.slice(cliqueStart);
  if (relaxed) return clique.forEach((fan) => routing.routeMost(fan));
  const complete = clique.flat().length === (k * (k + 1)) / 2;
  if (complete && routing.routeDisjoint(clique.flat(), DEFAULT_EFFORT)) return;
  // Theorem 4.5 does not apply. The proof still holds if each router has k disjoint links to later ones.
  const onward = linksOnward(routing, order);
  for (let at = cliqueStart; at < order.length - 1; at++) {
    const links = onward[at].map(({ link }) => link);
    routing.routeFan(links, k, [order[at], last]);
  }
}

/** Figs. 4.4 and 4.9. Each router's links to the next k, of which it adds the missing ones if that is allowed. */
export function generalAugment(routing: Routing, order: readonly number[], k: number): number[][] {
  return linksOnward(routing, order).map((onward, at) =>
    order.slice(at + 1, at + 1 + k).flatMap((next) => {
      const existing = onward.find(({ neighbor }) => neighbor === next);
      if (existing) return [existing.link];
      return routing.augment ? [routing.addLink([order[at], next])] : [];
    }),
  );
}

/** For each router of the order, its links to later ones. */
function linksOnward(routing: Routing, order: readonly number[]): { link: number; neighbor: number }[][] {
  const graph = routing.logical();
  const links = incidence(graph);
  const place = new Int32Array(graph.nodes).fill(-1);
  order.forEach((router, at) => (place[router] = at));
  return order.map((router, at) =>
    links[router]
      .map((link) => ({ link, neighbor: otherEnd(graph, link, router) }))
      .filter(({ neighbor }) => place[neighbor] > at),
  );
}

/** Goes on to the router that is linked to most of the last k, and among those the nearest, for short new links. */
export function orderToReuse(routing: Routing, routers: readonly number[], k: number): number[] {
  const graph = routing.logical();
  const neighbors = incidence(graph).map((links, router) => new Set(links.map((at) => otherEnd(graph, at, router))));
  const order = [routers[0]];
  const left = new Set(routers.slice(1));
  while (left.size > 0 && !routing.problem.run.shouldStop()) {
    const recent = order.slice(-k);
    const reused = (router: number): number => recent.filter((other) => neighbors[router].has(other)).length;
    const near = routing.routersNear(order[order.length - 1]).filter((router) => left.has(router));
    const next = near.reduce((best, router) => (reused(router) > reused(best) ? router : best));
    order.push(next);
    left.delete(next);
  }
  return [...order, ...left];
}
