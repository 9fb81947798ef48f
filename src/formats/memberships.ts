// The risk groups that a row lists for its fiber. Two groups read as one name would hide what the fibers share.
import { ascending } from '../base/lists.js';
import { listOf, quote } from '../base/text.js';
import { cellText, MISSING, NO, refuseErrorCell, YES } from './attributes.js';
import type { Item } from './contents.js';
import { splitList } from './csv-text.js';
import { bareName, isDuctName } from './fields.js';
import type { Source } from './source.js';

const SOFT_MARKS = /\s+and\s+|[\s/\\+&]+/i;
const DITTO = /^(?:ditto|idem|(?:same(?: as)?|as|see) above|["〃″”]|'')\.?$/i;
/** The common case, which needs no search for marks. */
const ONE_WORD = /^[\w-]+$/;
const MATERIAL = /^(?:pvc|hdpe|pe|steel|concrete|clay|aerial|buried|underground)$/i;
const TICK = /^(?:x|y|yes|true|[✓✔●])$/i;
const SEVERAL = 'If a cell lists several, separate them with ";".';
const NO_GROUP = /^(?:tb[dc]|unknown|\?+|no)$/i;

export function namesNoGroup(text: string): boolean {
  return MISSING.test(text) || NO_GROUP.test(text);
}

/** Whether a column of ducts only says that there is one, or what it is made of. */
export function holdsAnswers(items: readonly Item[], name: string): boolean {
  if (isTicked(items, name)) return false;
  if (
    items.every(
      ({ values: { [name]: value = '' } }) =>
        typeof value === 'string' && (MATERIAL.test(value) || MISSING.test(value)),
    )
  )
    return items.some(({ values }) => values[name] !== undefined);
  const given = items.map(({ values }) => values[name]).filter((value) => value !== undefined && value !== null);
  const isAnswer = (value: unknown): boolean => [YES, NO, MISSING].some((form) => form.test(String(value)));
  return given.every(isAnswer) && given.some((value) => /^(?:y|yes|true|no?|false)$/i.test(cellText(value)));
}

/** Whether a column such as "Duct 7" is one group, whose fibers are ticked. */
function isTicked(items: readonly Item[], name: string): boolean {
  const fits = (text: string): boolean => [TICK, NO, MISSING].some((form) => form.test(text));
  return /\d$/.test(name) && items.every(({ values }) => fits(cellText(values[name])));
}

/** Writes out the cells that stand for a name: a tick for its column's, and "ditto" for that above. */
export function spellOutMemberships(items: readonly Item[], names: readonly string[]): void {
  for (const name of names) {
    const ticked = isTicked(items, name);
    items.forEach(({ values }, at) => {
      const value = values[name];
      if (value === undefined) return;
      if (ticked) values[name] = TICK.test(cellText(value)) ? [name] : undefined;
      else if (at > 0 && typeof value === 'string' && DITTO.test(value)) values[name] = items[at - 1].values[name];
    });
  }
}

/** Turns the cells under `names` into lists of groups, in place. */
export function splitMemberships(items: readonly Item[], names: readonly string[], source: Source): void {
  const columns = names.map((name) => items.map((item) => firmParts(name, item, source)));
  const whole = new Set<string>();
  for (const lists of columns) for (const list of lists) for (const part of list) whole.add(part);
  names.forEach((name, column) => {
    const split = splitter(name, whole, source);
    items.forEach((item, at) => {
      const given = item.values[name];
      const isList = typeof given !== 'string' || /^\[\s*["']/.test(given);
      const parts = columns[column][at];
      if (isList) item.values[name] = given === undefined ? undefined : parts;
      else
        item.values[name] =
          parts.length === 1 ? [...split(parts[0], item)] : parts.flatMap((part) => split(part, item));
    });
  });
  if (names.length > 1) keepKindsApart(items, names);
}

/** The parts of a cell between marks that always separate. */
function firmParts(name: string, item: Item, source: Source): string[] {
  const given = item.values[name];
  if (given === undefined || given === null) return [];
  if (typeof given === 'string' && ONE_WORD.test(given)) return namesNoGroup(given) ? [] : [given];
  refuseErrorCell(name, given, item, source);
  return [given].flat().flatMap((cell: unknown) => {
    const text = typeof cell === 'string' ? cell.replaceAll('\u00a0', ' ') : JSON.stringify(cell);
    if (namesNoGroup(text)) return [];
    // As Python writes a list or a set, and as routers do.
    const listed = /^[[{]'.*'[\]}]$/.test(text) ? `[${text.slice(1, -1).replaceAll("'", '"')}]` : text;
    return splitList(listed.replace(/^[[{(]([^"[\]{}()]*)[\]})]$/, '$1').replace(/[、，；]/g, ';'));
  });
}

/** Spaces separate "101 102", but not "Duct 7" or "Main Street bridge". Where that is not certain, it is said. */
function splitter(name: string, whole: ReadonlySet<string>, source: Source): (part: string, item: Item) => string[] {
  const known = new Map<string, string[]>();
  const partWith = new Map<string, string>();
  // A sample is enough for one warning.
  const numbers = [...whole].filter((id) => /^\d+$/.test(id)).slice(0, 1000);
  let warned = false;
  const warn = ({ place }: Item, problem: string, cure: string): void => {
    if (!warned) source.warn(place, `${problem}. ${cure}`);
    warned = true;
  };
  const split = (part: string, item: Item): string[] => {
    const words = part.split(SOFT_MARKS).filter(Boolean);
    const [, low, high] = /^(\d+)[-–:](\d+)$/.exec(part) ?? [];
    const within = low && !warned && numbers.find((id) => Number(low) <= Number(id) && Number(id) <= Number(high));
    const joined = part.split(/[-–:_]|\.(?!0$)/);
    const apart = within || (joined.length > 1 && joined.find((piece) => whole.has(piece)));
    if (apart)
      warn(item, `${quote(part)} under ${quote(name)} is read as one group, apart from ${quote(apart)}`, SEVERAL);
    if (/^\d{4}-\d\d-\d\d$/.test(part))
      warn(
        item,
        `${quote(part)} under ${quote(name)} is a date, which a spreadsheet makes of a list such as 1/2`,
        SEVERAL,
      );
    if (words.length < 2) return [part];
    const numbered = words.every((word) => /\d/.test(word));
    if (numbered && !/[/\\+&]/.test(part)) return words;
    // "Duct 7 Duct 9"
    const pairs = part.match(/\b\p{L}+ \d+\b/gu) ?? [];
    if (pairs.length > 1 && 2 * pairs.length === words.length && words[0] === words[2]) return pairs;
    if (pairs.length === 1 && pairs[0] === part) return [part];
    const pieces = part.split(/\s+and\s+|\s*[/\\+&]\s*/i).filter(Boolean);
    const alone = [pieces, words].find((list) => list.length > 1 && list.some((piece) => whole.has(piece)));
    const parts = numbered ? words : alone;
    if (parts) {
      const problem = `${quote(part)} under ${quote(name)} is read as the groups ${listOf(parts.map(quote))}`;
      warn(item, problem, `Separate groups with ";" to confirm, or write one name as ${JSON.stringify([part])}.`);
      return parts;
    }
    // In "a b" beside "b c", the shared word moves; in "north bridge" beside "south bridge", it need not be a group.
    for (const word of words) {
      const other = partWith.get(word) ?? part;
      partWith.set(word, part);
      if (other === part) continue;
      const problem = `${quote(other)} and ${quote(part)} under ${quote(name)} are read as two groups that share nothing`;
      warn(item, problem, SEVERAL);
    }
    return [part];
  };
  return (part, item) => {
    if (!known.has(part)) known.set(part, split(part, item));
    return known.get(part) ?? [];
  };
}

/** Duct 1 is not SRLG 1. A name that two kinds of column both use gets its column's name, except under SRLG. */
function keepKindsApart(items: readonly Item[], names: readonly string[]): void {
  const kindOf = (name: string): string => (isDuctName(name) ? (/^\D{4}/.exec(bareName(name))?.[0] ?? '') : '');
  const listsOf = (name: string): string[][] => items.map(({ values }) => (values[name] ?? []) as string[]);
  const rows = new Map<string, Map<string, number[]>>();
  for (const name of names) {
    const kind = kindOf(name);
    listsOf(name).forEach((list, row) => {
      for (const id of list.filter((own) => /^\d+$/.test(own))) {
        const kinds = rows.get(id) ?? new Map<string, number[]>();
        if (!kinds.get(kind)?.push(row)) rows.set(id, kinds.set(kind, [row]));
      }
    });
  }
  // With the same fibers under both, as in our own export of a table with ducts, it is one group.
  const differs = (kinds: Map<string, number[]>): boolean =>
    kinds.size > 1 && new Set([...kinds.values()].map((list) => list.sort(ascending).join())).size > 1;
  const clashing = new Set([...rows].filter(([, kinds]) => differs(kinds)).map(([id]) => id));
  for (const name of names.filter(isDuctName)) {
    const prefix = name.replace(/[\s_#]*\d*$/, '');
    for (const list of listsOf(name)) list.forEach((id, at) => (list[at] = clashing.has(id) ? `${prefix} ${id}` : id));
  }
}
