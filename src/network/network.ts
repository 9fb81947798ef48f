import { documentError } from '../base/errors.js';
import { sameList } from '../base/lists.js';
import { memo } from '../base/memo.js';
import { checkOptionNames } from '../base/options.js';
import { quote } from '../base/text.js';
import { isObject } from '../base/values.js';
import { markWarned, warnerFor, type WarningOptions } from '../base/warnings.js';
import type { DocumentInput, Link, NetworkDocument, ResultDocument } from './document.js';
import { doubtsAbout, type Doubt } from './doubts.js';
import { indexDocument, type IdIndex } from './index-document.js';
import { isComplete, type Layers, type Route, type RouterPair, type Routes } from './layers.js';
import { dropChannels } from './lightpaths.js';
import { namesOf } from './names.js';
import { deepCopy, idMaker, normalize } from './normalize.js';

/** What every function takes: a network from {@link createNetwork}, or a plain document that is then checked. */
export type NetworkInput = Network | DocumentInput;

/** A document that has been checked and indexed. It never changes, so any number of calls may share it. */
export class Network {
  /** @internal Never handed out: `toJSON` copies it. */
  readonly document: NetworkDocument;
  /** @internal */
  readonly layers: Layers;
  /** @internal */
  readonly sites: IdIndex;
  /** @internal */
  readonly fibers: IdIndex;
  /** @internal */
  readonly links: IdIndex;
  /** @internal */
  readonly groups: IdIndex;
  /** @internal */
  readonly doubts: readonly Doubt[];

  /** @internal Takes ownership of a normalized document. */
  constructor(document: NetworkDocument) {
    this.document = document;
    const indexed = indexDocument(document);
    this.layers = indexed.layers;
    this.sites = indexed.sites;
    this.fibers = indexed.fibers;
    this.links = indexed.links;
    this.groups = indexed.groups;
    this.doubts = doubtsAbout(document, indexed);
    markWarned(document, this.warnings);
  }

  /** What the document may not say as it was meant, such as a key that nearly matches one of crosslayer's. */
  get warnings(): string[] {
    return this.doubts.map(({ message }) => message);
  }

  /** A copy of the document, with every id filled in. */
  toJSON(): NetworkDocument {
    return markWarned(deepCopy(this.document), this.warnings);
  }

  /** @internal */
  routerId(router: number): string {
    return this.sites.ids[this.layers.routerSite[router]];
  }

  /** @internal */
  routerIds(routers: Iterable<number>): string[] {
    return [...routers].map((router) => this.routerId(router));
  }

  /** @internal */
  fiberIds(fibers: Iterable<number>): string[] {
    return [...fibers].map((fiber) => this.fibers.ids[fiber]);
  }

  /** @internal */
  linkIds(links: Iterable<number>): string[] {
    return [...links].map((link) => this.links.ids[link]);
  }
}

/**
 * Checks and indexes a document once, for use in many calls. Later changes to the document do not affect the network.
 *
 * @throws {@link CrosslayerError} `INVALID_INPUT`, naming the place and the cause.
 * @example
 * ```ts
 * const network = createNetwork(loadNetwork('examples/backbone.json'));
 * const best = mapSync(network);
 * const shortest = mapSync(network, { algorithm: 'shortest-path' });
 * ```
 */
export function createNetwork(document: NetworkInput): Network;
/** Like the form without options, and gives each warning about the document to `onWarning`. */
// eslint-disable-next-line @typescript-eslint/unified-signatures -- `documents.map(createNetwork)` must compile.
export function createNetwork(document: NetworkInput, options: WarningOptions): Network;
export function createNetwork(document: NetworkInput, options: WarningOptions | number = {}): Network {
  // As a callback of a list's `map`, it is handed an index.
  if (typeof options === 'number') return networkOf(document);
  checkOptionNames(options, ['onWarning']);
  return networkOf(document, options);
}

/** The documents that are checked only once, each with its network from then on. */
const unchanging = memo<object, { network?: Network }>();

/** For a document that nobody will change. Operations still treat it as a plain one, and give its warnings. */
export function checkOnce(document: object): void {
  unchanging.set(document, {});
}

/** An operation's input as a network. Of the operation's options it reads only `onWarning`. */
export function networkOf(input: NetworkInput, options: WarningOptions = {}): Network {
  const warn = warnerFor(input, options);
  if (input instanceof Network) return input;
  const known = (isObject(input) && unchanging.get(input)) || {};
  const network = (known.network ??= new Network(normalize(input)));
  for (const message of network.warnings) warn(message);
  return network;
}

/** The network, which must have an IP layer. */
export function withLogicalLayer(input: NetworkInput, options?: WarningOptions): Network {
  const network = networkOf(input, options);
  if (network.layers.logical.nodes > 0) return network;
  const cure = 'Add "logical": {"links": [...]}, or give a file of links with --logical.';
  throw documentError(['logical'], `the network has no IP layer. ${cure}`);
}

/** The document's routes, which every link must have. */
export function requireRoutes(network: Network): readonly Route[] {
  const { routes } = network.layers;
  if (isComplete(routes)) return routes;
  const missing = routes.flatMap((route, link) => (route ? [] : [link]));
  const links = namesOf(network.document).links(network.linkIds(missing));
  throw documentError(['logical', 'links', missing[0]], `there is no route for ${links}. Run map first.`);
}

/** The network with more links at the end, marked `added`. */
export function withAddedLinks(network: Network, added: readonly RouterPair[]): Network {
  if (added.length === 0) return network;
  const { document } = network;
  const newId = idMaker('added-', new Set(network.links.ids));
  const links = added.map(([source, target]): Link => {
    return { id: newId(1), source: network.routerId(source), target: network.routerId(target), added: true };
  });
  const logical = { ...document.logical, links: [...(document.logical?.links ?? []), ...links] };
  return new Network({ ...document, logical });
}

/** The network with these backups, if any are given. */
export function withBackups(network: Network, backups: Routes | undefined): Network {
  const { document, layers } = network;
  if (!backups || !document.logical) return network;
  const links = document.logical.links.map((link, at): Link => {
    const backup = backups[at];
    if (backup && !layers.backups?.[at] && (link.backup ?? undefined) !== undefined) {
      const problem = `link ${quote(link.id)} needs a backup, but its key "backup" holds something else`;
      throw documentError(['logical', 'links', at, 'backup'], `${problem}. Rename or remove that.`);
    }
    if (!backup) return link;
    const moved = { ...link, backup: network.fiberIds(backup) };
    if (!sameList(backup, layers.backups?.[at] ?? [])) dropChannels(moved, 'backup');
    return moved;
  });
  return new Network({ ...document, logical: { ...document.logical, links } });
}

/** A copy of the document with these routes, and with `result` in place of any earlier one. A link that moves loses its channels. */
export function resultDocument<Result>(
  network: Network,
  routes: Routes,
  result: Result,
  { sharePlant = false } = {},
): ResultDocument<Result> {
  const document = deepCopy({ ...network.document, physical: undefined, result: undefined });
  const physical = sharePlant ? network.document.physical : deepCopy(network.document.physical, 1);
  const logical = document.logical ?? { links: [] };
  logical.links.forEach((link, at) => {
    const route = routes[at];
    if (!sameList(route ?? [], network.layers.routes[at] ?? [])) dropChannels(link, 'route');
    if (route) link.route = network.fiberIds(route);
    else delete link.route;
  });
  return markWarned({ ...document, physical, logical, result }, network.warnings);
}
