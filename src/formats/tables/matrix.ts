import { LIMITS } from '../../base/limits.js';
import { quote } from '../../base/text.js';
import type { Item } from '../contents.js';
import { fold } from '../names.js';
import { isNumeral } from '../numbers.js';
import type { Place, Source } from '../source.js';
import { splitUnit, unitInName } from '../units.js';
import type { Row, Sheet } from './sheet.js';
import { isTotal, readTable, tooManyRows } from './table.js';

/** A table with the same names along its top and down its side. */
export interface Matrix {
  place: Place;
  names: string[];
  /** `{ source, target, value }` for each cell off the diagonal that is not empty or 0. The value is not yet checked. */
  entries: Item[];
  /** As its corner or its title states it. */
  unit?: string;
  localized: boolean;
}

const NO_ENTRY = /^(?:|0+(?:[.,]0*)?|-+|–|—|\.|n\/?a|nan|null|none|no|false|inf|infinity|∞)$/i;
/** Columns beside the square. */
const MARGIN = /^(?:(?:grand )?(?:totals?|sum)|notes?|remarks?|comments?):?$/i;
export const TICK = /^(?:x|y|yes|true|✓|✔)$/i;

/** The square matrix that a sheet holds, if it does. One triangle is enough. */
export function readMatrix(sheet: Sheet, source: Source): Matrix | undefined {
  let side = 0;
  let shift = 0;
  const table = readTable(sheet, source, (cells, others) => {
    const found = findSide(cells, others);
    if (found) ({ side, shift } = found);
    return found !== undefined;
  });
  if (!table.header) return undefined;
  const top = [...Array<string>(shift).fill(''), ...table.header.cells];
  const columns = top.map((name, at) => (at <= side || MARGIN.test(name) ? '' : name));
  const names = new Map(columns.filter(Boolean).map((name) => [fold(name), name]));
  const seen = new Set<string>();
  const entries: Item[] = [];
  const isData = (row: Row): boolean =>
    names.has(fold(row.cells[side] ?? '')) || (!isTotal(row) && row.cells.filter(Boolean).length > 1);
  if (names.size ** 2 > LIMITS.edges) checkSize(table.rows, names.size, source);
  for (const row of table.rows) {
    if (!isData(row)) continue;
    const place = table.place(row.line);
    const label = row.cells[side] ?? '';
    if (label === '' || seen.has(fold(label))) {
      const problem = label === '' ? 'has no name' : `repeats ${quote(label)}`;
      throw source.error(place, `this row of the matrix ${problem}. Give each site one row.`);
    }
    seen.add(fold(label));
    const from = names.get(fold(label)) ?? label;
    names.set(fold(label), from);
    if (row.cells.length > top.length && !row.numeric)
      throw source.error(place, 'this row of the matrix has more cells than its header. Name every column.');
    row.cells.forEach((cell, at) => {
      if (!columns[at] || columns[at] === from || NO_ENTRY.test(cell)) return;
      const value = row.numeric?.[at] ? Number(cell) : cell;
      entries.push({ place, values: { source: from, target: columns[at], value } });
    });
  }
  warnIfNotSquare(columns.filter(Boolean), [...seen], names, table.place(table.header.line), source);
  const titles = [top[side], ...table.above.flatMap(({ cells }) => cells).reverse()];
  const unit = titles.map((title) => unitInName(title, 'length') ?? unitInName(title, 'rate')).find(Boolean);
  const { localized } = table;
  return { place: table.place(table.header.line), names: [...names.values()], entries, unit, localized };
}

/** A triangle lacks the row of its first column, or of its last. Any other mismatch may be one name spelled two ways. */
function warnIfNotSquare(
  columns: string[],
  rows: string[],
  names: Map<string, string>,
  place: Place,
  source: Source,
): void {
  const [tops, sides] = [new Set(columns.map(fold)), new Set(rows)];
  const [column, row] = [columns.find((name) => !sides.has(fold(name))), rows.find((name) => !tops.has(name))];
  if (column === undefined || row === undefined) return;
  if ((column === columns[0] && row === rows.at(-1)) || (column === columns.at(-1) && row === rows[0])) return;
  const problem = `the column ${quote(column)} and the row ${quote(names.get(row))} are read as two sites`;
  source.warn(place, `${problem}. If they are one, spell them alike.`);
}

function checkSize(rows: Iterable<Row>, size: number, source: Source): void {
  // Each row's name is no entry.
  let filled = -size;
  for (const { cells } of rows) {
    for (const cell of cells) if (cell !== '0' && cell !== '') filled++;
    if (filled > LIMITS.edges) throw tooManyRows(source);
  }
}

/** The column of the rows' names, if these cells head a matrix. R leaves out the corner, which shifts the header by one. */
function findSide(cells: string[], others: string[][]): { side: number; shift: number } | undefined {
  if (cells.length < 2) return undefined;
  const first = cells.findIndex(Boolean);
  const named = { side: first, shift: 0 };
  const places = first > 0 ? [named, { side: first - 1, shift: 0 }] : [{ side: 0, shift: 1 }, named];
  return places.find(({ side, shift }) => {
    const corner = shift > 0 ? '' : cells[side];
    const names = cells.slice(side + 1 - shift).filter((name) => name !== '' && !MARGIN.test(name));
    if (names.length < 2 || isNumeral(corner)) return false;
    const rows = others.filter(
      (row) => row[side] && row.slice(side + 1, side + 1 + Math.min(names.length, 50)).every(isEntry),
    );
    if (rows.length === 0 || (shift > 0 && !rows.some((row) => row.length > cells.length))) return false;
    const known = new Set(names.map(fold));
    const labels = rows.map((row) => fold(row[side])).filter((label) => known.has(label));
    // A triangle lacks one row, and its last row may hold nothing but a name.
    const least = Math.min(names.length - (corner === '' || names.length > 2 ? 1 : 0), 30);
    return known.size === names.length && new Set(labels).size === labels.length && labels.length >= least;
  });
}

function isEntry(cell: string): boolean {
  return NO_ENTRY.test(cell) || TICK.test(cell) || isNumeral(splitUnit(cell).numeral);
}
