import { failureWords } from '../analysis/wording.js';
import { sum } from '../base/lists.js';
import { formatNumber, plural } from '../base/text.js';
import { namesOf, type Names } from '../network/names.js';
import type { Network } from '../network/network.js';
import type { RiskName } from '../network/risks.js';
import { withIpLayer } from '../traffic/one-layer.js';
import type { DemandPath, LinkLoad, SimulateOptions, Simulation, TrafficMaintenance } from '../traffic/result.js';
import { table } from './output.js';
import { outOfServiceLines } from './simulate-down.js';

type Shown = Pick<SimulateOptions, 'examples' | 'size'> & { files?: readonly string[] };

/** Names a scenario, and with several matrices the file. */
type Describe = (risks: readonly RiskName[], matrix?: number) => string;

const ROWS_SHOWN = 10;
const SCENARIOS_SHOWN = 5;

export function simulationLines(network: Network, simulation: Simulation, shown: Shown): string[] {
  const names = namesOf(withIpLayer(network).document);
  const { down, demands, worst, note } = simulation;
  const describe: Describe = (risks, matrix) => {
    const words = note ? names.risks(risks).replace(/(?<=^|, | and )fiber /g, 'link ') : names.risks(risks);
    return `${words || 'no failure'}${matrix === undefined ? '' : `, matrix ${matrix + 1}`}`;
  };
  const scenarios = worst.slice(0, shown.examples ?? SCENARIOS_SHOWN).map((one) => {
    const effects = [
      ...(one.lost > 0 ? [`loses ${formatNumber(one.lost)}`] : []),
      ...(one.link ? [`takes link ${names.link(one.link)} to ${share(one.utilization)}`] : []),
      ...(one.overloaded > 0 ? [`overloads ${plural(one.overloaded, 'link')}`] : []),
    ];
    return `  ${describe(one.risks, one.matrix)}: ${effects.join('; ')}`;
  });
  const { files = [] } = shown;
  return [
    ...outOfServiceLines(names, down),
    verdictLine(simulation),
    ...lostLines(simulation, describe),
    shown.size ? sizeLine(simulation) : growthLine(simulation),
    ...linkLines(simulation, names, describe),
    ...(scenarios.length > 0 ? ['The worst scenarios:', ...scenarios] : []),
    ...(demands ? demandLines(demands, names, describe) : []),
    ...(down ? worseLines(simulation, down, names) : []),
    ...matrixLines(simulation, files),
  ];
}

function share(utilization = 0): string {
  return utilization === Infinity ? 'over its capacity of 0' : `${formatNumber(Math.round(1000 * utilization) / 10)}%`;
}

function verdictLine({
  fits,
  failures,
  risks,
  scenarios,
  overloaded,
  lost,
  maxUtilization,
  links,
  note,
}: Simulation): string {
  const words = failureWords(failures, risks);
  const threat = `${note ? words.replace('fiber', 'link') : words} (${plural(scenarios, 'scenario')})`;
  const past = maxUtilization === 1 ? 'past capacity' : `past ${share(maxUtilization)} of capacity`;
  if (fits) {
    const limited = links.some(({ capacity }) => capacity !== undefined);
    return `fits: ${threat} loses no traffic${limited ? ` and takes no link ${past}` : ''}.`;
  }
  const harms = [
    ...(lost.worst > 0 ? ['lose traffic'] : []),
    ...(overloaded.length > 0 ? [`take ${plural(overloaded.length, 'link')} ${past}`] : []),
  ];
  return `does not fit: ${threat} can ${harms.join(' and ')}.`;
}

function lostLines({ lost }: Simulation, describe: Describe): string[] {
  const { total, worst, cause, intact, scenarios, atFailedRouters } = lost;
  const inAll = `${formatNumber(total)} in all, over ${plural(scenarios, 'scenario')}`;
  return [
    ...(intact > 0 ? [`Even with no failure, traffic of ${formatNumber(intact)} has no path.`] : []),
    ...(worst > intact
      ? [`Traffic lost: ${formatNumber(worst)} at worst, with ${describe(cause)} down; ${inAll}.`]
      : []),
    ...(atFailedRouters.worst > 0
      ? [`Not counted as lost: a failed router's own traffic, at worst ${formatNumber(atFailedRouters.worst)}.`]
      : []),
  ];
}

