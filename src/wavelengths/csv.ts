import { toCsv } from '../formats/csv-text.js';
import { lightpathsOf, sitesAlong } from '../network/lightpaths.js';
import { networkOf, type NetworkInput } from '../network/network.js';

/**
 * A document's channel plan as CSV, with a row for each fiber of each route and backup, in the order that the signal
 * passes them. `regenerated` says whether there is a regenerator at the row's `to`.
 *
 * @example
 * ```ts
 * console.log(channelsToCsv(assignSync(mapSync(loadNetwork('examples/backbone.json')))));
 * ```
 */
export function channelsToCsv(input: NetworkInput): string {
  const network = networkOf(input);
  const { layers, links, fibers, sites } = network;
  const lightpaths = lightpathsOf(network).sort((a, b) => a.link - b.link);
  const rows = lightpaths.flatMap((lightpath) => {
    const { link, role, route, channels, regenerators } = lightpath;
    const along = sitesAlong(layers, lightpath).map((site) => sites.ids[site]);
    return route.map((fiber, hop) => {
      const [from, to] = [along[hop], along[hop + 1]];
      return [
        links.ids[link],
        role,
        fibers.ids[fiber],
        from,
        to,
        layers.length[fiber],
        channels?.[hop],
        regenerators.includes(to),
      ];
    });
  });
  return toCsv([['link', 'path', 'fiber', 'from', 'to', 'length', 'channel', 'regenerated'], ...rows]);
}
