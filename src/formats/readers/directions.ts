// For formats that list each direction of a fiber by itself.
import { plural, quote } from '../../base/text.js';
import type { Item } from '../contents.js';
import { toNumber } from '../numbers.js';
import type { Source } from '../source.js';

/** What both directions of one fiber have in common, or nothing where a direction does not tell. */
export type Clue = (direction: Item) => unknown;

export interface Pairing {
  partners: Map<Item, Item>;
  /** A direction that was paired with nothing but its length to go by, among parallel fibers. */
  guessed?: Item;
}

/** Pairs each A to B with a B to A. Among parallel fibers the clues decide, in order, and then the nearest length. */
export function pairDirections(directions: readonly Item[], clues: readonly Clue[]): Pairing {
  const partners = new Map<Item, Item>();
  const join = (one: Item, other: Item): unknown => partners.set(one, other).set(other, one);
  const free = (list: Item[]): Item[] => list.filter((direction) => !partners.has(direction));
  let guessed: Item | undefined;
  const ways = groupBy(directions, ({ values }) => JSON.stringify([values.source, values.target]));
  for (const forth of ways.values()) {
    const back = ways.get(JSON.stringify([forth[0].values.target, forth[0].values.source]));
    if (!back || back === forth) continue;
    for (const clue of [...clues, lengthOf]) {
      const waiting = groupBy(free(back).reverse(), clue);
      for (const one of free(forth)) {
        const other = waiting.get(clue(one))?.pop();
        if (other) join(one, other);
      }
    }
    const [fewer, more] = [free(forth), free(back)]
      .map((list) => list.sort((a, b) => lengthOf(a) - lengthOf(b)))
      .sort((a, b) => a.length - b.length);
    if (more.length > 1) guessed ??= fewer.at(0);
    let next = 0;
    fewer.forEach((one, at) => {
      const gap = (other: Item): number => Math.abs(lengthOf(other) - lengthOf(one));
      while (more.length - next > fewer.length - at && gap(more[next + 1]) <= gap(more[next])) next++;
      join(one, more[next++]);
    });
  }
  return { partners, guessed };
}

export function warnOfPairing(directions: readonly Item[], { partners, guessed }: Pairing, source: Source): void {
  const between = ({ values }: Item): string => `${quote(values.source)} to ${quote(values.target)}`;
  if (guessed) {
    source.warn(
      guessed.place,
      `parallel fibers run from ${between(guessed)}, and the pairing of their directions is a guess by length. ` +
        'Give both directions of a fiber the same length to confirm.',
    );
  }
  const lone = directions.filter((direction) => !partners.has(direction));
  if (lone.length === 0) return;
  const others = lone.length > 1 ? `, like ${plural(lone.length - 1, 'other')}` : '';
  source.warn(
    lone[0].place,
    `the fiber from ${between(lone[0])} has no way back${others}, but is read as running both ways. Add the way back to confirm.`,
  );
}

function lengthOf({ values }: Item): number {
  return toNumber(values.length) || 0;
}

/** Leaves out the entries without a key. */
export function groupBy<Entry, Key>(entries: Iterable<Entry>, keyOf: (entry: Entry) => Key): Map<Key, Entry[]> {
  const groups = new Map<Key, Entry[]>();
  for (const entry of entries) {
    const key = keyOf(entry);
    if (key !== undefined && !groups.get(key)?.push(entry)) groups.set(key, [entry]);
  }
  return groups;
}
