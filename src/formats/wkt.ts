// Well-known text (OGC Simple Features) is how a course fits in a cell or an attribute.
import { inDegrees, type Course, type LonLat } from '../network/geography.js';

export function toWkt(course: Course): string {
  return `LINESTRING (${course.map(([lon, lat]) => `${lon} ${lat}`).join(', ')})`;
}

/** The parts of a LINESTRING or MULTILINESTRING in degrees. Undefined for any other text. */
export function fromWkt(text: string): Course[] | undefined {
  if (!/^\s*(?:SRID=4326;)?(?:MULTI)?LINESTRING\s*(?:ZM?|M)?\s*\(/i.test(text) || !text.trimEnd().endsWith(')')) {
    return undefined;
  }
  const parts = Array.from(text.matchAll(/\(([^()]*)\)/g), ([, list]) =>
    list.split(',').map((point): LonLat => {
      const [lon, lat] = point.trim().split(/\s+/).map(Number);
      return [lon, lat];
    }),
  );
  const sound = parts.every((part) => part.length > 1 && part.every(([lon, lat]) => inDegrees(lon, lat)));
  return sound && parts.length > 0 ? parts : undefined;
}
