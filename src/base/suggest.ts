import type * as Levenshtein from 'fastest-levenshtein';
import { lazyRequire } from './lazy.js';
import { quote } from './text.js';

const levenshtein = lazyRequire<typeof Levenshtein>('fastest-levenshtein');

/** ` Did you mean "X"?` for the known name nearest to `name`, or nothing when none is near. */
export function didYouMean(name: string, known: Iterable<string>): string {
  const wanted = name.slice(0, 200).toLowerCase();
  let nearest: string | undefined;
  let least = Math.max(1, Math.floor(wanted.length * 0.4)) + 1;
  for (const candidate of known) {
    const distance = levenshtein().distance(wanted, candidate.slice(0, 200).toLowerCase());
    if (distance < least && distance < wanted.length) [nearest, least] = [candidate, distance];
  }
  return nearest === undefined ? '' : ` Did you mean ${quote(nearest)}?`;
}
