// What a header leaves open about the unit of its column.
import { quote } from '../base/text.js';
import { MISSING } from './attributes.js';
import { withoutDirection, type Columns } from './columns.js';
import type { Item, TableInfo } from './contents.js';
import { bareName, type Fields } from './fields.js';
import { isNumeral } from './numbers.js';
import type { Source } from './source.js';
import { BASE_UNIT, signalRate, splitUnit, unitInName, unitName, type Measure } from './units.js';

/** These give the length only for want of a better column. */
const STAND_IN = /^(?:weight|cost)$/i;
/** Names that as often head a description, such as "10GBASE-LR". */
const PERHAPS_RATE = /^(?:(?:line|bit|data|commit)rate|speed|bw)/;
const STATED_IN = /\b(?:in|units?\s*[:=])\s*([a-z/]+)|\(([a-z/]+)\)/gi;

export function measureOf(fields: Fields, key: string): Measure | undefined {
  return Object.hasOwn(fields, key) ? fields[key].measure : undefined;
}

/** Leaves a column such as "Speed" unused if it holds anything but rates. */
export function releaseUnreadable(edges: Item[], fields: Fields, { keys, chosen }: Columns, source: Source): void {
  const isRate = (text: string): boolean => {
    const { numeral, unit = BASE_UNIT.rate } = splitUnit(text);
    return (
      MISSING.test(text) ||
      signalRate(text) !== undefined ||
      (isNumeral(numeral) && unitName('rate', unit) !== undefined)
    );
  };
  for (const [name, key] of keys) {
    if (measureOf(fields, key) !== 'rate' || chosen.has(name) || !PERHAPS_RATE.test(bareName(name))) continue;
    const other = edges.find(
      ({ values: { [name]: value } }) => typeof value === 'string' && !isRate(value.replace(/^\d+\s*[x×*]\s*/i, '')),
    );
    if (!other) continue;
    keys.delete(name);
    source.warn(
      other.place,
      `${quote(name)} is ${quote(other.values[name])}, so it is not read as the ${key}. Write rates such as 10G.`,
    );
  }
}

/** A title or a note, such as "All lengths in miles", gives the unit of a column that has none. */
export function findUnitsInRemarks(
  { remarks = [], place }: TableInfo,
  fields: Fields,
  columns: Columns,
  source: Source,
): void {
  const { keys, helpers, chosenUnits } = columns;
  for (const [name, key] of keys) {
    const measure = measureOf(fields, key);
    if (!measure || chosenUnits.has(name) || unitInName(name, measure) || STAND_IN.test(name)) continue;
    if ([...helpers.values()].includes(`${key}Unit`)) continue;
    for (const remark of remarks) {
      const words = [...remark.slice(0, 500).matchAll(STATED_IN)].map((match) => match.at(1) ?? match[2]);
      const unit = words
        .map((word) =>
          word.length > 1 || (word === 'm' && measure === 'length') ? unitName(measure, word) : undefined,
        )
        .find(Boolean);
      if (unit === undefined) continue;
      chosenUnits.set(name, unit);
      if (unit !== BASE_UNIT[measure])
        source.warn(
          place,
          `${quote(name)} is taken to be in ${unit}, from ${quote(remark)}. Put the unit in the header to confirm.`,
        );
      break;
    }
  }
}

/** A unit that is not known, or that stands over a column that is not read while its field has none. */
export function warnOfUnits(table: TableInfo, fields: Fields, columns: Columns, edges: Item[], source: Source): void {
  const { keys, chosen, stated, helpers } = columns;
  const given = new Set([...keys].filter(([name]) => chosen.has(name) || !STAND_IN.test(name)).map(([, key]) => key));
  const main = 'length' in fields ? ['length', 'capacity'] : ['demand'];
  for (const name of table.columns) {
    const key = keys.get(name);
    if (helpers.has(name) || !edges.some(({ values }) => values[name] !== undefined)) continue;
    if (key === undefined) {
      const meant = main.find((own) => !given.has(own) && unitInName(name, fields[own].measure ?? 'length'));
      if (!meant || chosen.has(name) || source.unread.has(name) || /\/\s*km|per km/i.test(name)) continue;
      const cure = `If it is the ${meant}, pass --columns ${quote(`${meant}=${name}`)}.`;
      source.warn(table.place, `column ${quote(name)} has a unit, but is not used. ${cure}`);
      continue;
    }
    const measure = measureOf(fields, key);
    const bracket = /[([]([^()[\]]+)[)\]]/.exec(withoutDirection(name))?.[1];
    if (!measure || !bracket || stated.has(name) || unitInName(name, measure) || chosen.has(name)) continue;
    const choice = quote(`${key}=${name} (${measure === 'rate' ? 'Mbps' : 'mi'})`);
    const problem = `${quote(bracket)} in ${quote(name)} is no known unit of ${measure}, so the numbers are not converted`;
    source.warn(table.place, `${problem}. To give one, pass --columns ${choice} or the like.`);
  }
}
