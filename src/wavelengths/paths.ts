// From the document's lightpaths to paths to color, and back.
import { documentError } from '../base/errors.js';
import { range } from '../base/lists.js';
import { plural, quote } from '../base/text.js';
import type { Link } from '../network/document.js';
import { LIGHTPATH_KEYS, lightpathsOf, sitesAlong, type Lightpath } from '../network/lightpaths.js';
import type { Network } from '../network/network.js';
import { laterValue } from '../network/schema.js';
import type { Coloring } from './coloring.js';
import { latestChain, sectionsOf, type Path, type Section } from './sections.js';

/** A path for each lightpath, in their order. Given regenerators stay, and within a reach a given change of channel is one. */
export function pathsOf(network: Network, reach: number): Path[] {
  const { layers, document } = network;
  return lightpathsOf(network).map((lightpath) => {
    const { link, role, route, channels, regenerators } = lightpath;
    const keys = LIGHTPATH_KEYS[role];
    const item = document.logical?.links[link] as Link;
    const refuse = (key: string, problem: string): never => {
      throw documentError(['logical', 'links', link, key], `link ${quote(item.id)} ${problem}`);
    };
    for (const key of Object.values(keys)) {
      if ((item[key] ?? undefined) !== undefined && !laterValue('link', item, key))
        refuse(key, `has a value of your own under ${quote(key)}, where assign writes. Rename that key.`);
    }
    if (channels && channels.length !== route.length)
      refuse(
        keys.channels,
        `has ${plural(channels.length, 'channel')} for ${plural(route.length, 'fiber')}. Give one for each, or use --fresh.`,
      );
    const sites = regenerators.length > 0 ? sitesAlong(layers, lightpath) : [];
    const fixed = regenerators.map((id) => {
      const hop = sites.indexOf(network.sites.find(id) ?? -1);
      return hop > 0 && hop < route.length
        ? hop
        : refuse(keys.regenerators, `does not pass through ${quote(id)}. Remove that regenerator.`);
    });
    if (channels && reach < Infinity)
      fixed.push(...range(route.length).filter((hop) => hop > 0 && channels[hop] !== channels[hop - 1]));
    const sections = sectionsOf(route, layers.length, reach, fixed);
    return channels ? { route, sections: latestChain(sections), given: channels } : { route, sections };
  });
}

/** Writes the channels and regenerators of the paths into the links. Without a coloring, only those of given paths. */
export function writeChannels(network: Network, links: Link[], paths: readonly Path[], coloring?: Coloring): void {
  const write = (lightpath: Lightpath, chain: readonly Section[], channels: readonly number[]): void => {
    const [link, keys] = [links[lightpath.link], LIGHTPATH_KEYS[lightpath.role]];
    link[keys.channels] = [...channels];
    if (chain.length < 2) return;
    const sites = sitesAlong(network.layers, lightpath);
    link[keys.regenerators] = chain.slice(1).map(({ from }) => network.sites.ids[sites[from]]);
  };
  lightpathsOf(network).forEach((lightpath, at) => {
    const [{ given, sections }, placement] = [paths[at], coloring?.placements[at]];
    if (given) write(lightpath, sections, given);
    else if (coloring && placement)
      write(
        lightpath,
        placement,
        placement.flatMap(({ from, to, color }) => range(to - from).map(() => coloring.palette[color])),
      );
  });
}
