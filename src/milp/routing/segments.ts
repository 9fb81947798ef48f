import { incidence, otherEnd } from '../../base/graph.js';
import { linkSites, routeLength, type Layers, type Route } from '../../network/layers.js';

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
