import type { SiteProperties } from './document.js';

const EARTH_RADIUS_KM = 6371;
const RADIANS = Math.PI / 180;

export interface Position {
  lon: number;
  lat: number;
}

export function hasPosition<S extends SiteProperties>(site: S): site is S & Position {
  return site.lon !== undefined && site.lat !== undefined;
}

/** The great-circle distance in km, to the meter. */
export function greatCircle(a: Position, b: Position): number {
  const haversine =
    Math.sin(((b.lat - a.lat) * RADIANS) / 2) ** 2 +
    Math.cos(a.lat * RADIANS) * Math.cos(b.lat * RADIANS) * Math.sin(((b.lon - a.lon) * RADIANS) / 2) ** 2;
  return Math.round(2000 * EARTH_RADIUS_KM * Math.asin(Math.sqrt(Math.min(1, haversine)))) / 1000;
}
