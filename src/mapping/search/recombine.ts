import { sameList, unpack } from '../../base/lists.js';
import { routeLength, type Route } from '../../network/layers.js';
import { auction, mayShorten, randomBidding, type Search } from './auction.js';
import { keepIfNoLonger } from './kicks.js';

/**
 * Makes a rival routing from scratch and keeps the best parts of both. A large network has many regions that hardly
 * affect each other, and no single auction gets them all right. Starts and ends with no rule broken.
 */
export function recombine(search: Search): void {
  const { routing, shortest, random } = search;
  const incumbent = unpack(routing.routes());
  const incumbentLength = routing.length();
  adopt(search, shortest);
  if (!auction(search, randomBidding(random))) return routing.rollBack();
  routing.shorten(false);
  routing.commit();

  // Grafting moves only small parts, so it goes both ways: each routing keeps its own large structure once.
  graft(search, incumbent);
  if (routing.length() < incumbentLength) return;
  const rival = unpack(routing.routes());
  adopt(search, incumbent);
  routing.commit();
  graft(search, rival);
}

/** Replaces the routes that differ. */
export function adopt({ routing }: Search, routes: readonly Route[]): void {
  unpack(routing.routes()).forEach((route, link) => {
    if (!sameList(route, routes[link])) routing.setRoute(link, new Int32Array(routes[link]));
  });
}

/** Takes each route that the donor has shorter, with as many more of the donor's as it needs, where that gains. */
function graft(search: Search, donor: readonly Route[]): void {
  const { routing, layers } = search;
  const own: Route[] = unpack(routing.routes());
  const costOf = (link: number): number => routeLength(layers, donor[link]) - routeLength(layers, own[link]);
  for (const first of routing.detoured()) {
    if (costOf(first) >= 0 || !mayShorten(search)) continue;
    const before = routing.length();
    const taken = new Set<number>();
    for (let next: number | undefined = first; next !== undefined;) {
      taken.add(next);
      routing.setRoute(next, new Int32Array(donor[next]));
      const offenders = routing.broken() > 0 ? Array.from(routing.offenders(0)) : [];
      const untaken = offenders.filter((link) => !taken.has(link) && !sameList(own[link], donor[link]));
      next = untaken.sort((a, b) => costOf(a) - costOf(b)).at(0);
    }
    if (keepIfNoLonger(search, before)) for (const link of taken) own[link] = donor[link];
  }
}
