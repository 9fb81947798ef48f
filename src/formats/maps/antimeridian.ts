import type { Course, LonLat } from '../../network/geography.js';

/** With its longitude from -180 to 180, as GeoJSON wants it. */
export function wrapped([lon, lat]: LonLat): LonLat {
  return [lon > 180 ? lon - 360 : lon, lat];
}

/** Uncut, a cable across the Pacific would be drawn the long way round. */
export function cutAtAntimeridian(course: Course): Course[] {
  const line = course.map(wrapped);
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
