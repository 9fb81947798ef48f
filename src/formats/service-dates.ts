// The day on which a fiber enters service, as inventories write it.
import { bareName } from './fields.js';

const EXPECTED = '(?:planned|expected|estimated|est|target|forecast|scheduled|actual)?';
const READY = '(?:rfs|readyforservice|golive|inbetriebnahme|miseenservice)';
const EVENT =
  '(?:ready|(?:in)?service(?:start)?|live|operational|activat(?:ion|ed)|commission(?:ing|ed)|complet(?:ion|ed)|install(?:ation|ed)?|buil[dt]|delivery|turnup|available)';
const WHEN = '(?:date|year|quarter|on|from)';
const SERVICE_DATE = new RegExp(
  `^${EXPECTED}(?:${READY}${EXPECTED}${WHEN}?|${EVENT}${WHEN}|(?:date|year)(?:of)?(?:${READY}|${EVENT}))$`,
);
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];

export function isServiceDateName(name: string): boolean {
  return SERVICE_DATE.test(bareName(name));
}

/** Undefined for text that is no date. A year, a quarter or 03/04/2030 may mean days on both sides of today. */
export function whenIs(text: string): 'past' | 'future' | 'either' | undefined {
  const days = daysMeant(text.slice(0, 100).toLowerCase());
  if (days.length === 0) return undefined;
  const now = new Date();
  const today = day(now.getFullYear(), now.getMonth() + 1, now.getDate());
  const ahead = days.filter((own) => own > today).length;
  return ahead === 0 ? 'past' : ahead === days.length ? 'future' : 'either';
}

/** A number that sorts as the days do. */
function day(year: number, month: number, date: number): number {
  return year * 10_000 + month * 100 + date;
}

/** The earliest and the latest day that the text may mean, in any order. */
function daysMeant(text: string): number[] {
  const numbers = (pattern: RegExp): number[] | undefined => pattern.exec(text)?.slice(1).map(Number);
  const iso = numbers(/^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?!\d)/) ?? numbers(/^([12]\d{3})([01]\d)([0-3]\d)$/);
  if (iso) return [day(iso[0], iso[1], iso[2])];
  const local = numbers(/^(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)(?!\d)/);
  if (local) {
    const [one, other, year] = local;
    return [
      ...(one <= 12 ? [day(fullYear(year), one, other)] : []),
      ...(other <= 12 ? [day(fullYear(year), other, one)] : []),
    ];
  }
  const named = MONTHS.findIndex((name) => new RegExp(`(?<![a-z])${name}`).test(text)) + 1;
  const quarter = Number(/q[1-4]|(?<!\d)[1-4]q/.exec(text)?.[0].replace('q', '') ?? 0);
  const found =
    numbers(/(?<!\d)((?:19|2\d)\d\d)(?!\d)/) ?? (named + quarter > 0 ? numbers(/(?<!\d)(\d\d)$/) : undefined);
  if (!found) return [];
  const year = fullYear(found[0]);
  if (quarter > 0) return [day(year, 3 * quarter - 2, 1), day(year, 3 * quarter, 31)];
  const month = named || (numbers(/^\d{4}[-/.](\d\d?)$/) ?? numbers(/^(\d\d?)[-/.]\d{4}$/))?.[0];
  const date = named > 0 ? numbers(/(?<!\d)(\d\d?)(?!\d).*\d/)?.[0] : undefined;
  return [day(year, month ?? 1, date ?? 1), day(year, month ?? 12, date ?? 31)];
}

function fullYear(year: number): number {
  return year >= 100 ? year : year + (year < 70 ? 2000 : 1900);
}
