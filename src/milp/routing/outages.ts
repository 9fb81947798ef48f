import { linkSites, type Layers } from '../../network/layers.js';
import { scenarioParts, type Risk, type Scenario } from '../../network/risks.js';
import type { Usage } from './task.js';

/** A fiber or a site. Whether a route meets one is linear in the route's use of fibers, which is not so for a group. */
export interface Spot {
  readonly fibers: readonly number[];
  /** -1 for a fiber. */
  readonly site: number;
}

/** A scenario, as the models need it. */
export interface Outage {
  readonly name: string;
  readonly scenario: Scenario;
  readonly spots: readonly Spot[];
  /** The routers that fail, and so need not stay connected. */
  readonly routers: readonly number[];
}

export function outageOf(risks: readonly Risk[], scenario: Scenario): Outage {
  const members = scenario.map((risk) => risks[risk]);
  return {
    name: members.map(({ kind, index }) => `${kind}${index}`).join('_') || 'intact',
    scenario,
    spots: members.flatMap(({ kind, index, fibers }) =>
      kind === 'site' ? [{ fibers, site: index }] : fibers.map((fiber) => ({ fibers: [fiber], site: -1 })),
    ),
    routers: scenarioParts(risks, scenario).routers,
  };
}

/** What each of a spot's fibers counts toward a link's meeting it: a route through a site uses two of its fibers. */
export function weightAt(layers: Layers, { site }: Spot, link: number): number {
  return site < 0 || linkSites(layers, link).includes(site) ? 1 : 0.5;
}

/** For each link that the outage meets, the spot that takes the most of it, and how much. */
export function hitsOf(layers: Layers, { spots }: Outage, { riders }: Usage): Map<number, [Spot, number]> {
  const hits = new Map<number, [Spot, number]>();
  for (const spot of spots) {
    const shares = new Map<number, number>();
    for (const fiber of spot.fibers) {
      for (const [link, share] of riders[fiber]) {
        shares.set(link, (shares.get(link) ?? 0) + share * weightAt(layers, spot, link));
      }
    }
    for (const [link, share] of shares) if (share > (hits.get(link)?.[1] ?? 0)) hits.set(link, [spot, share]);
  }
  return hits;
}
