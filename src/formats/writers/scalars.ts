import type { Extensible } from '../../network/document.js';

export type Scalars = Map<string, string | number | boolean>;

/** The keys that fit in a cell or an attribute, the user's own included. */
export function scalarsOf(...items: Extensible[]): Scalars {
  const scalars: Scalars = new Map();
  for (const [key, value] of items.flatMap((item) => Object.entries(item))) {
    if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') scalars.set(key, value);
  }
  return scalars;
}
