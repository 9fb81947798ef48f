import { ascending, sum } from '../../base/lists.js';
import { formatNumber, quote } from '../../base/text.js';
import { isObject } from '../../base/values.js';
import { courseOf } from '../../network/course.js';
import { courseLength, type Course, type LonLat } from '../../network/geography.js';
import type { Item, Values } from '../contents.js';
import type { Source } from '../source.js';
import { fromWkt } from '../wkt.js';
import { chainAll } from './chain.js';
import { warnOfAll } from './features.js';
import { Drawing, EARTH, endsOf, PLANE } from './space.js';

const WKT_KEYS = ['geometry', 'WKT', 'wkt', 'geom', 'the_geom', 'Geometry'];
/** A course misses its site if it ends more than this many km away, and more than this share of its length. */
const MISS = { km: 1, share: 0.1 };
const UNITS_A_KM = { meters: 1000, feet: 1000 / 0.3048 };

/** Settles each fiber's `geometry`: one list of points from source to target, which also places sites that have no position. */
export function settleCourses(sites: Item[], fibers: Item[], source: Source): void {
  // Beside plane coordinates, small numbers in a line are no degrees either.
  const inPlane =
    sites.some(({ values }) => PLANE.positionOf(values)) && !sites.some(({ values }) => EARTH.positionOf(values));
  const drawn = fibers.filter(({ values }) => values.geometry instanceof Drawing || (!inPlane && readCourse(values)));
  if (drawn.length === 0) return;
  placeAtEnds(sites, drawn);
  checkLengths(drawn, source);
  const byId = new Map(sites.map(({ values }) => [values.id, values]));
  const misses: { fiber: Item; km: number; site?: Values }[] = [];
  for (const fiber of drawn) {
    const { values } = fiber;
    const {
      parts: [course],
      space,
    } = values.geometry as Drawing;
    const ends = [byId.get(values.source), byId.get(values.target)];
    const gapsOf = (points: LonLat[]): number[] =>
      ends.map((site, at) => space.distance(points[at], (site && space.positionOf(site)) ?? points[at]));
    const [forth, back] = [gapsOf(endsOf(course)), gapsOf(endsOf(course).reverse())];
    const gaps = sum(back) < sum(forth) ? back : forth;
    const [km, length] = [Math.max(...gaps), courseLength(course, space.distance)];
    if (km > Math.max(MISS.km, MISS.share * length)) misses.push({ fiber, km, site: ends[gaps.indexOf(km)] });
    values.length ??= length;
    if (space === EARTH) values.geometry = gaps === back ? course.toReversed() : course;
    else delete values.geometry;
  }
  if (misses.length === 0) return;
  const [{ km, site }] = misses.sort((a, b) => b.km - a.km);
  const problem = `this fiber's course ends ${formatNumber(km)} km from its site ${quote(site?.label ?? site?.id)}.`;
  warnOfAll(
    misses.map(({ fiber }) => fiber),
    source,
    problem,
    'The named ends are believed. Check them, and the course.',
  );
}

/** Reads a course that a table or a graph gives as well-known text, as a list or as a GeoJSON line. */
function readCourse(values: Values): boolean {
  const key = WKT_KEYS.find((name) => values[name] !== undefined);
  if (key === undefined) return false;
  const given = values[key];
  const listed = courseOf({ geometry: isObject(given) && given.type === 'LineString' ? given.coordinates : given });
  const parts = typeof given === 'string' ? fromWkt(given) : listed && [listed];
  if (!parts) return false;
  Reflect.deleteProperty(values, key);
  values.geometry = new Drawing([chainAll(parts, EARTH).course], EARTH);
  return true;
}

/** Puts each site without a position where its lines end, whichever way they were drawn. */
export function placeAtEnds(sites: readonly Item[], fibers: readonly Item[]): void {
  const space = fibers.map(({ values }) => values.geometry).find((line) => line instanceof Drawing)?.space;
  if (!space) return;
  const byId = new Map(sites.map(({ values }) => [values.id, values]));
  const lines = new Map<Values, { ends: LonLat[]; other?: Values }[]>();
  for (const { values } of fibers) {
    if (!(values.geometry instanceof Drawing)) continue;
    const [from, to, ends] = [byId.get(values.source), byId.get(values.target), endsOf(values.geometry.parts[0])];
    for (const [site, line] of [
      [from, { ends, other: to }],
      [to, { ends: ends.toReversed(), other: from }],
    ] as const) {
      if (site && !space.positionOf(site) && !lines.get(site)?.push(line)) lines.set(site, [line]);
    }
  }
  // A site with several neighbors is the one spot that its lines share. The others are then the far ends.
  const neighbors = (list: { other?: Values }[]): number => new Set(list.map(({ other }) => other)).size;
  for (const [site, list] of [...lines].sort((a, b) => neighbors(b[1]) - neighbors(a[1]))) {
    const [{ ends, other }] = list;
    const far = other && space.positionOf(other);
    const cost = (spot: LonLat): number => {
      if (neighbors(list) === 1) return far ? -space.distance(spot, far) : 0;
      return sum(list.map((line) => Math.min(...line.ends.map((end) => space.distance(spot, end)))));
    };
    space.place(site, cost(ends[1]) < cost(ends[0]) ? ends[1] : ends[0]);
  }
}

/** GIS layers often give a length in meters or feet without saying so, which the courses reveal. */
function checkLengths(fibers: readonly Item[], source: Source): void {
  const stated = fibers.filter(({ values }) => typeof values.length === 'number');
  const drawnLength = ({ parts, space }: Drawing): number =>
    sum(parts.map((part: Course) => courseLength(part, space.distance)));
  const ratios = stated
    .map(({ values }) => Number(values.length) / drawnLength(values.geometry as Drawing))
    .filter((ratio) => ratio > 0 && ratio < Infinity)
    .sort(ascending);
  const ratio = ratios.at(ratios.length >> 1) ?? 1;
  if (ratio > 0.7 && ratio < 3) return;
  const problem = `the stated lengths are about ${formatNumber(ratio)} times those of the courses in km`;
  const unit = Object.entries(UNITS_A_KM).find(([, size]) => ratio > 0.9 * size && ratio < 2 * size);
  const outcome = unit ? `so they are read as ${unit[0]}` : 'and are kept';
  source.warn(stated[0].place, `${problem}, ${outcome}. Put the unit in their name, as in "length_m".`);
  if (unit) for (const { values } of stated) values.length = Number((Number(values.length) / unit[1]).toPrecision(12));
}
