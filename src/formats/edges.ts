import { plural, quote } from '../base/text.js';
import type { Item } from './contents.js';
import { placeName, type Source } from './source.js';

/** The name at one end of an edge, which must be there. */
export function endOf({ place, values }: Item, end: 'source' | 'target', source: Source): string {
  const name = values[end];
  if (typeof name === 'string') return name;
  const problem = name === undefined ? 'is missing' : `is ${quote(name)}`;
  throw source.error(place, `the ${end} ${problem}. Name a site at both ends, or remove the entry.`);
}

export function dropLoops(edges: Item[], noun: string, source: Source): Item[] {
  const loops = edges.filter(({ values }) => values.source === values.target);
  if (loops.length === 0) return edges;
  const [{ place, values }] = loops;
  const others = loops.length > 1 ? `, and ${plural(loops.length - 1, 'other self-loop')} too` : '';
  source.warn(place, `a ${noun} from ${quote(values.source)} to itself is dropped${others}. Correct it, or remove it.`);
  return edges.filter(({ values }) => values.source !== values.target);
}

/** A row pasted twice would pass for a spare fiber or link. */
export function warnOfRepeats(edges: Item[], noun: string, source: Source): void {
  const seen = new Map<string, Item>();
  for (const edge of edges) {
    if (edge.values.id !== undefined) continue;
    const key = JSON.stringify(edge.values);
    const first = seen.get(key);
    if (first) {
      const cure = 'Remove it if it is a copy, or give the rows ids to confirm.';
      return source.warn(
        edge.place,
        `this repeats ${placeName(first.place)}, and is read as a parallel ${noun}. ${cure}`,
      );
    }
    seen.set(key, edge);
  }
}
