// Lines that run through a site. A map does not show whether the fiber stops there, so only the caller can split them.
import { quote } from '../../base/text.js';
import type { Course, LonLat } from '../../network/geography.js';
import type { Item } from '../contents.js';
import type { Source } from '../source.js';
import { warnOfAll } from './features.js';
import { Drawing, EARTH, endsOf, pointFinder, type Space } from './space.js';

/** In km. A line this close to a site runs through it. */
const THROUGH = 0.05;
/** The segments that share one search for sites. */
const BATCH = 16;

interface Stop {
  site: Item;
  /** The segment's index, plus the share of it that lies before the site. */
  along: number;
  point: LonLat;
  km: number;
}

/** Under `splitAtSites`, cuts each line without named ends at the sites on its way. Else it warns of them. */
export function stopAtSites(
  lines: Item[],
  sites: readonly Item[],
  space: Space,
  reach: number,
  source: Source,
): Item[] {
  const stopsOn = stopFinder(sites, space, reach);
  const passing: { line: Item; site: Item }[] = [];
  const result = lines.flatMap((line) => {
    const { geometry, source: from, target: to } = line.values;
    if (!(geometry instanceof Drawing) || from !== undefined || to !== undefined) return [line];
    const stops = stopsOn(geometry.parts[0]);
    if (stops.length > 0 && source.options.splitAtSites) return split(line, geometry, stops);
    if (stops.length > 0) passing.push({ line, site: stops[0].site });
    return [line];
  });
  const site = passing.at(0)?.site.values;
  warnOfAll(
    passing.map(({ line }) => line),
    source,
    `this line runs through the site ${quote(site?.label ?? site?.id)}, and is read as passing it by.`,
    'Pass --split-at-sites if lines stop at the sites on their way, or name their ends to confirm.',
  );
  return result;
}

function stopFinder(sites: readonly Item[], space: Space, reach: number): (course: Course) => Stop[] {
  const placed = sites.flatMap((site) => {
    const spot = space.positionOf(site.values);
    return spot ? [{ site, spot }] : [];
  });
  const find = pointFinder(
    placed.map(({ spot }) => spot),
    space,
  );
  const within = Math.min(THROUGH, reach);
  return (course) => {
    const atEnds = endsOf(course).flatMap((end) =>
      find(end, reach).filter(({ km }, rank) => rank === 0 || km <= within),
    );
    const stops = new Map<number, Stop>();
    for (let first = 0; first < course.length - 1; first += BATCH) {
      const last = Math.min(first + BATCH, course.length - 1);
      let length = within;
      for (let at = first; at < last; at++) length += space.distance(course[at], course[at + 1]);
      for (const { at: index } of find(course[first], length)) {
        if (atEnds.some(({ at }) => at === index)) continue;
        const { site, spot } = placed[index];
        for (let at = first; at < last; at++) {
          const [share, point] = closest(spot, course[at], course[at + 1], space);
          const km = space.distance(spot, point);
          if (km <= (stops.get(index)?.km ?? within)) stops.set(index, { site, along: at + share, point, km });
        }
      }
    }
    return [...stops.values()].sort((a, b) => a.along - b.along);
  };
}

/** The point of a segment that is closest to a spot, with the segment straight in its coordinates, as a GIS draws it. */
function closest(spot: LonLat, from: LonLat, to: LonLat, space: Space): [share: number, point: LonLat] {
  const wrap = (x: number): number => (space === EARTH ? x - 360 * Math.round(x / 360) : x);
  const narrowing = space === EARTH ? Math.cos((spot[1] * Math.PI) / 180) ** 2 : 1;
  const [dx, dy] = [wrap(to[0] - from[0]), to[1] - from[1]];
  const projected =
    (wrap(spot[0] - from[0]) * dx * narrowing + (spot[1] - from[1]) * dy) / (dx * dx * narrowing + dy * dy);
  if (projected >= 1) return [1, to];
  return projected > 0 ? [projected, [wrap(from[0] + projected * dx), from[1] + projected * dy]] : [0, from];
}

function split({ place, values }: Item, { parts: [course], space }: Drawing, stops: readonly Stop[]): Item[] {
  const [start, end] = endsOf(course);
  const cuts = [{ along: 0, point: start }, ...stops, { along: course.length - 1, point: end }];
  return cuts.slice(1).map((to, at) => {
    const from = cuts[at];
    const points = [from.point, ...course.slice(Math.floor(from.along) + 1, Math.ceil(to.along)), to.point];
    const piece: Item = { place, values: { ...values, geometry: new Drawing([points], space) } };
    if (typeof values.id === 'string') piece.values.id = `${values.id} (${at + 1})`;
    // It is the length of all pieces together.
    delete piece.values.length;
    return piece;
  });
}
