import { CrosslayerError } from '../base/errors.js';
import { optionError } from '../base/options.js';
import { listOf, quote } from '../base/text.js';
import { Network, networkOf, type NetworkInput } from '../network/network.js';
import { amountFault, isAmount, noRouterFault, type Demand } from '../network/traffic.js';
import { interpret, namesIn } from './attributes.js';
import { readBytes, STANDARD_INPUT } from './bytes.js';
import { matchColumns, type Columns } from './columns.js';
import type { Layer } from './contents.js';
import { readUnlessTable } from './detect.js';
import { endOf } from './edges.js';
import { SITE_FIELDS, TRAFFIC_FIELDS } from './fields.js';
import { checkReadOptions } from './load.js';
import { PlantNames } from './names.js';
import { findUnitColumns } from './quantities.js';
import { rateUnitOf, type RateUnit } from './rate-unit.js';
import { readDemands } from './readers/traffic.js';
import { Source, type ReadOptions } from './source.js';
import { BASE_UNIT, unitFactor } from './units.js';
import { unpack } from './unpack.js';

/** How to read a file of traffic. */
export type TrafficReadOptions = Pick<ReadOptions, 'encoding' | 'decimal' | 'onWarning'>;

const OPTIONS = ['encoding', 'decimal', 'onWarning'];

/**
 * Reads a traffic matrix from a table, a square matrix, JSON, or the demands of an SNDlib or Net2Plan file. Its sites
 * are found among the network's by id or label, and a stated unit is converted to that of the capacities. Only a
 * network that comes straight from {@link loadNetwork} or {@link parseNetwork} knows which that is; else it is Gbps.
 *
 * @throws {@link CrosslayerError} `FILE`, `INVALID_INPUT` or `LIMIT`, naming the file, the place and the cause.
 * @example
 * ```ts
 * const routed = mapSync(loadNetwork('examples/backbone.json'));
 * const traffic = loadTraffic('examples/backbone-traffic.csv', routed);
 * console.log(simulateSync(routed, { traffic }).growth);
 * ```
 */
export function loadTraffic(file: string, network: NetworkInput, options: TrafficReadOptions = {}): Demand[] {
  checkReadOptions(options, OPTIONS);
  if (typeof file !== 'string' || file === '') throw optionError('file', 'the path of a file', file);
  const source = new Source(file === STANDARD_INPUT ? 'standard input' : file, options);
  return buildTraffic(readDemands(unpack(readBytes(file, source), source), source), network, source);
}

/**
 * Like {@link loadTraffic}, for content that is in memory. It never opens a file.
 *
 * @example
 * ```ts
 * const network = parseNetwork('from,to\nOslo,Bergen\n');
 * console.log(parseTraffic('from,to,Gbps\noslo,bergen,40\n', network));
 * ```
 */
export function parseTraffic(
  content: string | Uint8Array,
  network: NetworkInput,
  options: TrafficReadOptions & { fileName?: string } = {},
): Demand[] {
  checkReadOptions(options, [...OPTIONS, 'fileName']);
  if (typeof content !== 'string' && !(content instanceof Uint8Array)) {
    throw optionError('content', 'text or a Uint8Array', content);
  }
  const source = new Source(options.fileName ?? 'traffic', options);
  return buildTraffic(readDemands(unpack(content, source), source), network, source);
}

/** The demands that a network's own SNDlib or Net2Plan file lists, if it has any. The file has had its warnings. */
export function trafficBeside(file: string, network: Network, options: TrafficReadOptions): Demand[] | undefined {
  if (file === STANDARD_INPUT) return undefined;
  const source = new Source(file, { ...options, onWarning: () => {} });
  let demands: Layer | undefined;
  try {
    const content = unpack(readBytes(file, source), source);
    demands = typeof content === 'string' ? readUnlessTable(content, source, 'fibers')?.demands : undefined;
  } catch (error) {
    // A pipe cannot be read twice, and a map may need options that only its first reading had.
    if (!(error instanceof CrosslayerError)) throw error;
  }
  return demands?.edges.length ? buildTraffic(demands, network, source) : undefined;
}

