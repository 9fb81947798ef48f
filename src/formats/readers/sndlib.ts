import { plural } from '../../base/text.js';
import type { Contents, Item, Part } from '../contents.js';
import { toNumber } from '../numbers.js';
import type { Source } from '../source.js';
import { unitName } from '../units.js';

/** What both of SNDlib's notations give. A demand may have a `routingUnit` and a `maxPathLength`. */
export interface SndlibNetwork {
  name?: string;
  /** Of capacities and demands, such as MBITPERSEC. */
  unit?: string;
  nodes: Item[];
  links: Item[];
  demands: Item[];
  /** The line of the first admissible path. */
  pathsAt?: number;
}

/** A capacity of 0 is none installed yet, and a demand of 0 is no link. */
export function sndlibContents(network: SndlibNetwork, source: Source, part: Part): Contents {
  const { name, unit = '', nodes, links, pathsAt } = network;
  source.rateUnit = unitName('rate', unit.toLowerCase().replace(/itpersec$/, 'ps'));
  for (const { values } of links) if (Number(values.capacity) === 0) delete values.capacity;
  const bare = links.filter(({ values }) => values.capacity === undefined);
  if (part === 'fibers' && bare.length > 0 && bare.length < links.length) {
    source.warn(
      bare[0].place,
      `no capacity is installed on ${plural(bare.length, 'link')}, read as unlimited while others have a limit. Give each one.`,
    );
  }
  const demands = network.demands.filter(({ values }) => Number(values.demand) !== 0);
  if (part === 'links') {
    const limited = demands.find(({ values }) => toNumber(values.maxPathLength) > 0);
    const cure = 'Use "maxLength" or "avoid" on the links to limit their routes.';
    if (limited) source.warn(limited.place, `limits on a demand's number of hops are not read. ${cure}`);
    if (pathsAt) source.warn(pathsAt, `admissible paths are not read, so a demand may take any. ${cure}`);
  }
  return {
    name,
    graph: { nodes, edges: links, direction: 'unstated' },
    demands: { edges: demands.map((demand) => inTraffic(demand, source)), direction: 'summed' },
  };
}

/** A demand's value counts routing units. */
function inTraffic({ place, values: { id, source: from, target, demand, routingUnit } }: Item, source: Source): Item {
  const unit = toNumber(routingUnit ?? 1);
  const amount = unit === 1 ? demand : Number((unit * toNumber(demand)).toPrecision(15));
  if (unit > 0 && !Number.isNaN(amount)) return { place, values: { id, source: from, target, demand: amount } };
  throw source.error(place, 'the routing unit or the value of this demand is not valid. Write two numbers above 0.');
}
