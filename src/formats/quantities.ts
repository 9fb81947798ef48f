// The numbers of one column, in the document's units.
import { listOf, quote } from '../base/text.js';
import type { Columns } from './columns.js';
import type { Item } from './contents.js';
import { bareName, fitsField, wordsOf, type Fields } from './fields.js';
import type { NumberReader } from './numbers.js';
import type { Place, Source } from './source.js';
import { BASE_UNIT, signalRate, splitUnit, unitFactor, unitInName, unitName, type Measure } from './units.js';

const UNIT_WORD = /^(?:units?|uom)$/;
const MULTIPLE = /^(\d+)\s*[x×*]\s*(?=\w)/i;
const SEXAGESIMAL =
  /^([nsew-]?)\s*([\d.,]+)\s*(?:[°º]\s*(?:([\d.,]+)\s*['′’]\s*(?:([\d.,]+)\s*(?:["″”]|'')\s*)?)?)?([nsew]?)$/i;

export function isUnitName(name: string): boolean {
  return (
    wordsOf(name).some((word) => UNIT_WORD.test(word)) ||
    /^(?:length|distance|capacity|rate)units?$/.test(bareName(name))
  );
}

/** Finds the columns that hold the unit of another: "Length unit" by its name, and a plain "Unit" by its values. */
export function findUnitColumns(
  items: readonly Item[],
  names: Iterable<string>,
  fields: Fields,
  columns: Columns,
): void {
  const { keys, helpers, chosen } = columns;
  const order = [...names];
  for (const name of order) {
    if (keys.has(name) || chosen.has(name) || !isUnitName(name)) continue;
    const subject = name.replace(/ #\d+$/, '').replace(/units?(?: of measure(?:ment)?)?|uom|\bof\b/gi, '');
    const sample = items.find(({ values }) => typeof values[name] === 'string')?.values[name];
    const fits = ([, key]: [string, string]): boolean => {
      const measure = Object.hasOwn(fields, key) ? fields[key].measure : undefined;
      if (!measure || [...helpers.values()].includes(`${key}Unit`)) return false;
      if (bareName(subject) !== '') return fitsField(subject, key, fields[key]) || bareName(subject) === measure;
      return typeof sample === 'string' && unitName(measure, sample) !== undefined;
    };
    // "M" is meters after a length, and Mbps after a capacity.
    const candidates = [...keys].filter(fits);
    const owner = candidates.find(([own]) => own === order[order.indexOf(name) - 1]) ?? candidates.at(0);
    if (owner) helpers.set(name, `${owner[1]}Unit`);
  }
}

export class Quantities {
  private readonly headerUnit?: string;
  private readonly unitColumn?: string;
  private readonly factors = new Map<string, number>();
  private firstBare?: Place;
  /** The values in another unit than ours, less those in none. */
  private balance = 0;

  constructor(
    private readonly name: string,
    private readonly key: string,
    private readonly measure: Measure | undefined,
    private readonly columns: Columns,
    private readonly numbers: NumberReader,
  ) {
    const isPercent = this.isShare() && name.includes('%');
    this.headerUnit = measure
      ? (columns.chosenUnits.get(name) ?? unitInName(name, measure))
      : isPercent
        ? '%'
        : undefined;
    this.unitColumn = [...columns.helpers].find(([, role]) => role === `${key}Unit`)?.[0];
    if (this.headerUnit !== undefined && this.unitColumn === undefined) this.factor(this.headerUnit);
  }

  /** NaN for what is no number in a known unit. The unit follows the number, or is in a column, or in the header. */
  read(value: string | number, { place, values }: Item, source: Source): number {
    const beside = this.unitColumn === undefined ? undefined : values[this.unitColumn];
    const [number, own] = typeof value === 'number' ? [value, undefined] : this.parse(value, place);
    const unit = own ?? (typeof beside === 'string' && beside !== '-' ? beside : this.headerUnit);
    if (unit === undefined) {
      this.firstBare ??= place;
      this.balance--;
      return number;
    }
    const factor = Number.isNaN(number) ? 1 : this.factor(unit);
    if (Number.isNaN(factor) && own === undefined) {
      const cure = this.measure === 'rate' ? 'Mbps, Gbps or Tbps' : 'km, m, mi or ft';
      throw source.error(place, `${quote(this.unitColumn)} is ${quote(unit)}. Write a unit such as ${cure}.`);
    }
    if (factor !== 1) this.balance++;
    return factor === 1 ? number : Number((number * factor).toPrecision(12));
  }

  /** A bare number among as many or more in feet may be in feet too. A bare rate is in doubt among any in Mbps. */
  warnOfBareNumbers(source: Source): void {
    const stated = this.columns.stated.get(this.name);
    if (!stated || this.firstBare === undefined || (this.measure === 'length' && this.balance < 0)) return;
    const others = [...stated.units].filter((unit) => unit !== stated.base);
    if (others.length === 0) return;
    const problem = `${quote(this.name)} has no unit here, while other rows have ${listOf(others)}`;
    source.warn(this.firstBare, `${problem}. It is taken as ${stated.base}. Give the unit to confirm.`);
  }

  private parse(text: string, place: Place): [number, string?] {
    if (isPlain(text)) return [this.numbers.read(text, place)];
    if (/(?:lon|lat)$/i.test(this.key) && /[°º]|^[nsew]|[nsew]$/i.test(text)) return [degrees(text)];
    const [times = '', count = '1'] = (this.measure === 'rate' && MULTIPLE.exec(text)) || [];
    const signal = this.measure === 'rate' ? signalRate(text.slice(times.length)) : undefined;
    if (signal !== undefined) return [Number((Number(count) * signal).toPrecision(12)), BASE_UNIT.rate];
    const { numeral, unit } = splitUnit(text.slice(times.length));
    return [Number(count) * this.numbers.read(numeral, place), unit];
  }

  private isShare(): boolean {
    return /unavailability|alpha|beta/i.test(this.key);
  }

  private factor(unit: string): number {
    const { measure, name, columns } = this;
    if (!measure) return unit === '%' && this.isShare() ? 0.01 : NaN;
    let factor = this.factors.get(unit);
    if (factor !== undefined) return factor;
    this.factors.set(unit, (factor = unitFactor(measure, unit)));
    const stated = columns.stated.get(name) ?? { units: new Set(), base: BASE_UNIT[measure] };
    if (!Number.isNaN(factor))
      columns.stated
        .set(name, stated)
        .get(name)
        ?.units.add(unitName(measure, unit) ?? unit);
    return factor;
  }
}

/** The common case, which needs no search for a unit. */
export function isPlain(text: string): boolean {
  return /^-?[\d.,]+$/.test(text);
}

/** Of `50.1 N` or `5°06'30"W`. */
function degrees(text: string): number {
  const match = text.length < 40 ? SEXAGESIMAL.exec(text) : null;
  if (!match) return NaN;
  const [, before, whole, minutes = '0', seconds = '0', after] = match;
  const size = [whole, minutes, seconds].reduce((sum, part, at) => sum + Number(part.replace(',', '.')) / 60 ** at, 0);
  return Number((/[sw-]/i.test(before + after) ? -size : size).toFixed(8));
}
