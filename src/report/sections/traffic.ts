import { failureWords } from '../../analysis/wording.js';
import { range } from '../../base/lists.js';
import { formatNumber, listOf, plural } from '../../base/text.js';
import type { RiskName } from '../../network/risks.js';
import type { Simulation } from '../../traffic/result.js';
import type { PageData } from '../data.js';
import { bar, markup, table, type Content, type Markup } from '../html.js';
import type { TrafficFindings } from '../traffic.js';
import { riskWords } from '../wording.js';
import { scenarioButton } from './buttons.js';

const LINKS_SHOWN = 10;
const HEAD = ['Link', 'Where', 'Peak comes on losing', 'Normal load', 'Peak load', 'Capacity', 'Peak use'];

export function trafficSection(data: PageData, found: TrafficFindings | string): Markup {
  const body =
    typeof found === 'string'
      ? markup`<p class="harm">The traffic was not routed. ${found}</p>`
      : [summary(data, found.simulation), linkTables(data, found.simulation), note(found)];
  return markup`<section id="traffic"><h2>Traffic on the IP links</h2>\n${body}</section>`;
}

function summary(data: PageData, { fits, risks, overloaded, growth, lost }: Simulation): Markup {
  const threat = failureWords(1, risks);
  const verdict = fits
    ? markup`<b>The traffic fits</b> after ${threat}.`
    : markup`<b class="harm">The traffic does not always fit</b> after ${threat}.`;
  const when = lost.cause.length > 0 ? markup`on losing ${scenarioButton(data, lost.cause)}` : 'even with no failure';
  const factor = growth !== undefined && growth >= 1 && formatNumber(Math.floor(100 * growth) / 100);
  return markup`<p>${verdict}
${overloaded.length > 0 && `${plural(overloaded.length, 'link')} can be overloaded.`}
${lost.worst > 0 && markup`At worst <b>${formatNumber(lost.worst)}</b> has no path, ${when}.`}
${factor && markup`Traffic can grow by a factor of <b>${factor}</b> before the first overload.`}</p>`;
}

function linkTables(data: PageData, { links, overloaded }: Simulation): Markup {
  const isOver = new Set(overloaded);
  const busiest = range(links.length).sort(
    (a, b) => (links[b].utilization ?? 0) - (links[a].utilization ?? 0) || links[b].peak - links[a].peak,
  );
  const words = new Map(data.risks.map((risk) => [`${risk.kind} ${risk.id}`, riskWords(data, risk)]));
  // Only the first rows have buttons, to keep the tab stops few.
  const causeOf = (cause: RiskName[], rank: number): Content =>
    rank < LINKS_SHOWN
      ? scenarioButton(data, cause)
      : listOf(cause.map(({ kind, id }) => words.get(`${kind} ${id}`) ?? id));
  const rows = busiest.map((link, rank): Content[] => {
    const { id, load, peak, cause, capacity, utilization } = links[link];
    const { from, to } = data.links[link];
    const use = utilization !== undefined &&
      utilization < Infinity && [`${Math.round(100 * utilization)}%`, bar(utilization)];
    return [
      markup`<b>${id}</b>`,
      `${data.sites[from].name} – ${data.sites[to].name}`,
      cause.length === 0 ? '–' : causeOf(cause, rank),
      formatNumber(load),
      formatNumber(peak),
      capacity === undefined ? 'unlimited' : formatNumber(capacity),
      isOver.has(id) ? markup`<b class="harm">▲ overloaded</b> ${use}` : use || '–',
    ];
  });
  const rest = rows.slice(LINKS_SHOWN);
  return markup`${table(HEAD, rows.slice(0, LINKS_SHOWN), 3)}
${rest.length > 0 && markup`<details><summary>${plural(rest.length, 'more link')}</summary>${table(HEAD, rest, 3)}</details>`}`;
}

function note({ page }: TrafficFindings): Markup {
  const cuts = page
    ? 'Cut fibers on the map to see the loads under any failure.'
    : 'There are too many demands to show loads beside the map: use crosslayer simulate --down.';
  return markup`<p class="note">A load is that of the link's busier direction. ${cuts}</p>`;
}
