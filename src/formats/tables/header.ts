// A header that takes two rows, or repeats a name.
import { bareName, isFieldName } from '../fields.js';
import { isNumeral } from '../numbers.js';
import { isUnit } from '../units.js';
import type { Row } from './sheet.js';

/** The words that stand under a heading which spans several columns. */
const SUBHEADING =
  /^(?:(?:site|node)?(?:name|id|code)?|city|device|port|lat(?:itude)?|lon(?:g|gitude)?|east|west|value|units?|az|za|from|to|[abz])$/;
const DIRECTION = /^(?:east|west|forward|reverse)\b/i;

function isUnitCell(cell: string): boolean {
  return cell === '-' || isUnit(cell) || /^(?:\(.*\)|\[[^"']*\])$/.test(cell);
}

/** Whether the row after a header belongs to it: it holds units, or the names under headings that span columns. */
export function continuesHeader({ cells: upper, line }: Row, { cells: lower, line: next }: Row): boolean {
  const own = lower.filter((cell, at) => cell !== '' && cell !== upper[at]);
  if (own.length === 0) return false;
  if ((lower[0] === '' || lower[0] === upper[0]) && own.every(isUnitCell)) return true;
  const first = upper.findIndex(Boolean);
  const spans = lower.some((cell, at) => cell !== '' && at > first && (!upper[at] || upper[at] === upper[at - 1]));
  const known = own.filter((cell) => isUnitCell(cell) || (cell.length > 1 && SUBHEADING.test(bareName(cell))));
  return next > line && spans && !own.some(isNumeral) && known.length >= 2;
}

/** The heading over each column. A merged cell holds its text in its first column only. */
function headings(upper: readonly string[], width: number): string[] {
  let heading = '';
  return Array.from({ length: Math.max(width, upper.length) }, (_, at) => (heading = upper[at] || heading));
}

function joined(heading: string, name: string): string {
  if (name === '' || name === '-' || name === heading) return heading;
  if (isUnitCell(name)) return `${heading} (${name.replace(/[()[\]]/g, '')})`;
  return `${DIRECTION.exec(heading)?.[0] ?? heading} ${name}`.trim();
}

/** The names of a header whose upper row names the columns, and whose lower row adds to them. */
export function withRowBelow(upper: readonly string[], lower: readonly string[]): string[] {
  return headings(upper, lower.length).map((heading, at) => {
    if (!lower[at]) return upper[at] ?? '';
    const whole = joined(heading, lower[at]);
    // Text does not show where a heading ends.
    return !upper[at] &&
      !isUnitCell(lower[at]) &&
      isFieldName(lower[at]) &&
      !isFieldName(whole) &&
      lower.indexOf(lower[at]) === lower.lastIndexOf(lower[at])
      ? lower[at]
      : whole;
  });
}

/** The names of a header, with the headings above them where a name alone is missing, repeated or says too little. */
export function withRowAbove(upper: readonly string[], lower: readonly string[]): string[] {
  const isTitle = upper.filter(Boolean).length === 1 && upper.findIndex(Boolean) <= lower.findIndex(Boolean);
  if (isTitle) return [...lower];
  return headings(upper, lower.length).map((heading, at) => {
    const name = lower[at] ?? '';
    if (name === '') return isFieldName(upper[at] ?? '') ? upper[at] : '';
    if (heading === '') return name;
    const whole = joined(heading, name);
    const repeated = lower.indexOf(name) !== lower.lastIndexOf(name);
    return repeated || (isFieldName(whole) && !isFieldName(name)) ? whole : name;
  });
}

/** Gives the second "Note" the name "Note #2", so that no column hides another. */
export function numberRepeats(names: readonly string[]): string[] {
  const seen = new Map<string, number>();
  return names.map((given) => {
    const name = given.replace(/\s*\n\s*/g, ' ');
    const count = (seen.get(name.toLowerCase()) ?? 0) + 1;
    seen.set(name.toLowerCase(), count);
    return name === '' || count === 1 ? name : `${name} #${count}`;
  });
}

/** The Open Fibre Data Standard flattens its JSON into names such as "spans/0/start". The rest are the network's. */
export function withoutPaths(names: string[], list: 'spans' | 'nodes'): string[] {
  const path = new RegExp(`^(?:networks/0/)?${list}/0/`);
  if (!names.some((name) => path.test(name))) return [...names];
  return names.map((name) => (path.test(name) ? name.replace(path, '') : name && `network ${name}`));
}
