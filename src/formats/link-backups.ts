// A link's `backup`, from the cell of a table or the attribute of a graph, and from a link's two directions.
import { CrosslayerError } from '../base/errors.js';
import { MISSING } from './attributes.js';
import type { Values } from './contents.js';
import { splitList } from './csv-text.js';
import type { PlantNames } from './names.js';

/** Reads it as `resolve` reads a route. A column of that name may be the user's own, so what does not fit is no error. */
export function resolveBackup(
  values: Values,
  { fibers, sites }: PlantNames,
  resolve: (given: unknown) => unknown,
): void {
  const { backup } = values;
  if (backup === undefined) return;
  if (typeof backup === 'string' && MISSING.test(backup) && !fibers.has(backup)) return void delete values.backup;
  try {
    values.backup = resolve(backup);
  } catch (error) {
    if (!(error instanceof CrosslayerError)) throw error;
    // As a list, it gets the document's warning, which names the step that is wrong.
    const isKnown = (name: string): boolean => fibers.has(name) || sites.has(name);
    const steps = typeof backup === 'string' ? splitList(backup, isKnown) : [];
    if (steps.some(isKnown)) values.backup = steps;
  }
}

/**
 * The backup of the link that two directions make: a cut takes it down unless both have a way around. A direction
 * without a route says nothing about that. False if they disagree.
 */
export function jointBackup(forth: Values, back: Values): unknown {
  const [mine, theirs] = [forth.backup, Array.isArray(back.backup) ? back.backup.toReversed() : back.backup];
  if (!Array.isArray(mine) && !Array.isArray(theirs)) return undefined;
  if (mine === undefined && forth.route === undefined) return theirs;
  if (theirs === undefined && back.route === undefined) return mine;
  return JSON.stringify(mine) === JSON.stringify(theirs) && mine;
}
