import type { Graph } from '../base/graph.js';
import { checkChoice, optionError, refuseOption } from '../base/options.js';
import { didYouMean } from '../base/suggest.js';
import { quote } from '../base/text.js';
import type { WarningOptions } from '../base/warnings.js';
import { networkOf, withLogicalLayer, type Network, type NetworkInput } from '../network/network.js';

/** Which graph a question is about. */
export interface LayerOptions extends WarningOptions {
  /** `'physical'` for sites and fibers, `'logical'` for routers and links. Default `'physical'`. */
  layer?: 'physical' | 'logical';
}

/** One layer as a graph, with the way to and from the user's ids. */
export interface LayerView {
  readonly network: Network;
  readonly graph: Graph;
  /** Fibers have their lengths, and links count 1 each. */
  readonly lengths: Float64Array;
  readonly nodeIds: (nodes: readonly number[]) => string[];
  readonly edgeIds: (edges: readonly number[]) => string[];
  /** `place` names the option that gave the id. */
  readonly findNode: (id: unknown, place: string) => number;
}

export function viewLayer(input: NetworkInput, options: LayerOptions): LayerView {
  const { layer = 'physical' } = options;
  const logical = checkChoice('layer', layer, ['physical', 'logical']) === 'logical';
  const network = logical ? withLogicalLayer(input, options) : networkOf(input, options);
  const { layers, sites } = network;
  const noun = logical ? 'router' : 'site';
  return {
    network,
    graph: logical ? layers.logical : layers.plant,
    lengths: logical ? new Float64Array(layers.logical.from.length).fill(1) : layers.length,
    nodeIds: (nodes) => (logical ? network.routerIds(nodes) : nodes.map((site) => sites.ids[site])),
    edgeIds: (edges) => (logical ? network.linkIds(edges) : network.fiberIds(edges)),
    findNode(id, place) {
      if (typeof id !== 'string') throw optionError(place, `a ${noun}'s id, as text`, id);
      const site = sites.find(id) ?? -1;
      const node = logical && site >= 0 ? layers.siteRouter[site] : site;
      if (node >= 0) return node;
      const hint = site >= 0 ? 'That site has no router.' : didYouMean(id, sites.ids);
      refuseOption(`${place}: unknown ${noun} ${quote(id)}`, hint);
    },
  };
}
