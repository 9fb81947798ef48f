import type { Outage } from '../../analysis/outage.js';
import { linkSites, type Layers } from '../../network/layers.js';
import { scenarioParts, type Risk, type Scenario } from '../../network/risks.js';
import type { Usage } from './usage.js';

/** A fiber or a site. Whether a route meets one is linear in the route's use of fibers, which is not so for a group. */
export interface Spot {
  readonly fibers: readonly number[];
  /** -1 for a fiber. */
  readonly site: number;
}

/** An outage in a model, where the links that it takes down depend on the variables. */
export interface ModeledOutage extends Omit<Outage, 'links'> {
  readonly name: string;
  readonly spots: readonly Spot[];
}

export function modeledOutage(risks: readonly Risk[], scenario: Scenario): ModeledOutage {
  const members = scenario.map((risk) => risks[risk]);
  return {
    name: members.map(({ kind, index }) => `${kind}${index}`).join('_') || 'intact',
    scenario,
    spots: members.flatMap(({ kind, index, fibers }) =>
      kind === 'site' ? [{ fibers, site: index }] : fibers.map((fiber) => ({ fibers: [fiber], site: -1 })),
    ),
    ...scenarioParts(risks, scenario),
  };
}

/** What each of a spot's fibers counts toward a link's meeting it: a route through a site uses two of its fibers. */
export function weightAt(layers: Layers, { site }: Spot, link: number): number {
  return site < 0 || linkSites(layers, link).includes(site) ? 1 : 0.5;
}

/** For each link that the outage meets, the spot that takes the most of it, and how much. */
export function hitsOf(layers: Layers, { spots }: ModeledOutage, { riders }: Usage): Map<number, [Spot, number]> {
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
