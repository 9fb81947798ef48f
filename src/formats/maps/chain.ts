import { UnionFind } from '../../base/union-find.js';
import type { Course, LonLat } from '../../network/geography.js';
import { endsOf, pointFinder, type Space } from './space.js';

/** In km. Points this close are one spot on a map. */
export const TOUCHING = 0.01;
/** Enough for an end to find a partner, and few enough that many parts on one spot stay cheap. */
const MOST_PARTNERS = 8;

/**
 * Links parts end to end, the closest ends first, whatever their order and direction. Only ends that are `free` and at
 * most `km` apart are linked.
 */
export function chain(
  parts: readonly Course[],
  space: Space,
  km: number,
  free: (end: LonLat) => boolean = () => true,
): readonly Course[] {
  if (parts.length < 2) return parts;
  const ends = parts.flatMap(endsOf);
  const open = ends.map(free);
  const find = pointFinder(ends, space);
  const gaps = ends.flatMap((end, from) => {
    const near = open[from] ? find(end, km).filter(({ at }) => open[at] && at >> 1 !== from >> 1) : [];
    return near.slice(0, MOST_PARTNERS).map((found) => ({ from, ...found }));
  });
  const partner = new Int32Array(ends.length).fill(-1);
  const chains = new UnionFind(parts.length);
  for (const { from, at } of gaps.sort((a, b) => a.km - b.km)) {
    if (partner[from] < 0 && partner[at] < 0 && chains.join(from >> 1, at >> 1))
      [partner[from], partner[at]] = [at, from];
  }

  const walked = new Set<number>();
  const courses: Course[] = [];
  for (let first = 0; first < ends.length; first++) {
    if (partner[first] >= 0 || walked.has(chains.find(first >> 1))) continue;
    walked.add(chains.find(first >> 1));
    const course: LonLat[] = [];
    for (let end = first; end >= 0; end = partner[end ^ 1]) {
      const part = end % 2 === 0 ? parts[end >> 1] : parts[end >> 1].toReversed();
      const repeats = course.length > 0 && space.distance(course[course.length - 1], part[0]) < 1e-6;
      for (let at = Number(repeats); at < part.length; at++) course.push(part[at]);
    }
    courses.push(course);
  }
  return courses;
}

/** One course through all the parts. `gap` is about the widest that had to be bridged, in km. */
export function chainAll(parts: readonly Course[], space: Space): { course: Course; gap: number } {
  let [left, gap] = [parts, 0];
  for (let km = TOUCHING; left.length > 1; km *= 2) [left, gap] = [chain(left, space, km), km];
  return { course: left[0], gap };
}
