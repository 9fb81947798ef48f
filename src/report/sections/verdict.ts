import { lossWords } from '../../analysis/loss/wording.js';
import type { FatalScenario } from '../../analysis/outage.js';
import { failureWords } from '../../analysis/wording.js';
import { formatNumber, listOf, named, plural } from '../../base/text.js';
import type { PageData } from '../data.js';
import type { Findings } from '../findings.js';
import { markup, type Markup } from '../html.js';
import type { Loads } from '../loads.js';
import type { SavedConflict } from '../saved.js';
import { backupsPart } from './backups.js';
import { fiberName, scenarioButton } from './buttons.js';
import { lossPart } from './loss.js';

const AT_FAULT_SHOWN = 20;

export interface Headline {
  readonly tone: 'good' | 'bad' | 'open';
  readonly title: string;
  readonly sentence: string;
}

export function headlineOf({
  threat,
  audit,
  unrouted,
  brokenLimits,
  channels,
  conflict,
  plantLimited,
  singles,
}: Findings): Headline {
  const loss = failureWords(threat.failures, threat.kinds);
  if (plantLimited && brokenLimits.length === 0 && (audit ? audit.fatal.length > 0 : singles)) {
    return { tone: 'open', title: 'Plant-limited', sentence: `${loss} parts only routers that no fiber path joins.` };
  }
  if (unrouted.length > 0) {
    const cure = conflict || singles ? '' : ' Run crosslayer map first.';
    const sentence = `there is no route for ${plural(unrouted.length, 'link')}.${cure}`;
    return { tone: 'open', title: 'No verdict', sentence };
  }
  if (!audit) return { tone: 'open', title: 'No verdict', sentence: 'this is a fiber plant with no IP layer.' };
  if (audit.fatal.length > 0)
    return { tone: 'bad', title: 'Not survivable', sentence: `${loss} can split the routers.` };
  if (brokenLimits.length === 0 && channels?.valid === false)
    return {
      tone: 'bad',
      title: 'Not valid',
      sentence: 'the routes would survive, but their channels cannot all be lit.',
    };
  if (brokenLimits.length === 0)
    return { tone: 'good', title: 'Survivable', sentence: `${loss} never splits the routers.` };
  if (brokenLimits.every(({ limit }) => limit === 'wavelengths'))
    return { tone: 'bad', title: 'Overloaded', sentence: 'the routes would survive, but do not fit on the fibers.' };
  const sentence = `the routes would survive, but break ${plural(brokenLimits.length, 'limit')}.`;
  return { tone: 'bad', title: 'Not valid', sentence };
}

export function verdictSection(data: PageData, findings: Findings, loads?: Loads | string): Markup {
  const { audit, brokenLimits, unrouted, conflict } = findings;
  const { tone, title, sentence } = headlineOf(findings);
  const partly = unrouted.length > 0 && unrouted.length < data.links.length;
  const planFails = typeof loads === 'string' || loads?.check.valid === false;
  return markup`<section id="verdict" class="${tone}">
<h2>${title}: ${sentence}</h2>
${lossPart(findings)}
${audit && tally(audit)}
${audit?.fatal.map((scenario) => markup`<p>${example(data, scenario)}</p>`)}
${audit?.fatal.length === 0 && margin(data, audit)}
${partly && markup`<p>The map counts ${named('link', unrouted)} as down.</p>`}
${backupsPart(data, findings.sharedBackups)}
${brokenLimits.length > 0 && limitsPart(brokenLimits)}
${findings.channels?.valid === false && markup`<p class="harm">The saved channels do not hold: <a href="#channels">see why</a>.</p>`}
${planFails && markup`<p class="harm">The saved capacity plan does not hold: <a href="#capacity">see why</a>.</p>`}
${conflict && conflictPart(data, conflict)}
</section>`;
}

function limitsPart(brokenLimits: Findings['brokenLimits']): Markup {
  return markup`<p class="harm">The routes break ${plural(brokenLimits.length, 'limit')}:</p>
<ul id="broken-limits">${brokenLimits.map(({ message }) => markup`<li>${message}.</li>`)}</ul>`;
}

function tally({ fatal, counts }: NonNullable<Findings['audit']>): Markup | undefined {
  const count = counts.find(({ size }) => size === fatal.at(0)?.risks.length);
  // The loss has already told of single failures.
  if (!count || count.size === 1 || count.disconnecting <= fatal.length) return undefined;
  const scenarios = `${formatNumber(count.scenarios)} scenarios of ${count.size} failures`;
  return markup`<p>${formatNumber(count.disconnecting)} of the ${scenarios} are fatal. For example:</p>`;
}

function example(data: PageData, { risks, links, routers, loss }: FatalScenario): Markup {
  const names = routers.slice(0, 5).map((id) => data.sites.find((site) => site.id === id)?.name ?? id);
  const cutOff = `cuts off ${listOf([...names, ...routers.slice(5)], 5)}${loss ? `: ${lossWords(loss)}` : ''}`;
  if (risks.length === 0) return markup`Even with no failure, the lack of links ${cutOff}.`;
  return markup`Losing ${scenarioButton(data, risks)} takes down ${plural(links.length, 'link')} and ${cutOff}.`;
}

function margin(data: PageData, { weakness }: NonNullable<Findings['audit']>): Markup | undefined {
  if (!weakness) return undefined;
  const { witness } = weakness.cut;
  if (!witness) return markup`<p>Nor does any larger number of them.</p>`;
  return markup`<p>A split takes ${witness.risks.length} failures at once. ${example(data, witness)}</p>`;
}

function conflictPart(data: PageData, { message, routers, links, fibers }: SavedConflict): Markup {
  const parts = Object.entries({ router: routers, link: links, fiber: fibers }).filter(([, ids]) => ids.length > 0);
  const sites = new Map(data.sites.map(({ id, name }) => [id, name]));
  const ends = new Map(data.links.map(({ id, from, to }) => [id, `${data.sites[from].name} – ${data.sites[to].name}`]));
  const nameOf = (noun: string, id: string): string =>
    noun === 'router' ? (sites.get(id) ?? id) : noun === 'fiber' ? fiberName(data, id) : `${ends.get(id)} (${id})`;
  const shown = (noun: string, ids: string[]): string[] =>
    ids.map((id, at) => (at < AT_FAULT_SHOWN ? nameOf(noun, id) : id));
  const atFault = parts
    .map(([noun, ids]) => `${noun}${ids.length > 1 ? 's' : ''} ${listOf(shown(noun, ids), AT_FAULT_SHOWN)}`)
    .join('; ');
  return markup`<h3>Why no routes can survive</h3>
<p id="conflict">${message}</p>
<p class="note">As found by the run that saved this network. ${atFault && `At fault: ${atFault}.`}</p>`;
}
