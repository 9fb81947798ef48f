import * as v from 'valibot';
import { savedReach, type ChannelCheck } from '../../analysis/channels.js';
import { emptyLists, range, sum, union } from '../../base/lists.js';
import { formatNumber, listOf, plural } from '../../base/text.js';
import { lightpathsOf, type Lightpath } from '../../network/lightpaths.js';
import { namesOf } from '../../network/names.js';
import type { Network } from '../../network/network.js';
import { regeneratorSites } from '../../wavelengths/regenerators.js';
import { markup, table, type Content, type Markup } from '../html.js';

const FIBERS_SHOWN = 10;
const MOST_ROWS = 500;
const STRIP = { width: 320, height: 12, widestCell: 16 };
const HEAD = ['Fiber', 'Channels in use', 'Lightpaths', 'Wavelengths'];

const short = v.object({ fiber: v.string(), wavelengths: v.number(), load: v.number(), needed: v.number() });
const failed = v.object({ used: v.number(), message: v.string(), short: v.optional(v.array(short), []) });

/** The document's channels, checked afresh, and what `assign` found short if it failed. */
export function channelsSection(network: Network, check: ChannelCheck | undefined): Markup | undefined {
  const parts = [shortagePart(network), check && [checkPart(network, check), planPart(network)]];
  return parts.some(Boolean) ? markup`<section id="channels"><h2>Wavelengths</h2>\n${parts}</section>` : undefined;
}

function shortagePart({ document }: Network): Content {
  const parsed = v.safeParse(failed, document.result);
  if (!parsed.success) return undefined;
  const rows = parsed.output.short
    .slice(0, MOST_ROWS)
    .map(({ fiber, wavelengths, load, needed }) => [
      namesOf(document).fiber(fiber),
      ...[wavelengths, load, needed].map(formatNumber),
    ]);
  return markup`<p class="harm">${parsed.output.message}</p>
${rows.length > 0 && table(['Short fiber', 'Has', 'Carries', 'Needs'], rows)}
<p class="note">As found by the run that saved this network.</p>`;
}

function checkPart(network: Network, { valid, used, unassigned, violations }: ChannelCheck): Markup {
  const names = namesOf(network.document);
  const [sites, reach] = [regeneratorSites(network), savedReach(network)];
  const within = reach < Infinity && ` for a reach of ${formatNumber(reach)}`;
  const places = listOf(sites.map(([site, count]) => `${count} at ${names.site(site)}`));
  return markup`<p>The links use <b>${plural(used, 'wavelength')}</b>.
${sites.length > 0 && markup`They have <b>${plural(sum(sites.map(([, count]) => count)), 'regenerator')}</b>${within}: ${places}.`}
${unassigned.length > 0 && `There are no channels yet for ${names.links(unassigned)}.`}</p>
${
  valid
    ? markup`<p class="note">Checked: no channel is twice on a fiber or beyond its wavelengths, and none changes without a regenerator.</p>`
    : markup`<p class="harm">The channels do not hold:</p><ul>${violations.map(({ message }) => markup`<li>${message}.</li>`)}</ul>`
}`;
}

function planPart(network: Network): Markup {
  const { layers, links, fibers } = network;
  const names = namesOf(network.document);
  const lit = lightpathsOf(network).filter(({ route, channels }) => channels?.length === route.length);
  const nameOf = ({ link, role }: Lightpath): string =>
    `${names.link(links.ids[link])}${role === 'backup' ? ', backup' : ''}`;
  const onFiber = emptyLists<{ channel: number; name: string }>(fibers.ids.length);
  for (const one of lit)
    one.channels?.forEach((channel, hop) => onFiber[one.route[hop]].push({ channel, name: nameOf(one) }));
  const highest = union(lit.map(({ channels = [] }) => channels)).at(-1) ?? 1;
  const cell = Math.min(STRIP.widestCell, STRIP.width / Math.max(1, highest));
  const box = (first: number, count: number, fill: string, title: string): Markup =>
    markup`<rect x="${((first - 1) * cell).toFixed(1)}" width="${((count - 0.15) * cell).toFixed(1)}" height="${STRIP.height}" fill="${fill}"><title>${title}</title></rect>`;
  const rows = range(onFiber.length)
    .filter((fiber) => onFiber[fiber].length > 0)
    .sort((a, b) => onFiber[b].length - onFiber[a].length)
    .slice(0, MOST_ROWS)
    .map((fiber): Content[] => {
      const [own, most] = [onFiber[fiber].sort((a, b) => a.channel - b.channel), layers.wavelengths[fiber]];
      const label = own.map(({ channel }) => channel).join(', ');
      const boxes = own.map(({ channel, name }) => box(channel, 1, 'var(--link)', `${channel}: ${name}`));
      const strip = markup`<svg width="${Math.ceil(Math.max(1, highest) * cell)}" height="${STRIP.height}" role="img" aria-label="${label}">${box(1, Math.max(1, Math.min(highest, most)), '#8883', 'free')}${boxes}</svg>`;
      return [names.fiber(fibers.ids[fiber]), strip, own.length, most < Infinity ? formatNumber(most) : 'unlimited'];
    });
  const byLink = lit
    .slice(0, MOST_ROWS)
    .map((one) => [
      nameOf(one),
      one.channels?.filter((channel, hop, all) => channel !== all[hop - 1]).join(', then '),
      one.regenerators.map(names.site).join(', ') || '–',
    ]);
  const rest = rows.slice(FIBERS_SHOWN);
  return markup`${table(HEAD, rows.slice(0, FIBERS_SHOWN), 2)}
<p class="note">The fullest fibers come first. Each strip runs from channel 1 to ${highest}; point at a channel to see its link.</p>
${rest.length > 0 && markup`<details><summary>${plural(rest.length, 'more fiber')}</summary>${table(HEAD, rest, 2)}</details>`}
<details><summary>${byLink.length < lit.length ? `The first ${byLink.length} lightpaths` : 'Channels by link'}</summary>${table(['Link', 'Channel', 'Regenerators'], byLink, 3)}</details>`;
}
