import { ascending, sameList, sum } from '../../base/lists.js';
import { checkNumber, checkOptionNames } from '../../base/options.js';
import { Run, RUN_OPTIONS, type RunOptions } from '../../base/run.js';
import { plural, quote } from '../../base/text.js';
import { warnerFor } from '../../base/warnings.js';
import { courseOf } from '../course.js';
import type { RiskGroup } from '../document.js';
import { toTheMeter, type Course, type LonLat } from '../geography.js';
import { networkOf, type NetworkInput } from '../network.js';
import { idMaker } from '../normalize.js';
import { Arcs } from './arcs.js';
import { stretchesBeside } from './beside.js';
import { companiesOf, type Company } from './company.js';

/** In meters. */
export const DEFAULT_SHARED_FOR = 500;
const WIDEST = 10_000;

/** Options of {@link sharedTrenches}. */
export interface TrenchOptions extends RunOptions {
  /** How close fibers must run, in meters: from 0.1 to 10,000. */
  sharedWithin: number;
  /** How far they must run that close without a break, in meters. Default 500. */
  sharedFor?: number;
}

/** One unbroken part of a {@link Trench}. */
export interface TrenchStretch {
  /** Where it starts, as longitude and latitude. */
  from: readonly [number, number];
  /** Where it ends. */
  to: readonly [number, number];
  /** In km. */
  length: number;
}

/** A risk group of fibers that run side by side. Its id is one that the network's own groups do not have. */
export interface Trench extends RiskGroup {
  /** For how many km they all run together. */
  length: number;
  /** Where they do. */
  stretches: TrenchStretch[];
}

/**
 * Finds the fibers whose courses (`geometry`) run side by side, and returns them as risk groups, the longest first.
 * Crossing, or meeting at a site, is not sharing. Fibers without a course are left out, with a warning.
 *
 * @throws {@link CrosslayerError} `TIME_LIMIT` if time runs out, since a part of the list would look safer than it is.
 * @example
 * ```ts
 * const document = loadNetwork('examples/backbone.json');
 * const trenches = sharedTrenchesSync(document, { sharedWithin: 50, onWarning: console.log });
 * const { result } = mapSync({ ...document, riskGroups: [...(document.riskGroups ?? []), ...trenches] });
 * console.log(trenches.length, result.status);
 * ```
 */
export function sharedTrenchesSync(input: NetworkInput, options: TrenchOptions): Trench[] {
  checkOptionNames(options, ['sharedWithin', 'sharedFor', ...RUN_OPTIONS]);
  const reach = checkNumber('sharedWithin', options.sharedWithin, 0.1, WIDEST) / 1000;
  const least = checkNumber('sharedFor', options.sharedFor ?? DEFAULT_SHARED_FOR, 1) / 1000;
  const run = new Run(options);
  const network = networkOf(input, options);
  const courses = network.document.physical.links.map(courseOf);
  const blind = network.fibers.ids.filter((_, fiber) => !courses[fiber]);
  if (blind.length > 0) {
    const others = blind.length > 1 ? `, like ${plural(blind.length - 1, 'other')}` : '';
    const warn = warnerFor(input, options);
    warn(`fiber ${quote(blind[0])} has no course${others}, so what it shares cannot be found. Give each a "geometry".`);
  }

  const arcs = new Arcs(courses);
  const found = new Map<string, { fibers: number[]; along: number; parts: Company['parts']; length: number }>();
  const isRepeat = repeatFinder();
  for (let fiber = 0; fiber < courses.length; fiber++) {
    if (run.shouldStop()) throw run.stopError('looking for shared trenches', 'Allow more time.');
    // Fibers with the very same course are in all of each other's sets, so one finds them for all.
    if (isRepeat(courses[fiber] ?? [])) continue;
    for (const { others, parts } of companiesOf(stretchesBeside(arcs, fiber, reach, least), least)) {
      const fibers = [fiber, ...others].sort(ascending);
      const length = toTheMeter(sum(parts.map(([start, end]) => end - start)));
      // Each member may find the same set, and measures it along its own course.
      const key = fibers.join();
      if (length > (found.get(key)?.length ?? 0)) found.set(key, { fibers, along: fiber, parts, length });
    }
  }
  const newId = idMaker('trench-', new Set(network.groups.ids));
  const place = (fiber: number, km: number): LonLat => arcs.pointAt(fiber, km);
  return [...found.values()]
    .sort((a, b) => b.length - a.length)
    .map(({ fibers, along, parts, length }) => ({
      id: newId(1),
      links: network.fiberIds(fibers),
      length,
      stretches: parts.map(([start, end]) => ({
        from: place(along, start),
        to: place(along, end),
        length: toTheMeter(end - start),
      })),
    }));
}

/** Tells whether a course equals one that it was given before. To spell out every point would cost more than the search. */
function repeatFinder(): (course: Course) => boolean {
  const bySum = new Map<number, Course>();
  return (course) => {
    const key = course.reduce((total, [lon, lat], at) => total + (at + 1) * (lon + Math.PI * lat), 0);
    const earlier = bySum.get(key);
    bySum.set(key, course);
    return earlier?.length === course.length && earlier.every((point, at) => sameList(point, course[at]));
  };
}
