import { plural, quote } from '../base/text.js';
import type { Item } from './contents.js';
import { isDuctName } from './fields.js';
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

/** The edges that share both their ends with another, whichever way. Only these can be repeats or opposites. */
export function parallelEdges(edges: Item[]): Item[] {
  // Sorting hashes is several times faster than a map of pairs. One that collides is only looked at more closely.
  const hashes = new Float64Array(edges.length);
  edges.forEach(({ values }, at) => {
    const [one, other] = [hash(values.source), hash(values.target)];
    hashes[at] = Math.min(one, other) * 2 ** 26 + Math.max(one, other);
  });
  const sorted = hashes.toSorted();
  const repeated = new Set(sorted.filter((value, at) => value === sorted[at + 1]));
  return repeated.size === 0 ? [] : edges.filter((_, at) => repeated.has(hashes[at]));
}

/** FNV-1a, cut to 26 bits. */
function hash(name: unknown): number {
  const text = typeof name === 'string' ? name : '';
  let state = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) state = Math.imul(state ^ text.charCodeAt(at), 0x01000193);
  return (state ^ (state >>> 26)) & (2 ** 26 - 1);
}

/** All that a row says, but for its risk groups. */
function withoutGroups({ values }: Item): string {
  return JSON.stringify(Object.entries(values).filter(([key]) => key !== 'riskGroups' && !isDuctName(key)));
}

/** A table may give a fiber one row for each of its risk groups, all with its id. */
export function joinGroupRows(edges: Item[]): Item[] {
  const seen = new Map<string, Item>();
  const joined = new Set<Item>();
  for (const edge of parallelEdges(edges.filter(({ values }) => values.id !== undefined && values.riskGroups))) {
    const first = seen.get(withoutGroups(edge));
    if (!first) seen.set(withoutGroups(edge), edge);
    if (!first || String(first.values.riskGroups) === String(edge.values.riskGroups)) continue;
    for (const group of edge.values.riskGroups as string[]) (first.values.riskGroups as string[]).push(group);
    joined.add(edge);
  }
  return joined.size === 0 ? edges : edges.filter((edge) => !joined.has(edge));
}

/** A row pasted twice, or repeated for another risk group, would pass for a spare fiber or link. */
export function warnOfRepeats(edges: Item[], noun: string, source: Source): void {
  const seen = new Map<string, Item>();
  for (const edge of parallelEdges(edges.filter(({ values }) => values.id === undefined))) {
    const key = withoutGroups(edge);
    const first = seen.get(key);
    if (first) {
      const isCopy = String(first.values.riskGroups) === String(edge.values.riskGroups);
      const cure = isCopy
        ? 'Remove it if it is a copy, or give the rows ids to confirm.'
        : 'Only their risk groups differ. Give the rows one id if they are one fiber, or two to confirm.';
      return source.warn(
        edge.place,
        `this repeats ${placeName(first.place)}, and is read as a parallel ${noun}. ${cure}`,
      );
    }
    seen.set(key, edge);
  }
}
