import { Frontier, NONE } from '../../base/frontier.js';
import { incidence, otherEnd } from '../../base/graph.js';
import { linkSites, routeLength, type Layers, type Route } from '../../network/layers.js';
import { limitsOf, longestAllowed } from '../../network/limits/stated.js';

/** Fibers in a row, in one direction, with no router or branch between them. A route takes all of them or none. */
export interface Segment {
  /** Sites. */
  readonly from: number;
  readonly to: number;
  readonly fibers: readonly number[];
  readonly length: number;
}

/** The segments that leave each site. */
export function segmentsOf(layers: Layers): Segment[][] {
  const { plant, siteRouter } = layers;
  const fibersAt = incidence(plant);
  const passes = (site: number): boolean => siteRouter[site] < 0 && fibersAt[site].length === 2;
  const deadEnd = (site: number): boolean => siteRouter[site] < 0 && fibersAt[site].length === 1;
  return fibersAt.map((firsts, from) => {
    if (passes(from) || deadEnd(from)) return [];
    return firsts.flatMap((first) => {
      const fibers = [first];
      let to = otherEnd(plant, first, from);
      for (let fiber = first; passes(to); to = otherEnd(plant, fiber, to)) {
        fiber = fibersAt[to][0] === fiber ? fibersAt[to][1] : fibersAt[to][0];
        fibers.push(fiber);
      }
      return to === from || deadEnd(to) ? [] : [{ from, to, fibers, length: routeLength(layers, fibers) }];
    });
  });
}

/** The segments of a link's route. */
export function segmentsAlong(layers: Layers, leaving: readonly Segment[][], link: number, route: Route): Segment[] {
  const along: Segment[] = [];
  let [site] = linkSites(layers, link);
  for (const fiber of route) {
    const segment = along.at(-1)?.fibers.includes(fiber) ? undefined : leaving[site].find((s) => s.fibers[0] === fiber);
    if (!segment) continue;
    along.push(segment);
    site = segment.to;
  }
  return along;
}

/** Those of some segments that a route within the link's own limits can take. */
export function segmentsWithinLimits(
  layers: Layers,
  leaving: readonly Segment[][],
  link: number,
  segments: readonly Segment[],
): readonly Segment[] {
  const limits = limitsOf(layers, link);
  const [avoid, longest] = [new Set(limits.avoid), longestAllowed(limits)];
  const isOpen = ({ fibers }: Segment): boolean => !fibers.some((fiber) => avoid.has(fiber));
  if (longest === Infinity) return avoid.size > 0 ? segments.filter(isOpen) : segments;
  const [fromSource, toTarget] = linkSites(layers, link).map((end) => {
    const frontier = new Frontier(leaving.length);
    frontier.start(end, 0);
    for (let site = frontier.settle(); site !== NONE && frontier.distance[site] <= longest; site = frontier.settle()) {
      for (const { to, length } of leaving[site].filter(isOpen))
        frontier.offer(to, frontier.distance[site] + length, NONE);
    }
    return frontier.distance;
  });
  return segments.filter(
    (segment) => isOpen(segment) && fromSource[segment.from] + segment.length + toTarget[segment.to] <= longest,
  );
}