function buildTraffic(layer: Layer, input: NetworkInput, source: Source): Demand[] {
  if (layer.edges.length === 0) throw source.error(undefined, 'it lists no traffic. Check that it is the right file.');
  const network = networkOf(input, { onWarning: source.options.onWarning });
  const { layers, sites, document } = network;
  const names = new PlantNames(document.physical);
  const siteOf = new Map<unknown, string>();
  for (const { place, values } of interpret(layer.nodes ?? [], SITE_FIELDS, source)) {
    const isUsed = layer.edges.some((edge) => edge.values.source === values.id || edge.values.target === values.id);
    if (isUsed) siteOf.set(values.id, names.siteOfNode(values, source, place));
  }
  const [columns, amountName] = columnsOf(layer, source);
  const items = interpret(layer.edges, TRAFFIC_FIELDS, source, layer.table?.localized, columns);
  const theirs = rateUnitOf(input instanceof Network ? input.document : input);
  const factor = factorFor(network, theirs, [...(columns.stated.get(amountName)?.units ?? [])], source);
  return items.flatMap((item): Demand[] => {
    const { place, values } = item;
    const { amount } = values;
    if (amount === undefined) throw source.error(place, `${quote(amountName)} is empty. Write the amount, or 0.`);
    if (!isAmount(amount)) throw source.error(place, amountFault(amount));
    if (amount === 0) return [];
    const [from, to] = (['source', 'target'] as const).map((end) => {
      const name = endOf(item, end, source);
      const site = siteOf.get(name) ?? names.sites.resolve(name, source, place);
      // In a network of one layer, every site is a router.
      if (layers.logical.nodes === 0 || layers.siteRouter[sites.find(site) ?? -1] >= 0) return site;
      throw source.error(place, noRouterFault(name));
    });
    return [{ source: from, target: to, amount: factor === 1 ? amount : Number((amount * factor).toPrecision(12)) }];
  });
}

/** The columns, and the name of the amount's. A lone column beside the ends is the amount, whatever it is called. */
function columnsOf({ edges, table }: Layer, source: Source): [Columns, string] {
  const names = table?.columns.filter(Boolean) ?? namesIn(edges);
  const columns = matchColumns(names, TRAFFIC_FIELDS, 'links', source);
  const others = names.filter((name) => !columns.keys.has(name));
  const named = [...columns.keys].find(([, key]) => key === 'amount')?.[0];
  const amount = named ?? (others.length === 1 ? others[0] : undefined);
  const found = `It has ${listOf(names.map(quote), 12)}.`;
  if (amount === undefined)
    throw source.error(table?.place, `no column is the amount of traffic. ${found} Call one "amount".`);
  columns.keys.set(amount, 'amount');
  findUnitColumns(edges, names, TRAFFIC_FIELDS, columns);
  const unused = others.filter(
    (name) => name !== amount && !columns.helpers.has(name) && !/^(?:id|name|label)$/i.test(name),
  );
  if (table && unused.length > 0) {
    const cure = 'Rows for one pair add up, so give each time of day a file of its own.';
    source.warn(
      table.place,
      `the amount is read from ${quote(amount)}, and ${listOf(unused.map(quote))} not at all. ${cure}`,
    );
  }
  return [columns, amount];
}

/** What brings the amounts to the unit of the capacities. Those with `stated` units are in Gbps by now. */
function factorFor(
  { document }: Network,
  theirs: RateUnit | undefined,
  stated: readonly string[],
  source: Source,
): number {
  if (!theirs) {
    const edges = document.logical?.links ?? document.physical.links;
    const limited = edges.some(({ capacity, demand }) => (capacity ?? demand) !== undefined);
    if (limited && stated.some((unit) => unit !== BASE_UNIT.rate)) {
      const problem =
        'the traffic is converted to Gbps, and the capacities, which state no unit, are taken to be in Gbps too';
      source.warn(undefined, `${problem}. If they are not, convert them.`);
    } else if (limited && document.logical && (source.rateUnit ?? BASE_UNIT.rate) !== BASE_UNIT.rate) {
      const problem = `the traffic is in ${source.rateUnit}, and the capacities, which state no unit, are taken to be so too`;
      source.warn(undefined, `${problem}. If they are not, convert them.`);
    }
    return 1;
  }
  const own = stated.length > 0 ? BASE_UNIT.rate : source.rateUnit;
  if (own === undefined && theirs.given !== theirs.now) {
    source.warn(undefined, `the traffic has no unit, so it is taken to be in ${theirs.given}, like the capacities.`);
  }
  return unitFactor('rate', own ?? theirs.given) / unitFactor('rate', theirs.now);
}
