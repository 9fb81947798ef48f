// Which column, or attribute of a graph, gives which field.
import { IGNORE, type ColumnChoice } from './choices.js';
import type { TableInfo } from './contents.js';
import { endPairs, type EndPair } from './end-columns.js';
import { bareName, fitsField, matchFields, wordsOf, type Fields } from './fields.js';
import { fold } from './names.js';
import type { ColumnReading, TableKind } from './reading.js';
import type { Source } from './source.js';
import { unitName, type BASE_UNIT, type Measure } from './units.js';

export interface Columns {
  /** Each name's field. Several may share one: lists add up, and of two directions the less favorable holds. */
  keys: Map<string, string>;
  /** Columns that are used without being a field, such as `lengthUnit`. */
  helpers: Map<string, string>;
  /** The unit that the caller gave for a column. */
  chosenUnits: Map<string, string>;
  /** The units that a column turned out to have, once its values are read. */
  stated: Map<string, { units: Set<string>; base: (typeof BASE_UNIT)[Measure] }>;
  /** The caller's choices that fit. */
  chosen: Map<string, ColumnChoice>;
  /** Another pair that could be the ends. */
  rival?: EndPair;
}

const DIRECTION = /^(?:east|west|eastbound|westbound|forward|reverse|fwd|rev|az|za|ab|ba)$/;

export function plainColumns(keys: Map<string, string>): Columns {
  return { keys, helpers: new Map(), chosenUnits: new Map(), stated: new Map(), chosen: new Map() };
}

/** The column that a choice names. "Span (ft)" also names the column "Span", and gives its unit. */
function findColumn(
  names: readonly string[],
  wanted: string,
  measure?: Measure,
): { name: string; unit?: string } | undefined {
  const named = (text: string): string | undefined =>
    names.find((name) => name === text) ?? names.find((name) => fold(name) === fold(text));
  const name = named(wanted);
  if (name) return { name };
  const [, short, unit] = /^(.*?)\s*[([]([^()[\]]+)[)\]]$/.exec(wanted.slice(0, 500)) ?? [];
  const without = measure && unit && unitName(measure, unit) ? named(short) : undefined;
  return without ? { name: without, unit } : undefined;
}

/** The caller's choices that these names can meet, and the fields that are settled by them. */
export function chooseColumns(
  names: readonly string[],
  fields: Fields,
  kind: TableKind,
  source: Source,
): [Columns, Set<string>] {
  const columns = plainColumns(new Map());
  const settled = new Set<string>();
  for (const { choice, key } of source.call.choices.columnsFor(kind)) {
    const isField = Object.hasOwn(fields, key);
    const found = findColumn(names, choice.column, isField ? fields[key].measure : undefined);
    if (found || choice.column === '') settled.add(key);
    if (!found) continue;
    columns.chosen.set(found.name, choice);
    if (found.unit) columns.chosenUnits.set(found.name, found.unit);
    if (key !== IGNORE) (key.endsWith('Unit') ? columns.helpers : columns.keys).set(found.name, key);
  }
  return [columns, settled];
}

/** Gives names to fields: first as the caller chose, then the ends as a pair, then the rest by their names. */
export function matchColumns(names: readonly string[], fields: Fields, kind: TableKind, source: Source): Columns {
  const [columns, settled] = chooseColumns(names, fields, kind, source);
  const { keys, chosen } = columns;
  const free = (): string[] => names.filter((name) => name !== '' && !keys.has(name) && !chosen.has(name));
  let rivals: EndPair[] = [];
  if ('source' in fields && !(settled.has('source') && settled.has('target'))) {
    const ignored = (name: string): boolean => chosen.has(name) && !/^(?:source|target)$/.test(keys.get(name) ?? '');
    const pairs = endPairs(names.filter((name) => !ignored(name)));
    const isOpen = !settled.has('source') && !settled.has('target');
    const best = isOpen
      ? pairs.at(0)
      : pairs.find((pair) => keys.get(pair.source) === 'source' || keys.get(pair.target) === 'target');
    if (best) {
      keys.set(best.source, 'source').set(best.target, 'target');
      settled.add('source').add('target');
      if (isOpen) rivals = pairs.filter(({ subject }) => subject !== best.subject);
    }
  }
  const open = Object.fromEntries(Object.entries(fields).filter(([key]) => !settled.has(key)));
  for (const [name, key] of matchFields(free(), open)) keys.set(name, key);
  for (const [key, field] of Object.entries(open)) {
    if (field.addsUp) for (const name of free()) if (fitsField(name, key, field)) keys.set(name, key);
    if (!field.worse) continue;
    const matched = [...keys].find(([, own]) => own === key)?.[0];
    const ways = free().filter(
      (name) => fitsField(withoutDirection(name), key, field) && withoutDirection(name) !== name,
    );
    const first = matched ?? ways.at(0);
    for (const name of ways)
      if (first && bareName(withoutDirection(name)) === bareName(withoutDirection(first))) keys.set(name, key);
  }
  columns.rival = rivals.find((pair) => !keys.has(pair.source));
  // In the order of the fields, whatever that of the columns.
  const order = Object.keys(fields);
  columns.keys = new Map([...keys].sort(([, one], [, other]) => order.indexOf(one) - order.indexOf(other)));
  return columns;
}

/** "Length" for "East length" and for "Length Z-A". */
export function withoutDirection(name: string): string {
  const plain = name.slice(0, 100).replace(/\b([abz])\s*(?:->|[-–>→]|to)\s*([abz])\b/i, '$1$2');
  const way = wordsOf(plain).find((word) => DIRECTION.test(word));
  return way ? plain.replace(new RegExp(way, 'i'), '') : name;
}

/** Marks the caller's choices as met, once it is certain that this table is read. */
export function confirmColumns(names: readonly string[], { chosen }: Columns, source: Source): void {
  source.call.choices.saw(names);
  for (const [name, choice] of chosen) {
    choice.used = true;
    source.unread.add(name);
  }
}

/** Tells the caller how a table was understood. */
export function reportTable(kind: TableKind, table: TableInfo, rows: number, columns: Columns, source: Source): void {
  const { sheet, matrix = false } = table;
  const names = table.columns.filter(Boolean);
  const read = names.flatMap((name): ColumnReading[] => {
    const field = columns.keys.get(name) ?? columns.helpers.get(name);
    const stated = columns.stated.get(name);
    return field === undefined
      ? []
      : [{ name, field, ...(stated && { units: [...stated.units], convertedTo: stated.base }) }];
  });
  const unused = names.filter((name) => !columns.keys.has(name) && !columns.helpers.has(name));
  const where = { file: source.name, ...(sheet !== undefined && { sheet }) };
  source.options.onTable?.({ ...where, kind, matrix, rows, columns: read, unused });
}
