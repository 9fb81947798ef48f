import { quote } from '../base/text.js';
import { plainColumns, type Columns } from './columns.js';
import type { Item, Values } from './contents.js';
import { matchFields, type Field, type Fields } from './fields.js';
import { NumberReader } from './numbers.js';
import { findUnitColumns, isPlain, Quantities } from './quantities.js';
import type { Source } from './source.js';
import { ERROR_CELL, UNCALCULATED } from './tables/sheet.js';
import { splitUnit } from './units.js';

/** What people write in a cell that has no value. */
export const MISSING = /^(?:|-|–|—|n\/?a|n\.a\.|nan|null|none)$/i;
const NOT_KNOWN = /^(?:tb[dca]|unknown|\?+)$/i;
const UNLIMITED = /^(?:\+?inf|infinity|unlimited|∞)$/i;
export const YES = /^(?:true|yes|y|t|1|x|wahr|vrai)$/i;
export const NO = /^(?:false|no|n|f|0|falsch|faux)$/i;
const LIMITING = new Set(['capacity', 'wavelengths', 'maxLength']);
/** Stands for a value that stays the user's own, under the file's name for it. */
const UNREAD = Symbol('unread');
const TEXT: Field = { kind: 'text', names: [] };

interface Column {
  name: string;
  key: string;
  field: Field;
  quantities: Quantities;
}

/** A value as a cell would show it. Empty for none, and for an object. */
export function cellText(value: unknown): string {
  if (Array.isArray(value)) return value.map(cellText).join();
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean' ? String(value) : '';
}

export function namesIn(items: readonly Item[]): string[] {
  const names = new Set<string>();
  for (const { values } of items) for (const name in values) names.add(name);
  return [...names];
}

/**
 * Renames each item's attributes to the document's fields, and gives them their types and units. Others are kept as
 * they are. `columns` is for a caller that has matched the names itself.
 */
export function interpret(
  items: readonly Item[],
  fields: Fields,
  source: Source,
  localized = false,
  columns?: Columns,
): Item[] {
  if (!columns) {
    const names = namesIn(items);
    columns = plainColumns(matchFields(names, fields));
    findUnitColumns(items, names, fields, columns);
  }
  const { keys, helpers } = columns;
  const fieldOf = (key: string): Field => (Object.hasOwn(fields, key) ? fields[key] : TEXT);
  const numeric = [...keys].filter(([, key]) => fieldOf(key).kind === 'number').map(([name]) => name);
  const numbers = new NumberReader(source, numerals(items, numeric), localized);
  const used = [...keys].map(([name, key]): Column => {
    const field = fieldOf(key);
    return { name, key, field, quantities: new Quantities(name, key, field.measure, columns, numbers) };
  });
  const consumed = new Set([...keys.keys(), '__proto__']);
  for (const [name, role] of helpers) if (role.endsWith('Unit')) consumed.add(name);
  const taken = new Set(keys.values());

  const typedItems = items.map((item) => {
    const { place, values } = item;
    const result: Values = {};
    for (const column of used) {
      const given = values[column.name];
      const value = isGiven(given) ? typed(column, given, item, source) : undefined;
      if (value === UNREAD) result[column.name] = given;
      else if (value !== undefined) result[column.key] = combined(column.field, result[column.key], value);
    }
    for (const name in values) {
      if (consumed.has(name) || !isGiven(values[name])) continue;
      // A column that lost its field to another, or to the caller's choice, must not win it back by its name.
      result[taken.has(name) || Object.hasOwn(fields, name) ? `unused ${name}` : name] = values[name];
    }
    return { place, values: result };
  });
  for (const { quantities } of used) quantities.warnOfBareNumbers(source);
  return typedItems;
}

function combined({ kind, worse }: Field, earlier: unknown, value: unknown): unknown {
  if (earlier === undefined) return value;
  if (kind === 'list') return [earlier, value].flat();
  return worse && typeof earlier === 'number' && typeof value === 'number' ? worse(earlier, value) : earlier;
}

function typed(
  { name, key, field: { kind, unread }, quantities }: Column,
  value: unknown,
  item: Item,
  source: Source,
): unknown {
  const { place } = item;
  refuseErrorCell(name, value, item, source);
  if (kind === 'text') return typeof value === 'number' ? String(value) : value;
  if (kind === 'list' || (typeof value !== 'string' && typeof value !== 'number')) return value;
  const text = String(value).trim();
  if (!isPlain(text) && (NOT_KNOWN.test(text) ? key === 'length' : UNLIMITED.test(text) && LIMITING.has(key)))
    return undefined;
  if (MISSING.test(text)) return undefined;
  if (kind === 'flag') {
    if (YES.test(text) || NO.test(text)) return YES.test(text);
    throw source.error(place, `${quote(name)} is ${quote(value)}. Write true or false.`);
  }
  const number = quantities.read(typeof value === 'number' ? value : text, item, source);
  if (!Number.isNaN(number)) return number;
  if (unread === undefined) throw source.error(place, `${quote(name)} is ${quote(value)}. Write a plain number.`);
  // Files that say "long-haul" under "reach" opened before that was read.
  const problem = `${quote(name)} is ${quote(value)}, which is kept, but ${unread}`;
  if (!source.unread.has(name)) source.warn(place, problem);
  source.unread.add(name);
  return UNREAD;
}

/** Read as a name, "#REF!" would be one site or group for every row that has it. */
export function refuseErrorCell(name: string, value: unknown, { place }: Item, source: Source): void {
  if (typeof value !== 'string' || value[0] !== '#' || !ERROR_CELL.test(value)) return;
  const problem =
    value === UNCALCULATED
      ? 'is a formula that was saved without its result. Open the workbook in a spreadsheet, and save it again.'
      : `is ${quote(value)}, from a formula that failed. Correct it, or empty the cell.`;
  throw source.error(place, `${quote(name)} ${problem}`);
}

function isGiven(value: unknown): boolean {
  return value !== undefined && value !== null && value !== '';
}

function* numerals(items: readonly Item[], names: readonly string[]): Generator<string> {
  for (const { values } of items) {
    for (const name of names) {
      const value = values[name];
      if (typeof value === 'string') yield splitUnit(value.trim()).numeral;
    }
  }
}
