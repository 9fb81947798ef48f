import { partsAfter, type Outage } from '../../analysis/outage.js';
import type { Problem } from '../../analysis/problem.js';
import { incidence } from '../../base/graph.js';
import { range, sum, union } from '../../base/lists.js';
import { fiberLinks, type Layers, type RouterPair, type Routes } from '../../network/layers.js';
import { scenarioParts, type Risk, type Scenario } from '../../network/risks.js';
import { fatalScenariosOf } from '../verifier.js';

/** An outage with the parts into which it splits the routers. A new link mends it only by keeping off its fibers. */
export interface FatalOutage extends Outage {
  /** Largest first. */
  readonly parts: readonly (readonly number[])[];
  /** The part of each router, or -1 if it has failed. */
  readonly partOf: Int32Array;
}

const MOST_OUTAGES = 200;

/** As `outageOf`, with one pass over the routes for any number of scenarios. */
export function outagesOn({ layers, threat }: Problem, routes: Routes): (scenario: Scenario) => Outage {
  const riders = fiberLinks(layers, routes);
  const unrouted = range(routes.length).filter((link) => !routes[link]);
  return (scenario) => {
    const { fibers, routers } = scenarioParts(threat.risks, scenario);
    return { scenario, fibers, routers, links: union([unrouted, ...fibers.map((fiber) => riders[fiber])]) };
  };
}

/** Some of the smallest scenarios that the routes do not survive. Undefined if the run was stopped. */
export function fatalOutagesOf(problem: Problem, routes: Routes): FatalOutage[] | undefined {
  const { layers } = problem;
  const outageIn = outagesOn(problem, routes);
  return fatalScenariosOf(problem, routes, MOST_OUTAGES)?.map((scenario) => {
    const outage = outageIn(scenario);
    const parts = partsAfter(layers, outage);
    const partOf = new Int32Array(layers.logical.nodes).fill(-1);
    parts.forEach((routers, part) => routers.forEach((router) => (partOf[router] = part)));
    return { ...outage, parts, partOf };
  });
}

/** The outages that no routing avoids, because they occur even if each link has a fiber to itself. */
export function structuralOutages(problem: Problem): FatalOutage[] | undefined {
  const { layers, threat } = problem;
  const links = range(layers.routes.length);
  const cuts = links.map((link): Risk => ({ kind: 'fiber', index: link, fibers: [link], router: -1 }));
  const losses = incidence(layers.logical).map((own, router): Risk => ({
    kind: 'site',
    index: router,
    fibers: own,
    router,
  }));
  const risks = [...(threat.kinds.includes('fibers') ? cuts : []), ...(threat.kinds.includes('sites') ? losses : [])];
  const ideal = {
    ...problem,
    layers: { ...layers, length: new Float64Array(links.length) },
    threat: { ...threat, risks },
  };
  const siteRisks = threat.risks.filter(({ router }) => router >= 0);
  return fatalOutagesOf(
    ideal,
    links.map((link) => [link]),
  )?.map((outage) => {
    const failed = range(siteRisks.length).filter((at) => outage.partOf[siteRisks[at].router] < 0);
    return { ...outage, fibers: scenarioParts(siteRisks, failed).fibers };
  });
}

export function mends({ partOf }: FatalOutage, [a, b]: RouterPair): boolean {
  return partOf[a] !== partOf[b] && partOf[a] >= 0 && partOf[b] >= 0;
}

/** At least `missing` added links must join these routers to others that have not failed. */
export interface Shortage {
  readonly routers: readonly number[];
  readonly failed: readonly number[];
  readonly missing: number;
}

export function relieves({ routers, failed }: Shortage): (pair: RouterPair) => boolean {
  const inside = new Set(routers);
  return ([a, b]) => inside.has(a) !== inside.has(b) && !failed.includes(a) && !failed.includes(b);
}

/** What the given links lack at each part of some structural outages. */
export function shortagesAt({ layers, threat }: Problem, outages: readonly FatalOutage[]): Shortage[] {
  const given = pairsOf(layers);
  return outages.flatMap(({ parts, routers: failed }) => {
    const needed = 1 + (threat.kinds.includes('fibers') ? threat.failures - failed.length : 0);
    return parts.map((routers) => {
      return { routers, failed, missing: needed - given.filter(relieves({ routers, failed, missing: 0 })).length };
    });
  });
}

/** The routers with so few links that as many cuts take them all. */
export function degreeShortages({ layers, threat }: Problem): Shortage[] {
  if (!threat.kinds.includes('fibers') || layers.logical.nodes < 2) return [];
  return incidence(layers.logical)
    .map((links, router) => ({ routers: [router], failed: [], missing: threat.failures + 1 - links.length }))
    .filter(({ missing }) => missing > 0);
}

/** A link has two ends, so it relieves at most two of any shortages that share no router. */
export function leastToAdd(shortages: readonly Shortage[]): number {
  const taken = new Set<number>();
  const apart = shortages
    .toSorted((a, b) => a.routers.length - b.routers.length)
    .filter(
      ({ routers }) => !routers.some((router) => taken.has(router)) && routers.every((router) => taken.add(router)),
    );
  return Math.ceil(sum(apart.map(({ missing }) => missing)) / 2);
}

function pairsOf({ logical }: Layers): RouterPair[] {
  return Array.from(logical.from, (source, link) => [source, logical.to[link]]);
}
