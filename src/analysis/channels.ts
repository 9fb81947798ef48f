// Checks a document's channels from the definitions. It shares no code with what assigns them.
import { formatNumber, plural, quote } from '../base/text.js';
import { isObject } from '../base/values.js';
import { LIGHTPATH_KEYS, lightpathsOf, sitesAlong, type Lightpath } from '../network/lightpaths.js';
import { exceeds } from '../network/limits/stated.js';
import { namesOf } from '../network/names.js';
import type { Network } from '../network/network.js';

/** One way in which channels cannot be lit. */
export interface ChannelViolation {
  /**
   * `length`: not one channel for each fiber. `range`: a channel that the fiber does not have. `clash`: one taken twice.
   * `change`: a change without a regenerator. `regenerator`: one that is not on the way. `reach`: too far without one.
   */
  kind: 'length' | 'range' | 'clash' | 'change' | 'regenerator' | 'reach';
  /** The ids of the links at fault. */
  links: string[];
  /** What is wrong, for a planner. */
  message: string;
}

/** What checking a document's channels found. */
export interface ChannelCheck {
  /** Whether the channels that are there can all be lit. */
  valid: boolean;
  /** How many different channels there are. */
  used: number;
  /** The ids of the links whose route or backup has no channels. That is no violation. */
  unassigned: string[];
  /** The first violations, 20 at most. */
  violations: ChannelViolation[];
}

const MOST_VIOLATIONS = 20;

/** The reach that the document's channels were assigned for. */
export function savedReach({ document: { result } }: Network): number {
  return isObject(result) && 'used' in result && typeof result.reach === 'number' && result.reach > 0
    ? result.reach
    : Infinity;
}

/** Undefined if no lightpath has channels. */
export function checkChannels(network: Network, reach = savedReach(network)): ChannelCheck | undefined {
  const { layers, document } = network;
  if (!document.logical?.links.some((link) => link.channels ?? link.backupChannels)) return undefined;
  const lightpaths = lightpathsOf(network);
  if (!lightpaths.some(({ channels }) => channels)) return undefined;
  const names = namesOf(document);
  const nameOf = ({ link, role }: Lightpath): string =>
    `${role === 'backup' ? 'the backup of ' : ''}link ${names.link(network.links.ids[link])}`;
  const violations: ChannelViolation[] = [];
  const fault = (kind: ChannelViolation['kind'], whose: Lightpath[], problem: string): void => {
    if (violations.length === MOST_VIOLATIONS) return;
    const message = `${whose.map(nameOf).join(' and ')} ${problem}`;
    violations.push({ kind, links: network.linkIds(new Set(whose.map(({ link }) => link))), message });
  };
  const holders = new Map<string, Lightpath>();
  for (const lightpath of lightpaths) {
    const { route, role, channels, regenerators } = lightpath;
    if (!channels) continue;
    if (channels.length !== route.length) {
      fault('length', [lightpath], `has ${plural(channels.length, 'channel')} for ${plural(route.length, 'fiber')}`);
      continue;
    }
    const sites = sitesAlong(layers, lightpath).map((site) => network.sites.ids[site]);
    for (const id of regenerators.filter((one) => !sites.slice(1, -1).includes(one)))
      fault(
        'regenerator',
        [lightpath],
        `has ${quote(id)} in "${LIGHTPATH_KEYS[role].regenerators}", which is no site on its way`,
      );
    let [start, travelled] = [0, 0];
    route.forEach((fiber, hop) => {
      const channel = channels[hop];
      const where = (): string => `channel ${channel} on fiber ${names.fiber(network.fibers.ids[fiber])}`;
      const most = layers.wavelengths[fiber];
      if (channel < 1) fault('range', [lightpath], `has ${where()}, but channels are numbered from 1`);
      else if (channel > most) fault('range', [lightpath], `has ${where()}, which has ${plural(most, 'wavelength')}`);
      const holder = holders.get(`${fiber} ${channel}`);
      if (holder) fault('clash', [holder, lightpath], `both have ${where()}`);
      else holders.set(`${fiber} ${channel}`, lightpath);
      travelled += layers.length[fiber];
      const next = sites[hop + 1];
      if (hop + 1 < route.length && !regenerators.includes(next)) {
        if (channels[hop + 1] === channel) return;
        const change = `changes from channel ${channel} to ${channels[hop + 1]} at ${names.site(next)}`;
        return fault('change', [lightpath], `${change}, where it has no regenerator`);
      }
      if (exceeds(travelled, reach)) {
        const stretch = `runs ${formatNumber(travelled)} from ${names.site(sites[start])} to ${names.site(next)}`;
        fault('reach', [lightpath], `${stretch} with no regenerator, beyond the reach of ${formatNumber(reach)}`);
      }
      [start, travelled] = [hop + 1, 0];
    });
  }
  return {
    valid: violations.length === 0,
    used: new Set(lightpaths.flatMap(({ channels = [] }) => channels)).size,
    unassigned: network.linkIds(new Set(lightpaths.flatMap(({ link, channels }) => (channels ? [] : [link])))),
    violations,
  };
}

export function channelLines({ valid, used, unassigned, violations }: ChannelCheck): string[] {
  const missing =
    unassigned.length > 0
      ? [`${plural(unassigned.length, 'link has', 'links have')} no channels. Run assign to add them.`]
      : [];
  if (valid) return [`The channels hold: ${plural(used, 'wavelength')} in use.`, ...missing];
  return ['The channels do not hold:', ...violations.map(({ message }) => `  ${message}`), ...missing];
}
