import { documentError, formatPath, type DocumentPath } from '../base/errors.js';
import { incidence, type Graph } from '../base/graph.js';
import { didYouMean } from '../base/suggest.js';
import { quote } from '../base/text.js';
import type { Fiber, Link, NetworkDocument } from './document.js';
import { routeFault, type Layers, type Route } from './layers.js';
import { fiberLengths } from './lengths.js';
import { readLimits } from './limits/stated.js';
import { readBackups } from './read-backups.js';

/** Finds the index of a user's id, and explains an id that is not there. */
export class IdIndex {
  readonly ids: readonly string[];
  private readonly positions = new Map<string, number>();

  constructor(
    private readonly noun: string,
    items: readonly { id: string }[],
    private readonly list: DocumentPath,
  ) {
    this.ids = items.map(({ id }) => id);
    this.ids.forEach((id, at) => {
      if (this.positions.set(id, at).size > at) return;
      const first = formatPath([...list, this.ids.indexOf(id)]);
      throw documentError([...list, at, 'id'], `duplicate ${noun} id ${quote(id)}, also at ${first}. Rename one.`);
    });
  }

  find(id: string): number | undefined {
    return this.positions.get(id);
  }

  /** Throws at `path` for an id that `find` did not know. */
  unknown(id: string, path: DocumentPath): never {
    const hint = didYouMean(id, this.ids) || ` Correct it, or add it to ${formatPath(this.list)}.`;
    throw documentError(path, `unknown ${this.noun} ${quote(id)}.${hint}`);
  }

  findAll(ids: readonly string[], path: DocumentPath): number[] {
    return ids.map((id, at) => this.find(id) ?? this.unknown(id, [...path, at]));
  }
}

export interface IndexedDocument {
  layers: Layers;
  sites: IdIndex;
  fibers: IdIndex;
  links: IdIndex;
  groups: IdIndex;
  /** The fibers whose length is an estimate. */
  estimated: readonly number[];
}

/** Checks every reference in a normalized document, and turns it into integers. */
export function indexDocument(document: NetworkDocument): IndexedDocument {
  const { physical, logical = { links: [] }, riskGroups = [] } = document;
  const sites = new IdIndex('site', physical.nodes, ['physical', 'nodes']);
  const fibers = new IdIndex('fiber', physical.links, ['physical', 'links']);
  const links = new IdIndex('link', logical.links, ['logical', 'links']);
  const groups = new IdIndex('risk group', riskGroups, ['riskGroups']);
  const listed = new IdIndex('router', logical.nodes ?? [], ['logical', 'nodes']);
  const plant = edgeSites('physical', physical.links, sites);
  const routers = placeRouters(
    sites.findAll(listed.ids, ['logical', 'nodes']),
    edgeSites('logical', logical.links, sites),
  );
  const groupFibers = riskGroups.map((group, at) => [
    ...new Set(fibers.findAll(group.links, ['riskGroups', at, 'links'])),
  ]);
  let fibersAt: number[][] | undefined;
  // An id that several things have means them all, which errs on the safe side.
  const fibersOf = (id: string): number[] => {
    const [fiber, group, site] = [fibers.find(id), groups.find(id), sites.find(id)];
    return [
      ...(fiber === undefined ? [] : [fiber]),
      ...(group === undefined ? [] : groupFibers[group]),
      ...(site === undefined ? [] : (fibersAt ??= incidence(plant))[site]),
    ];
  };
  const { lengths, estimated } = fiberLengths(physical.nodes, physical.links, plant);
  const layers: Layers = {
    plant,
    length: lengths,
    capacity: column(physical.links, ({ capacity }) => capacity ?? Infinity),
    wavelengths: column(physical.links, ({ wavelengths }) => wavelengths ?? Infinity),
    groups: groupFibers,
    ...routers,
    demand: column(logical.links, ({ demand }) => demand ?? NaN),
    pinned: new Uint8Array(logical.links.map(({ pinned }) => Number(pinned ?? false))),
    routes: logical.links.map(({ route }, at) => route && fibers.findAll(route, ['logical', 'links', at, 'route'])),
    limits: readLimits(logical.links, fibersOf),
  };
  const indexed = { layers, sites, fibers, links, groups, estimated };
  logical.links.forEach((link, at) => checkRoute(indexed, link, at, layers.routes[at]));
  const backups = readBackups(indexed, logical.links);
  return backups ? { ...indexed, layers: { ...layers, backups } } : indexed;
}

function column<Item>(items: readonly Item[], read: (item: Item, at: number) => number): Float64Array {
  const values = new Float64Array(items.length);
  for (let at = 0; at < items.length; at++) values[at] = read(items[at], at);
  return values;
}

function edgeSites(layer: 'physical' | 'logical', edges: readonly (Fiber | Link)[], sites: IdIndex): Graph {
  const from = new Int32Array(edges.length);
  const to = new Int32Array(edges.length);
  edges.forEach(({ id, source, target }, at) => {
    from[at] = sites.find(source) ?? sites.unknown(source, [layer, 'links', at, 'source']);
    to[at] = sites.find(target) ?? sites.unknown(target, [layer, 'links', at, 'target']);
    if (from[at] !== to[at]) return;
    const edge = `${layer === 'physical' ? 'fiber' : 'link'} ${quote(id)}`;
    throw documentError([layer, 'links', at], `${edge} has both ends at ${quote(source)}. Correct one, or remove it.`);
  });
  return { nodes: sites.ids.length, from, to };
}

/** Numbers the routers: those listed first, then the others as their links name them. */
function placeRouters(listed: number[], ends: Graph): Pick<Layers, 'logical' | 'routerSite' | 'siteRouter'> {
  const siteRouter = new Int32Array(ends.nodes).fill(-1);
  const routerSite: number[] = [];
  const routerAt = (site: number): number => {
    if (siteRouter[site] < 0) siteRouter[site] = routerSite.push(site) - 1;
    return siteRouter[site];
  };
  listed.forEach(routerAt);
  const { from, to } = ends;
  for (let link = 0; link < from.length; link++) {
    from[link] = routerAt(from[link]);
    to[link] = routerAt(to[link]);
  }
  return { logical: { nodes: routerSite.length, from, to }, routerSite: new Int32Array(routerSite), siteRouter };
}

function checkRoute({ layers, sites, fibers }: IndexedDocument, link: Link, at: number, route?: Route): void {
  const name = `link ${quote(link.id)}`;
  if (!route) {
    if (link.pinned) throw documentError(['logical', 'links', at], `${name} is pinned but has no route. Give it one.`);
    return;
  }
  const fault = routeFault(layers, at, route);
  if (!fault) return;
  const site = quote(sites.ids[fault.site]);
  const fiber = `fiber ${quote(fibers.ids[route[fault.step]])}`;
  const cause = {
    gap: `${fiber} does not touch ${site}, where the route has arrived`,
    loop: `${fiber} returns to ${site}`,
    short: `it ends at ${site}`,
  }[fault.kind];
  const cure = routeFault(layers, at, route.toReversed())
    ? `List the fibers from ${quote(link.source)} to ${quote(link.target)} in order, or remove the route.`
    : 'It runs from target to source: reverse it.';
  throw documentError(['logical', 'links', at, 'route'], `the route of ${name} is broken: ${cause}. ${cure}`);
}
