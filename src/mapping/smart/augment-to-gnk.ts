import { CrosslayerError } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';
import { range } from '../../base/lists.js';
import { checkInteger, checkOptionNames } from '../../base/options.js';
import { Run } from '../../base/run.js';
import { currentKernel } from '../../kernel/select.js';
import type { NetworkDocument } from '../../network/document.js';
import { withAddedLinks, withLogicalLayer, type NetworkInput } from '../../network/network.js';
import { threatOf } from '../../network/risks.js';
import { generalAugment, orderToReuse } from './gnk.js';
import { readRouterOrder } from './preconditions.js';
import { Routing } from './routing.js';

/** Options of {@link augmentToGnk}. */
export interface GnkOptions {
  /** The k of G(n,k), one more than the failures to survive. Default 2. */
  connectivity?: number;
  /** All routers, as v1 to vn. Default: an order that reuses links. */
  routerOrder?: readonly string[];
}

/** A network whose IP layer contains G(n,k). */
export interface GnkAugmentation {
  /** A copy of the document, with the new links marked `added`. */
  document: NetworkDocument;
  /** The routers v1 to vn, for the option of that name in `map`. */
  routerOrder: string[];
}

/**
 * AUGMENT and GENERAL-AUGMENT: adds the links that the IP layer lacks to contain G(n,k), in which each router is
 * linked to the next k. It routes nothing.
 *
 * @throws {@link CrosslayerError} `PRECONDITION` if there are not more than k routers.
 * @example
 * ```ts
 * const { document, routerOrder } = augmentToGnk(loadNetwork('examples/backbone.json'));
 * const routed = mapSync(document, { algorithm: 'augment-incidence-smart', routerOrder });
 * ```
 */
export function augmentToGnk(input: NetworkInput, options: GnkOptions = {}): GnkAugmentation {
  checkOptionNames(options, ['connectivity', 'routerOrder']);
  const k = checkInteger('connectivity', options.connectivity ?? 2, 2, LIMITS.failures + 1);
  const network = withLogicalLayer(input);
  const { layers } = network;
  if (layers.logical.nodes <= k) {
    const problem = `G(n,${k}) needs at least ${k + 1} routers, but there are ${layers.logical.nodes}`;
    throw new CrosslayerError('PRECONDITION', `${problem}. Lower connectivity.`);
  }
  const given = options.routerOrder === undefined ? undefined : readRouterOrder(network, options.routerOrder);
  const routing = new Routing({ layers, threat: threatOf(layers), kernel: currentKernel(), run: new Run() }, true);
  const order = given ?? orderToReuse(routing, range(layers.logical.nodes), k);
  generalAugment(routing, order, k);
  routing.dispose();
  const document = withAddedLinks(network, routing.added).toJSON();
  delete document.result;
  return { document, routerOrder: network.routerIds(order) };
}
