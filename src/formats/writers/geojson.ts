import { CrosslayerError } from '../../base/errors.js';
import { named, quote } from '../../base/text.js';
import type { Extensible } from '../../network/document.js';
import { hasPosition } from '../../network/geography.js';
import type { Network } from '../../network/network.js';
import type { Part } from '../contents.js';

type Point = [number, number];

/** GeoJSON (RFC 7946): a point for each site, and lines for each fiber, each link along its route and each group. */
export function writeGeojson(network: Network, part: Part | undefined, warn: (message: string) => void): string {
  const { name, physical, logical, riskGroups = [] } = network.document;
  const { plant, routes, groups, siteRouter } = network.layers;
  const points = physical.nodes.map((site): Point | undefined =>
    hasPosition(site) ? [site.lon > 180 ? site.lon - 360 : site.lon, site.lat] : undefined,
  );
  const unplaced = network.sites.ids.filter((_, site) => !points[site]);
  if (unplaced.length === points.length) {
    throw new CrosslayerError(
      'PRECONDITION',
      'GeoJSON needs degrees, and no site has lon and lat. Add them, or write GraphML.',
    );
  }
  if (unplaced.length > 0)
    warn(`There is no lon and lat for ${named('site', unplaced.map(quote))}, so what touches them has no geometry.`);

  const along = (sites: number[]): Point[][] | undefined => {
    const line = sites.map((site) => points[site]);
    return line.every((point) => point !== undefined) ? cutAtAntimeridian(line) : undefined;
  };
  const fiberLines = (fiber: number): Point[][] | undefined => along([plant.from[fiber], plant.to[fiber]]);
  const features = physical.nodes.map((site, at) =>
    feature('site', { ...site, router: siteRouter[at] >= 0 }, points[at] && { type: 'Point', coordinates: points[at] }),
  );
  const wanted = (kind: Part): boolean => part === undefined || part === kind;
  if (wanted('fibers'))
    physical.links.forEach((fiber, at) => features.push(feature('fiber', fiber, lines(fiberLines(at)))));
  if (wanted('links')) {
    logical?.links.forEach((link, at) => {
      const [first, last] = network.sites.findAll([link.source, link.target], []);
      let site = first;
      const stops = routes[at]?.map((fiber) => (site = plant.from[fiber] + plant.to[fiber] - site)) ?? [last];
      features.push(feature('link', link, lines(along([first, ...stops]))));
    });
  }
  if (wanted('groups')) {
    riskGroups.forEach((group, at) =>
      features.push(feature('group', group, lines(groups[at].flatMap((fiber) => fiberLines(fiber) ?? [])))),
    );
  }
  const title = name === undefined ? '' : `"name":${JSON.stringify(name)},`;
  return `{"type":"FeatureCollection",${title}"features":[\n${features.join(',\n')}\n]}\n`;
}

function feature(kind: string, properties: Extensible, geometry: object | undefined): string {
  return JSON.stringify({ type: 'Feature', properties: { ...properties, kind }, geometry: geometry ?? null });
}

function lines(pieces: Point[][] = []): object | undefined {
  if (pieces.length === 0) return undefined;
  return pieces.length === 1
    ? { type: 'LineString', coordinates: pieces[0] }
    : { type: 'MultiLineString', coordinates: pieces };
}

/** Uncut, a cable across the Pacific would be drawn the long way round. */
function cutAtAntimeridian(line: Point[]): Point[][] {
  const pieces = [[line[0]]];
  for (let at = 1; at < line.length; at++) {
    const [[lon, lat], [nextLon, nextLat]] = [line[at - 1], line[at]];
    if (Math.abs(nextLon - lon) > 180) {
      const edge = Math.sign(lon) * 180;
      const crossing = lat + (nextLat - lat) * ((edge - lon) / (nextLon + 2 * edge - lon) || 0);
      pieces[pieces.length - 1].push([edge, crossing]);
      pieces.push([[-edge, crossing]]);
    }
    pieces[pieces.length - 1].push(line[at]);
  }
  return pieces;
}
