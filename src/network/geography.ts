import type { SiteProperties } from './document.js';

export const EARTH_RADIUS_KM = 6371;
const RADIANS = Math.PI / 180;

export interface Position {
  lon: number;
  lat: number;
}

/** Longitude and latitude in degrees. */
export type LonLat = readonly [lon: number, lat: number];

/** The way that a fiber takes. Between two points it follows the great circle. */
export type Course = readonly LonLat[];

/** A direction from the earth's center. Working with these makes the antimeridian and the poles no special case. */
export type Vector = readonly [x: number, y: number, z: number];

export function hasPosition<S extends SiteProperties>(site: S): site is S & Position {
  return site.lon !== undefined && site.lat !== undefined;
}

export function inDegrees(lon: number, lat: number): boolean {
  return lon >= -180 && lon <= 360 && Math.abs(lat) <= 90;
}

/** The great-circle distance in km. */
export function distance(a: LonLat, b: LonLat): number {
  const haversine =
    Math.sin(((b[1] - a[1]) * RADIANS) / 2) ** 2 +
    Math.cos(a[1] * RADIANS) * Math.cos(b[1] * RADIANS) * Math.sin(((b[0] - a[0]) * RADIANS) / 2) ** 2;
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.sqrt(Math.min(1, haversine)));
}

export function toTheMeter(km: number): number {
  return Math.round(1000 * km) / 1000;
}

/** The great-circle distance in km, to the meter. */
export function greatCircle(a: Position, b: Position): number {
  return toTheMeter(distance([a.lon, a.lat], [b.lon, b.lat]));
}

/** In km, to the meter. */
export function courseLength(course: Course, measure = distance): number {
  let length = 0;
  for (let at = 1; at < course.length; at++) length += measure(course[at - 1], course[at]);
  return toTheMeter(length);
}

export function toVector([lon, lat]: LonLat): Vector {
  const across = Math.cos(lat * RADIANS);
  return [across * Math.cos(lon * RADIANS), across * Math.sin(lon * RADIANS), Math.sin(lat * RADIANS)];
}

/** The vector may have any length. */
export function toLonLat([x, y, z]: Vector): LonLat {
  return [Math.atan2(y, x) / RADIANS, Math.atan2(z, Math.hypot(x, y)) / RADIANS];
}

/**
 * Maps the earth to a plane, in km, as seen from far above `center`. No distance grows, so a search of the plane
 * misses nothing that is near on the earth.
 */
export function flattener([lon, lat]: LonLat): (x: number, y: number, z: number) => [number, number] {
  const [east, north] = [toVector([lon + 90, 0]), toVector([lon, lat + 90])];
  return (x, y, z) => [
    EARTH_RADIUS_KM * (x * east[0] + y * east[1]),
    EARTH_RADIUS_KM * (x * north[0] + y * north[1] + z * north[2]),
  ];
}
