import { courseOf } from '../../network/course.js';
import type { Extensible } from '../../network/document.js';
import { toWkt } from '../wkt.js';

export type Scalars = Map<string, string | number | boolean>;

/** The keys that fit in a cell or an attribute, the user's own included. */
export function scalarsOf(...items: Extensible[]): Scalars {
  const scalars: Scalars = new Map();
  for (const [key, value] of items.flatMap((item) => Object.entries(item))) {
    if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') scalars.set(key, value);
    const course = key === 'geometry' && courseOf({ geometry: value });
    if (course) scalars.set(key, toWkt(course));
  }
  return scalars;
}