function growthLine({ growth, links }: Simulation): string {
  const unlimited = links.filter(({ capacity }) => capacity === undefined).length;
  if (unlimited === links.length)
    return 'No link has a capacity, so none can be overloaded. --size finds what each needs.';
  const untested = unlimited > 0 ? ` ${plural(unlimited, 'link has', 'links have')} no capacity to test.` : '';
  if (growth === undefined) return `No link with a capacity carries traffic.${untested}`;
  const room =
    growth >= 1
      ? `Traffic can grow by a factor of ${formatNumber(Math.floor(100 * growth) / 100)} before the first overload.`
      : `Traffic would have to shrink to ${share(Math.floor(1000 * growth) / 1000)} of itself to overload no link.`;
  return room + untested;
}

function sizeLine({ links }: Simulation): string {
  return `The links need a capacity of ${formatNumber(sum(links.map(({ capacity = 0 }) => capacity)))} in all.`;
}

function linkLines({ links, overloaded }: Simulation, names: Names, describe: Describe): string[] {
  const isOver = new Set(overloaded);
  const busiest = links.toSorted((a, b) => (b.utilization ?? 0) - (a.utilization ?? 0) || b.peak - a.peak);
  const row = ({ id, capacity, load, peak, utilization }: LinkLoad): string[] => [
    names.link(id),
    capacity === undefined ? '-' : formatNumber(capacity),
    formatNumber(load),
    formatNumber(peak),
    utilization === undefined
      ? '-'
      : `${isOver.has(id) ? 'OVER ' : ''}${utilization < Infinity ? share(utilization) : '-'}`,
  ];
  const header = ['link', 'capacity', 'load', 'peak', 'utilization'];
  return withCauses(header, 'peak when lost', busiest, row, ({ cause, matrix }) => describe(cause, matrix), '--csv');
}

function demandLines(demands: readonly DemandPath[], names: Names, describe: Describe): string[] {
  const longest = demands.toSorted((a, b) => (b.worstLength ?? -1) - (a.worstLength ?? -1));
  const figure = (value?: number): string => (value === undefined ? '-' : formatNumber(value));
  const row = (one: DemandPath): string[] => [
    `${names.site(one.source)} > ${names.site(one.target)}`,
    ...[one.length, one.worstLength, one.worstDelay].map(figure),
  ];
  const header = ['demand', 'length', 'at worst', 'delay (ms)'];
  return withCauses(header, 'worst when lost', longest, row, ({ cause }) => describe(cause), '--demands-csv');
}

/** The first rows of a table whose last column, which is long, is aligned to the left. */
function withCauses<Item>(
  header: string[],
  lastHeader: string,
  items: readonly Item[],
  cells: (item: Item) => string[],
  lastCell: (item: Item) => string,
  flag: string,
): string[] {
  const shown = items.slice(0, ROWS_SHOWN);
  const last = [lastHeader, ...shown.map(lastCell)];
  const more = items.length - shown.length;
  return [
    ...table([header, ...shown.map(cells)], 1).map((line, at) => `${line}  ${last[at]}`),
    ...(more > 0 ? [`  and ${formatNumber(more)} more, which ${flag} FILE lists`] : []),
  ];
}

function worseLines(during: Simulation, { before, worse }: TrafficMaintenance, names: Names): string[] {
  const wasOver = new Set(before.overloaded);
  const newly = during.overloaded.filter((id) => !wasOver.has(id));
  const rows = worse
    .slice(0, ROWS_SHOWN)
    .map((one) => [names.link(one.id), ...[one.before, one.peak].map(formatNumber)]);
  const [lostBefore, lost] = [before.lost.worst, during.lost.worst].map(formatNumber);
  const lines = [
    ...(during.lost.worst > before.lost.worst ? [`  The most traffic lost rises from ${lostBefore} to ${lost}.`] : []),
    ...(during.lost.scenarios > before.lost.scenarios
      ? [
          `  Scenarios that lose traffic rise from ${formatNumber(before.lost.scenarios)} to ${formatNumber(during.lost.scenarios)}.`,
        ]
      : []),
    ...(newly.length > 0 ? [`  Newly overloaded: ${names.links(newly)}.`] : []),
    ...(rows.length > 0 ? table([['link', 'peak before', 'peak now'], ...rows], 1) : []),
    ...(worse.length > rows.length ? [`  and ${formatNumber(worse.length - rows.length)} more`] : []),
  ];
  return lines.length > 0 ? ['What got worse:', ...lines] : ['Nothing got worse.'];
}

/** The files behind the numbers of matrices. */
function matrixLines({ links, worst }: Simulation, files: readonly string[]): string[] {
  const used = new Set([...links, ...worst].map(({ matrix }) => matrix));
  return files.flatMap((file, at) => (used.has(at) ? [`Matrix ${at + 1} is ${file}.`] : []));
}
