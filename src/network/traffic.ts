// What a document says about traffic. It is checked only here, so that a fault stops only the commands that read it.
import { documentError, type DocumentPath } from '../base/errors.js';
import { sum } from '../base/lists.js';
import { didYouMean } from '../base/suggest.js';
import { quote } from '../base/text.js';
import { isObject } from '../base/values.js';
import { METRIC_RANGE, type Demands } from '../kernel/traffic.js';
import type { Network } from './network.js';
import { A_DEMAND, LARGEST, laterValue } from './schema.js';

/** Traffic from one router to another, one way. A document lists them under `traffic`. */
export interface Demand {
  /** The id of the router where it enters. */
  source: string;
  /** The id of the router where it leaves. */
  target: string;
  /** How much, in the unit of the links' capacities. */
  amount: number;
}

/**
 * The keys of a link that {@link simulateSync} reads.
 *
 * @example
 * ```ts
 * const link: LinkInput & LinkTrafficKeys = { source: 'A', target: 'B', capacity: 100, metric: 10 };
 * ```
 */
export interface LinkTrafficKeys {
  /** The traffic that it can carry in each direction. Default: its `demand`, and without that unlimited. */
  capacity?: number;
  /** Its cost in the routing protocol, above 0 and the same both ways. Default 1. */
  metric?: number;
}

/** Checks a list of demands, which messages place at `path`. */
export function indexDemands(network: Network, list: unknown, path: DocumentPath): Demands {
  if (!Array.isArray(list)) throw documentError(path, `expected a list of demands, but found ${quote(list)}.`);
  const { sites, layers } = network;
  const routers = new Map<unknown, number>(Array.from(layers.routerSite, (site, router) => [sites.ids[site], router]));
  const [source, target] = [new Int32Array(list.length), new Int32Array(list.length)];
  const amount = new Float64Array(list.length);
  for (let at = 0; at < list.length; at++) {
    const demand: unknown = list[at];
    if (!isObject(demand)) throw documentError([...path, at], `expected ${A_DEMAND}, but found ${quote(demand)}.`);
    source[at] = routers.get(demand.source) ?? routerAt(network, demand.source, [...path, at, 'source']);
    target[at] = routers.get(demand.target) ?? routerAt(network, demand.target, [...path, at, 'target']);
    if (!isAmount(demand.amount)) throw documentError([...path, at, 'amount'], amountFault(demand.amount));
    amount[at] = demand.amount;
  }
  return { source, target, amount };
}

export function isAmount(amount: unknown): amount is number {
  return typeof amount === 'number' && amount >= 0 && amount <= LARGEST;
}

export function amountFault(amount: unknown): string {
  if (typeof amount === 'number' && amount < 0) {
    return `the amount ${amount} is negative. For traffic the other way, swap its source and target.`;
  }
  return `expected an amount (a number from 0 to 1e18), but found ${quote(amount)}.`;
}

export function noRouterFault(site: string): string {
  return `site ${quote(site)} has traffic but no router. Give it an IP link, or move its traffic to a router.`;
}

function routerAt({ sites, layers }: Network, id: unknown, path: DocumentPath): number {
  if (typeof id !== 'string' && typeof id !== 'number') {
    throw documentError(path, `expected the id of a router, but found ${quote(id)}.`);
  }
  const site = sites.find(String(id));
  if (site === undefined) throw documentError(path, `unknown router ${quote(id)}.${didYouMean(String(id), sites.ids)}`);
  if (layers.siteRouter[site] < 0) throw documentError(path, noRouterFault(String(id)));
  return layers.siteRouter[site];
}

/** `layer` is where the user wrote the links, for messages. */
export function metricsOf({ document }: Network, layer = 'logical'): Float64Array {
  const links = document.logical?.links ?? [];
  const metrics = new Float64Array(links.map((link) => laterValue('link', link, 'metric') ?? 1));
  const refuse = (test: (metric: number) => boolean, cause: string): void => {
    const at = metrics.findIndex(test);
    if (at < 0) return;
    const problem = `link ${quote(links[at].id)} has the metric ${metrics[at]}, ${cause}`;
    throw documentError([layer, 'links', at, 'metric'], problem);
  };
  refuse((metric) => !(metric > 0), 'but a metric must be above 0, or traffic could go in circles. The default is 1.');
  refuse((metric) => metric > LARGEST, 'but a metric may be at most 1e18.');
  const total = sum(metrics);
  refuse((metric) => total > metric * METRIC_RANGE, `too small to count beside the others' sum of ${total}. Raise it.`);
  return metrics;
}

/** Infinity where a link has neither a capacity nor a demand. */
export function capacitiesOf({ document }: Network): Float64Array {
  const capacities = (document.logical?.links ?? []).map((link, at) => {
    const capacity = laterValue('link', link, 'capacity') ?? link.demand ?? Infinity;
    if (capacity >= 0) return capacity;
    const problem = `link ${quote(link.id)} has the capacity ${capacity}, but a capacity must not be negative.`;
    throw documentError(['logical', 'links', at, 'capacity'], problem);
  });
  return new Float64Array(capacities);
}
