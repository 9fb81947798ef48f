import { documentError } from '../base/errors.js';
import { named } from '../base/text.js';
import type { DocumentInput, Link, NetworkDocument, ResultDocument } from './document.js';
import { indexDocument, type IdIndex } from './index-document.js';
import { isComplete, type Layers, type Route, type RouterPair, type Routes } from './layers.js';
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

  /** @internal Takes ownership of a normalized document. */
  constructor(document: NetworkDocument) {
    this.document = document;
    const indexed = indexDocument(document);
    this.layers = indexed.layers;
    this.sites = indexed.sites;
    this.fibers = indexed.fibers;
    this.links = indexed.links;
    this.groups = indexed.groups;
  }

  /** A copy of the document, with every id filled in. */
  toJSON(): NetworkDocument {
    return deepCopy(this.document);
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
export function createNetwork(document: NetworkInput): Network {
  return document instanceof Network ? document : new Network(normalize(document));
}

/** The network, which must have an IP layer. */
export function withLogicalLayer(input: NetworkInput): Network {
  const network = createNetwork(input);
  if (network.layers.logical.nodes > 0) return network;
  const cure = 'Add "logical": {"links": [...]}, or give a file of links with --logical.';
  throw documentError(['logical'], `the network has no IP layer. ${cure}`);
}

/** The document's routes, which every link must have. */
export function requireRoutes(network: Network): readonly Route[] {
  const { routes } = network.layers;
  if (isComplete(routes)) return routes;
  const missing = routes.flatMap((route, link) => (route ? [] : [link]));
  const links = named('link', network.linkIds(missing));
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

/** A copy of the document with these routes, and with `result` in place of any earlier one. */
export function resultDocument<Result>(network: Network, routes: Routes, result: Result): ResultDocument<Result> {
  const document = deepCopy({ ...network.document, result: undefined });
  const logical = document.logical ?? { links: [] };
  logical.links.forEach((link, at) => {
    const route = routes[at];
    if (route) link.route = network.fiberIds(route);
    else delete link.route;
  });
  return { ...document, logical, result };
}
