import { quote } from '../../base/text.js';
import { isObject } from '../../base/values.js';
import { inDegrees, type LonLat } from '../../network/geography.js';
import type { Source } from '../source.js';
import { checkDegrees, firstOutside, type Feature } from './features.js';
import { EARTH, PLANE, type Space } from './space.js';

/** EPSG numbers its systems of degrees from 4000, and these later ones. All are close enough to WGS 84. */
const DEGREES = /CRS:?(?:84|83|27)h?$|\D(?:4\d{3}|6318|6668|6706|7844)$|WGS.?84$/i;
const WEB_MERCATOR = /\D(?:3857|3785|900913|102100|102113)$/;
const MERCATOR_RADIUS = 6_378_137;

/**
 * What the coordinates of a GeoJSON file measure. RFC 7946 allows only degrees, but GIS programs still write the older
 * `crs` member, or projected coordinates without it. Web Mercator is turned into degrees.
 */
export function settleSpace(features: Feature[], crs: unknown, source: Source): Space {
  const name = nameOf(crs);
  if (name !== undefined && WEB_MERCATOR.test(name)) {
    for (const feature of features) {
      feature.points = feature.points.map(unproject);
      feature.lines = feature.lines.map((line) => line.map(unproject));
      checkDegrees(feature, feature.place, source);
    }
    return EARTH;
  }
  const outside = features.find(firstOutside);
  const projected = name !== undefined && !DEGREES.test(name);
  if (!projected && !outside) return EARTH;
  // Numbers this small are degrees with a slip, such as the latitude first.
  const small = ([x, y]: LonLat): boolean => inDegrees(x, 0) && inDegrees(y, 0);
  const mostly =
    2 * features.filter(({ points, lines }) => [points, ...lines].every((list) => list.every(small))).length;
  if (outside && !projected && mostly > features.length) checkDegrees(outside, outside.place, source);
  const problem = projected ? `its coordinates are in ${quote(name)}, not degrees` : 'its coordinates are not degrees';
  source.warn(
    undefined,
    `${problem}, so they are taken as x and y in meters, and the courses are not kept. Export it in WGS 84 (EPSG:4326).`,
  );
  return PLANE;
}

function nameOf(crs: unknown): string | undefined {
  if (!isObject(crs)) return typeof crs === 'string' ? crs : undefined;
  const { name, code, href } = isObject(crs.properties) ? crs.properties : crs;
  const given = name ?? href ?? (typeof code === 'number' || typeof code === 'string' ? `EPSG:${code}` : undefined);
  return typeof given === 'string' ? given : undefined;
}

function unproject([x, y]: LonLat): LonLat {
  const degrees = (radians: number): number => Number(((radians * 180) / Math.PI).toFixed(7));
  return [degrees(x / MERCATOR_RADIUS), degrees(Math.atan(Math.sinh(y / MERCATOR_RADIUS)))];
}
