import { quote } from '../base/text.js';
import type { Item, Values } from './contents.js';
import { matchFields, type Fields } from './fields.js';
import { NumberReader } from './numbers.js';
import type { Place, Source } from './source.js';

/** What people write in a cell that has no value. */
export const MISSING = /^(?:|-|–|—|n\/?a|nan|null|none)$/i;
const UNLIMITED = /^(?:\+?inf|infinity|unlimited|∞)$/i;
const YES = /^(?:true|yes|y|t|1|x|wahr|vrai)$/i;
const NO = /^(?:false|no|n|f|0|falsch|faux)$/i;
const LIMITING = new Set(['capacity', 'wavelengths', 'maxLength']);
/** Stands for a value that stays the user's own, under the file's name for it. */
const UNREAD = Symbol('unread');
const KM_PER_MILE = 1.609344;

/** Renames each item's attributes to the document's fields and gives them their types. Others are kept as they are. */
export function interpret(items: readonly Item[], fields: Fields, source: Source, localized = false): Item[] {
  const names = new Set<string>();
  for (const { values } of items) for (const name in values) names.add(name);
  const keys = matchFields(names, fields);
  const numeric = new Set([...keys].filter(([, key]) => fields[key].kind === 'number').map(([name]) => name));
  const numbers = new NumberReader(source, numerals(items, numeric), localized);

  function typed(name: string, key: string, value: unknown, place: Place): unknown {
    const { kind } = fields[key];
    if (kind === 'text') return typeof value === 'number' ? String(value) : value;
    if (kind === 'list' || (typeof value !== 'string' && typeof value !== 'number')) return value;
    const text = String(value).trim();
    if (MISSING.test(text) || (UNLIMITED.test(text) && LIMITING.has(key))) return undefined;
    if (kind === 'flag') {
      if (YES.test(text) || NO.test(text)) return YES.test(text);
      throw source.error(place, `${quote(name)} is ${quote(value)}. Write true or false.`);
    }
    const { numeral, unit } = splitUnit(text);
    const number = typeof value === 'number' ? value : numbers.read(numeral, place);
    const factor = unitFactor(key, unit, name);
    // Files that say "long-haul" under "reach" opened before that was read.
    if (Number.isNaN(number * factor) && key === 'maxLength') {
      const problem = `${quote(name)} is ${quote(value)}, which is kept, but limits nothing. Write a length, such as 800 km.`;
      if (!source.unread.has(name)) source.warn(place, problem);
      source.unread.add(name);
      return UNREAD;
    }
    if (Number.isNaN(number * factor))
      throw source.error(place, `${quote(name)} is ${quote(value)}. Write a plain number.`);
    return factor === 1 ? number : Number((number * factor).toPrecision(12));
  }

  return items.map(({ place, values }) => {
    const result: Values = {};
    for (const [name, key] of keys) {
      const value = isGiven(values[name]) ? typed(name, key, values[name], place) : undefined;
      if (value === UNREAD) result[name] = values[name];
      else if (value !== undefined) result[key] = value;
    }
    for (const name in values)
      if (!keys.has(name) && name !== '__proto__' && isGiven(values[name])) result[name] = values[name];
    return { place, values: result };
  });
}

function isGiven(value: unknown): boolean {
  return value !== undefined && value !== null && value !== '';
}

function* numerals(items: readonly Item[], names: ReadonlySet<string>): Generator<string> {
  for (const { values } of items) {
    for (const name of names) {
      const value = values[name];
      if (typeof value === 'string') yield splitUnit(value.trim()).numeral;
    }
  }
}

function splitUnit(text: string): { numeral: string; unit?: string } {
  const unit = /(?:km|mi|m|%)$/i.exec(text)?.[0].toLowerCase();
  return { numeral: unit ? text.slice(0, -unit.length).trimEnd() : text, unit };
}

/** What turns a value into km, or into a share. The unit follows the number, or else stands in the attribute's name. */
function unitFactor(key: string, unit: string | undefined, name: string): number {
  if (key === 'length' || key === 'maxLength') {
    const stated =
      unit ??
      /(?:^|[^a-z]|length|len|distance|dist|reach|limit|max|in)(m|mi|miles|meters|metres)[)\]]?$/i.exec(name)?.[1] ??
      'km';
    if (stated === '%') return NaN;
    return stated === 'km' ? 1 : /^mi/i.test(stated) ? KM_PER_MILE : 0.001;
  }
  const isShare = /unavailability|alpha|beta/i.test(key);
  if (isShare && (unit ?? /%/.exec(name)?.[0]) === '%') return 0.01;
  return unit === undefined ? 1 : NaN;
}
