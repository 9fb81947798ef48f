import { range } from '../base/lists.js';
import { checkInteger, checkOptionNames, optionError } from '../base/options.js';
import { Run } from '../base/run.js';
import type { EdgeCut } from '../kernel/graph.js';
import { currentKernel } from '../kernel/select.js';
import type { NetworkInput } from '../network/network.js';
import { streamPrimaryCuts } from './cut-stream.js';
import { viewLayer, type LayerOptions, type LayerView } from './layer.js';
import { askOnce } from './structure.js';

/** Fibers or links whose loss parts some sites or routers from the others. */
export interface Cut {
  /** The ids of the fibers or links that cross the cut. */
  edges: string[];
  /** The ids of the sites or routers on one side of it. */
  side: string[];
}

/** Options of {@link edgeConnectivity}. */
export interface ConnectivityOptions extends LayerOptions {
  /** Count only cuts that part some of these sites or routers from the others. Default: all of the layer's. */
  between?: readonly string[];
}

/** What {@link edgeConnectivity} found. */
export interface Connectivity {
  /** The fewest fibers or links whose loss disconnects: 0 if already apart, Infinity if there is nothing to part. */
  connectivity: number;
  /** A cut of that size. Missing where there are fewer than two sites or routers to part. */
  cut?: Cut;
}

/** Options of {@link primaryCuts}. */
export interface PrimaryCutOptions extends LayerOptions {
  /** The most fibers or links in a cut. Default: no bound, and then a mesh has exponentially many cuts. */
  maxSize?: number;
  /** Seconds from the call after which the stream throws `TIME_LIMIT`. Default: none. */
  timeLimit?: number;
}

/**
 * The ids of the fibers, or links, whose loss alone splits their layer, in the document's order.
 *
 * @example
 * ```ts
 * const spurs = findBridges(loadNetwork('examples/backbone.json'));
 * ```
 */
export function findBridges(network: NetworkInput, options: LayerOptions = {}): string[] {
  checkOptionNames(options, ['layer', 'onWarning']);
  const view = viewLayer(network, options);
  return view.edgeIds(askOnce(view.graph, (graph) => graph.bridges()));
}

/**
 * How many fibers, or links, must be lost to split a layer, and a weakest cut.
 *
 * @example
 * ```ts
 * const { connectivity, cut } = edgeConnectivity(loadNetwork('examples/backbone.json'), { layer: 'logical' });
 * console.log(`Losing ${connectivity} links cuts off`, cut?.side);
 * ```
 */
export function edgeConnectivity(network: NetworkInput, options: ConnectivityOptions = {}): Connectivity {
  checkOptionNames(options, ['layer', 'between', 'onWarning']);
  const view = viewLayer(network, options);
  const { between } = options;
  if (between !== undefined && !Array.isArray(between)) throw optionError('between', 'a list of ids', between);
  const terminals = between ? Array.from(between, (id, at) => view.findNode(id, `between[${at}]`)) : undefined;
  const cut = askOnce(view.graph, (graph) => graph.minimumCut(terminals ?? range(view.graph.nodes), Infinity));
  return cut ? { connectivity: cut.edges.length, cut: namedCut(view, cut) } : { connectivity: Infinity };
}

/**
 * Streams each primary cut of a layer once: each cut whose two sides are both connected. Cuts are found as they are
 * read, so you may stop at any point. A layer that is in several parts gives the cuts of each. A cut's `side` is the
 * one without the first site or router of its part.
 *
 * @example
 * ```ts
 * for (const { edges, side } of primaryCuts(loadNetwork('examples/backbone.json'), { maxSize: 2 })) {
 *   console.log(edges, 'cut off', side);
 * }
 * ```
 */
export function primaryCuts(network: NetworkInput, options: PrimaryCutOptions = {}): Generator<Cut, void> {
  checkOptionNames(options, ['layer', 'maxSize', 'timeLimit', 'onWarning']);
  const { maxSize = Infinity, timeLimit } = options;
  if (maxSize !== Infinity) checkInteger('maxSize', maxSize, 1);
  return namedCuts(viewLayer(network, options), maxSize, new Run({ timeLimit }));
}

function* namedCuts(view: LayerView, maxSize: number, run: Run): Generator<Cut, void> {
  const graph = currentKernel().graph(view.graph, view.lengths);
  try {
    for (const cut of streamPrimaryCuts(graph, maxSize, run)) yield namedCut(view, cut);
  } finally {
    graph.dispose();
  }
}

function namedCut(view: LayerView, { edges, side }: EdgeCut): Cut {
  return { edges: view.edgeIds(edges), side: view.nodeIds(side) };
}
