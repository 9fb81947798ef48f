import type { Extensible } from './document.js';
import type { Course } from './geography.js';
import { laterValue } from './schema.js';

/** A fiber's `geometry`, if that has our shape. */
export function courseOf(fiber: Extensible): Course | undefined {
  return laterValue('fiber', fiber, 'geometry');
}
