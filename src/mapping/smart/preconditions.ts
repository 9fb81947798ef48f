import { CrosslayerError } from '../../base/errors.js';
import { range } from '../../base/lists.js';
import { optionError, refuseOption } from '../../base/options.js';
import { didYouMean } from '../../base/suggest.js';
import { named, plural, quote } from '../../base/text.js';
import { UnionFind } from '../../base/union-find.js';
import { namesOf } from '../../network/names.js';
import type { Network } from '../../network/network.js';
import type { Threat } from '../../network/risks.js';
import { askOnce } from '../../paths/structure.js';

const USE_DEFAULT = 'or use the default algorithm';

function unmet(message: string): CrosslayerError {
  return new CrosslayerError('PRECONDITION', message);
}

/** The routers on the smaller side of a cut. */
function fewerRouters(network: Network, inside: (router: number) => boolean): string {
  const routers = range(network.layers.logical.nodes);
  const small = 2 * routers.filter(inside).length <= routers.length;
  return namesOf(network.document).routers(network.routerIds(routers.filter((router) => inside(router) === small)));
}

export function refuseUnhonored(name: string, network: Network, { kinds }: Threat): void {
  if (kinds.includes('sites') || !kinds.includes('fibers')) {
    const problem = `The algorithm ${name} protects against fibers, with or without groups, and cannot honor risks ${kinds.join()}`;
    refuseOption(problem, `Change risks, ${USE_DEFAULT}.`);
  }
  const { pinned } = network.layers;
  const links = network.linkIds(range(pinned.length).filter((link) => pinned[link]));
  if (links.length > 0) {
    throw unmet(
      `The algorithm ${name} cannot honor the pinned route of ${namesOf(network.document).links(links)}. Unpin, ${USE_DEFAULT}.`,
    );
  }
  refuseWavelengths(name, network, pinned.length);
}

/** A limit that has room for every link at once holds by itself. */
export function refuseWavelengths(name: string, network: Network, links: number): void {
  const { wavelengths } = network.layers;
  const tight = network.fiberIds(range(wavelengths.length).filter((fiber) => wavelengths[fiber] < links));
  if (tight.length === 0) return;
  const problem = `The algorithm ${name} cannot honor the wavelength limit of ${namesOf(network.document).fibers(tight)}`;
  throw unmet(`${problem}, which is below the ${plural(links, 'link')}. Remove the limit, ${USE_DEFAULT}.`);
}

/** Only the routers' sites count: a spur of the plant without a router does no harm. */
export function requirePlant(name: string, network: Network, connectivity: number): void {
  const { plant, routerSite } = network.layers;
  const cut = askOnce(plant, (held) => held.minimumCut([...routerSite], connectivity));
  if (!cut) return;
  const side = new Set(cut.side);
  const routers = fewerRouters(network, (router) => side.has(routerSite[router]));
  const weak = weakCut('fiber', network.fiberIds(cut.edges), routers);
  throw unmet(`The algorithm ${name} needs a ${connectivity}-edge-connected plant, but ${weak}. Add fiber there.`);
}

export function requireLayer(who: string, network: Network, connectivity: number, cure = 'Add a link there.'): void {
  const { logical } = network.layers;
  const cut = askOnce(logical, (held) => held.minimumCut(range(logical.nodes), connectivity));
  if (!cut) return;
  const side = new Set(cut.side);
  const routers = fewerRouters(network, (router) => side.has(router));
  const needed = connectivity > 1 ? `${connectivity}-edge-connected` : 'connected';
  throw unmet(
    `${who} needs a ${needed} IP layer, but ${weakCut('link', network.linkIds(cut.edges), routers)}. ${cure}`,
  );
}

function weakCut(noun: string, edges: readonly string[], routers: string): string {
  return `${edges.length > 0 ? `nothing but ${named(noun, edges)}` : `no ${noun}`} joins ${routers} to the other routers`;
}

function readIds(option: string, given: unknown, noun: string, known: readonly string[]): number[] {
  if (!Array.isArray(given)) throw optionError(option, `a list of ${noun} ids`, given);
  const places = new Map<unknown, number>(known.map((id, at) => [id, at]));
  const seen = new Set<number>();
  for (const id of given as unknown[]) {
    const place = places.get(id);
    if (place === undefined) {
      const hint = typeof id === 'string' ? didYouMean(id, known) : 'Give ids as text.';
      refuseOption(`${option}: unknown ${noun} ${quote(id)}`, hint);
    }
    if (seen.has(place)) refuseOption(`${option} names ${quote(id)} twice`, 'Drop one.');
    seen.add(place);
  }
  return [...seen];
}

export function readLinks(network: Network, option: string, given: unknown): number[] {
  return readIds(option, given, 'link', network.links.ids);
}

export function readRouterOrder(network: Network, given: unknown): number[] {
  const routers = network.routerIds(range(network.layers.logical.nodes));
  const order = readIds('routerOrder', given, 'router', routers);
  if (order.length === routers.length) return order;
  const listed = new Set(order);
  const missing = routers.filter((_, router) => !listed.has(router));
  refuseOption(`routerOrder leaves out ${named('router', missing)}`, 'List every router.');
}

/** The branches of the caller's tree, if there is one. */
export function readTree(network: Network, given: unknown): number[] | undefined {
  if (given === undefined) return undefined;
  const { nodes, from, to } = network.layers.logical;
  const branches = readLinks(network, 'tree', given);
  const parts = new UnionFind(nodes);
  const closing = branches.find((link) => !parts.join(from[link], to[link]));
  if (closing !== undefined) {
    throw unmet(`tree is not a spanning tree: link ${network.links.ids[closing]} closes a cycle. Leave it out.`);
  }
  if (parts.sets === 1) return branches;
  const inside = (router: number): boolean => parts.together(0, router);
  const cut = network.linkIds(range(from.length).filter((link) => inside(from[link]) !== inside(to[link])));
  const cure =
    cut.length > 0 ? `Add one of ${namesOf(network.document).links(cut)}.` : 'No link does: add one to the IP layer.';
  throw unmet(
    `tree does not span the routers: no branch joins ${fewerRouters(network, inside)} to the others. ${cure}`,
  );
}
