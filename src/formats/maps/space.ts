import { distance, flattener, toVector, type Course, type LonLat } from '../../network/geography.js';
import { positionOf } from '../../network/lengths.js';
import { boxIndex } from '../../network/spatial-index.js';
import type { Values } from '../contents.js';

/** What a map's coordinates measure. In a plane, a `LonLat` holds x and y. */
export interface Space {
  /** In km. */
  distance: (a: LonLat, b: LonLat) => number;
  positionOf: (site: Values) => LonLat | undefined;
  place: (site: Values, point: LonLat) => void;
  /** A map to a plane in km, on which no distance grows. */
  flattenerAt: (center: LonLat) => (point: LonLat) => readonly [number, number];
}

export const EARTH: Space = {
  distance,
  positionOf,
  place: (site, [lon, lat]) => void Object.assign(site, { lon, lat }),
  flattenerAt(center) {
    const flatten = flattener(center);
    return (point) => flatten(...toVector(point));
  },
};

/** Projected coordinates, taken to be meters. */
export const PLANE: Space = {
  distance: (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]) / 1000,
  positionOf: ({ x, y }) => (typeof x === 'number' && typeof y === 'number' ? [x, y] : undefined),
  place: (site, [x, y]) => void Object.assign(site, { x, y }),
  flattenerAt: () => (point) => [point[0] / 1000, point[1] / 1000],
};

/** A line as a map has it, in any number of parts. It stands under `geometry` until its fiber's ends are known. */
export class Drawing {
  constructor(
    readonly parts: readonly Course[],
    readonly space: Space,
  ) {}
}

export function endsOf(course: Course): [LonLat, LonLat] {
  return [course[0], course[course.length - 1]];
}

/** Finds the points within some km of a spot, the nearest first. */
export function pointFinder(
  points: readonly LonLat[],
  space: Space,
): (spot: LonLat, km: number) => { at: number; km: number }[] {
  const flatten = space.flattenerAt(points.at(0) ?? [0, 0]);
  const search = boxIndex(points.map(flatten).flatMap(([x, y]) => [x, y, x, y]));
  return (spot, km) => {
    const [x, y] = flatten(spot);
    return search(x - km, y - km, x + km, y + km)
      .map((at) => ({ at, km: space.distance(spot, points[at]) }))
      .filter((found) => found.km <= km)
      .sort((a, b) => a.km - b.km || a.at - b.at);
  };
}
