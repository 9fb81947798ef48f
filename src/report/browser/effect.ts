import type { Outage } from '../../analysis/outage-type.js';
import { graphOf, partsWithout } from '../../base/graph.js';
import { range, union } from '../../base/lists.js';
import type { PageData, PageDetour, PageEdge } from '../data.js';

/** The outage of the reader's cuts. The page draws sites, not routers, and its `links` are only those with a route. */
export interface PageOutage extends Omit<Outage, 'routers'> {
  readonly failedSites: readonly number[];
  /** The protected links that stay up on their backups. */
  readonly onBackup: readonly number[];
  /** The sites of the routers, or without routes all sites, that are cut off from the largest remaining part. */
  readonly cutOff: readonly number[];
  /** Undefined where there is no plan for these cuts. */
  readonly detours?: readonly PageDetour[];
}

export function hasRoutes({ links }: PageData): boolean {
  return links.some(({ route }) => route);
}

/** As in the verifier, a link without a route is down, and a failed site's router is left out. */
export function effectOf(data: PageData, risks: readonly number[]): PageOutage {
  const fibers = union(risks.map((risk) => data.risks[risk].fibers));
  const failedSites = risks.flatMap((risk) => data.risks[risk].site ?? []);
  const cut = new Set(fibers);
  const isCut = (route?: readonly number[]): boolean => route?.some((at) => cut.has(at)) ?? true;
  const hit = range(data.links.length).filter((link) => isCut(data.links[link].route));
  const down = hit.filter((link) => isCut(data.links[link].backup));
  const onBackup = hit.filter((link) => !isCut(data.links[link].backup));
  const alive = (site: number): boolean => !failedSites.includes(site);
  const cutOff = hasRoutes(data)
    ? outsideLargestPart(data, data.links, down, data.routers.filter(alive))
    : outsideLargestPart(data, data.fibers, fibers, range(data.sites.length).filter(alive));
  const links = down.filter((link) => data.links[link].route);
  return { scenario: risks, fibers, failedSites, onBackup, links, cutOff, detours: data.plan?.detours[fibers.join()] };
}

function outsideLargestPart(data: PageData, edges: PageEdge[], down: number[], sites: number[]): number[] {
  const ends = edges.map(({ from, to }) => [from, to] as const);
  const parts = partsWithout(graphOf(data.sites.length, ends), down);
  const sizes = new Int32Array(data.sites.length);
  for (const site of sites) sizes[parts.find(site)]++;
  const largest = sites
    .map((site) => parts.find(site))
    .reduce((a, b) => (sizes[b] > sizes[a] ? b : a), parts.find(sites[0] ?? 0));
  return sites.filter((site) => parts.find(site) !== largest);
}
