import { LIMITS } from '../../base/limits.js';
import { formatNumber, plural } from '../../base/text.js';
import type { Item, TableInfo, Values } from '../contents.js';
import { unguard } from '../csv-text.js';
import { numberedLines, type Place, type Source } from '../source.js';
import { hasMoreRows, MOST_CELLS, OpenQuote, splitRows } from './delimited.js';
import { continuesHeader, numberRepeats, withRowAbove, withRowBelow } from './header.js';
import { ERROR_CELL, placeIn, type Row, type Sheet } from './sheet.js';

/** In order of preference: a comma may be a decimal mark, and a space part of a name. */
const DELIMITERS = ['\t', ';', ',', '|', ' '];
/** How many rows may hold the header. */
const OPENING_ROWS = 50;
const COMMENT = /^\s*#(?!\d)/;
const TOTAL =
  /^(?:grand |sub-? ?)?totals?\b|\b(?:sub-?)?total:?$|^(?:sum|summe|gesamt|average|count)\s*(?:$|[:(]|of\b|km\b|length\b)/i;

export interface Table {
  /** No two of its names are alike. */
  header?: Row;
  /** What stands above the header, such as a title. Without a header, the first rows. */
  above: Row[];
  /** Split as they are asked for, so that a large file is never held twice. */
  rows: Iterable<Row>;
  /** Whether the delimiter is one that spreadsheets use where the comma is the decimal mark. */
  localized: boolean;
  place: (line: number) => Place;
}

/** One way to split a sheet into cells. */
interface Layout {
  /** The first rows. */
  opening: Row[];
  rowsAfter: (line: number) => Iterable<Row>;
  localized: boolean;
}

export type HeaderTest = (cells: string[], others: string[][]) => boolean;

/** Finds a sheet's header and its rows, leaving out comments, empty rows and repeats of the header. */
export function readTable(sheet: Sheet, source: Source, isHeader: HeaderTest): Table {
  const place = (line: number): Place => placeIn(sheet, line);
  const { content } = sheet;
  const text = typeof content === 'string' ? content.replace(/[\u200B\uFEFF]/g, '') : '';
  const lines = openingLines(text);
  const split = (delimiter: string): Layout => textLayout(text, lines, delimiter, source, place);
  // Split at spaces, a title such as "Links from Oslo to Rome" would pass for a header.
  const marked = lines.some((line) => !COMMENT.test(line.text) && /[\t;,|]/.test(line.text));
  const layoutOf = typeof content === 'string' ? split : (): Layout => rowLayout(content);
  for (const delimiter of typeof content === 'string' ? DELIMITERS : [',']) {
    if (delimiter === ' ' && marked) continue;
    const { opening, rowsAfter, localized } = layoutOf(delimiter);
    const cells = opening.map((row) => row.cells);
    const top = cells.findIndex((own, at) =>
      isHeader(
        own,
        cells.toSpliced(at, 1).filter(({ length }) => length > 1),
      ),
    );
    if (top < 0) continue;
    const { header, own } = headerAt(opening, top);
    const rows = body(() => rowsAfter(own[own.length - 1].line), own);
    return { header, above: opening.slice(0, top), rows, localized, place };
  }
  const data = lines.filter((line) => !COMMENT.test(line.text));
  const uses = (delimiter: string): number => data.filter((line) => line.text.includes(delimiter)).length;
  const { opening, rowsAfter, localized } = layoutOf(DELIMITERS.find((mark) => uses(mark) * 2 > data.length) ?? ',');
  const comments = new Set(lines.filter((line) => COMMENT.test(line.text)).map(({ line }) => line));
  const top = opening.find(({ line, cells }) => !comments.has(line) && cells.filter(Boolean).length > 1);
  return { above: opening, rows: top ? body(() => rowsAfter(top.line - 1), []) : [], localized, place };
}

function headerAt(opening: Row[], top: number): { header: Row; own: Row[] } {
  const [upper, row, lower] = [top > 0 ? opening[top - 1] : undefined, opening[top], opening.at(top + 1)];
  const continued = lower !== undefined && continuesHeader(row, lower);
  let names = upper?.line === row.line - 1 ? withRowAbove(upper.cells, row.cells) : row.cells;
  if (continued) names = withRowBelow(names, lower.cells);
  while (names.at(-1) === '') names = names.slice(0, -1);
  return { header: { line: row.line, cells: numberRepeats(names) }, own: continued ? [row, lower] : [row] };
}

type Line = { text: string; line: number; offset: number };

function openingLines(text: string): Line[] {
  const lines: Line[] = [];
  for (const line of numberedLines(text)) {
    if (!/[^\s,;|"]/.test(line.text) || /^"?sep=.\W*$/i.test(line.text)) continue;
    if (lines.push(line) === OPENING_ROWS) break;
  }
  return lines;
}

function textLayout(text: string, lines: Line[], delimiter: string, source: Source, place: Table['place']): Layout {
  const opening: Row[] = [];
  let lastLine = 0;
  for (const { text: own, line, offset } of lines) {
    if (line <= lastLine) continue;
    const start = offset + (/^# *(?=\w)/.exec(own)?.[0].length ?? 0);
    const cells = firstRow(text.slice(start, start + Math.min(own.length + 2000, 200_000)), delimiter);
    lastLine = line + cells.join().split('\n').length - 1;
    opening.push({ line, cells });
  }
  function* rowsAfter(after: number): Generator<Row> {
    const start = lines.findLast(({ line }) => line <= after) ?? lines[0];
    const from = start.line !== after ? (lines.find(({ line }) => line > after) ?? start) : start;
    if (hasMoreRows(text, from.offset, delimiter, LIMITS.edges + Number(from.line <= after))) throw tooManyRows(source);
    const guarded = text.includes("'");
    try {
      for (const row of splitRows(text, delimiter, from.offset, from.line)) {
        if (row.cells.length > MOST_CELLS) {
          const problem = `this row has more than ${formatNumber(MOST_CELLS)} cells. Check the file's line ends.`;
          throw source.error(place(row.line), problem, 'LIMIT');
        }
        if (row.line <= after || isComment(row.cells[0])) continue;
        if (guarded) row.cells = row.cells.map(unguard);
        yield row;
      }
    } catch (error) {
      if (!(error instanceof OpenQuote)) throw error;
      const problem = 'a quoted cell is not closed properly. End it with ", and write a quote inside it as "".';
      throw source.error(place(error.line), problem);
    }
  }
  return { opening, rowsAfter, localized: delimiter === ';' || delimiter === '\t' };
}

function isComment(cell: string): boolean {
  return cell.startsWith('#') && COMMENT.test(cell) && !ERROR_CELL.test(cell);
}

/** A stray quote in a title must not hide the header below it. */
function firstRow(text: string, delimiter: string): string[] {
  try {
    for (const { cells } of splitRows(text, delimiter)) return cells;
  } catch (error) {
    if (!(error instanceof OpenQuote)) throw error;
  }
  return text.split('\n', 1)[0].replaceAll('"', '').split(delimiter);
}

function rowLayout(rows: Row[]): Layout {
  const rowsAfter = (after: number): Row[] => rows.filter(({ line }) => line > after);
  return { opening: rows.slice(0, OPENING_ROWS), rowsAfter, localized: false };
}

export function tooManyRows(source: Source): Error {
  const problem = `it has more rows than the limit of ${formatNumber(LIMITS.edges)}. Split the network.`;
  return source.error(undefined, problem, 'LIMIT');
}

/** Printed reports repeat their header on each page. */
function body(rows: () => Iterable<Row>, header: Row[]): Iterable<Row> {
  const repeats = (cells: string[]): boolean =>
    header.some((row) => row.cells[0] === cells[0] && row.cells.join() === cells.join());
  return {
    *[Symbol.iterator]() {
      for (const row of rows()) if (!repeats(row.cells)) yield row;
    },
  };
}

export function isTotal({ cells }: Row): boolean {
  const first = cells.find(Boolean) ?? '';
  return TOTAL.test(first);
}

/** A row's cells under the header's names. */
export function rowItem(names: readonly string[], { line, cells, numeric }: Row, table: Table, source: Source): Item {
  const place = table.place(line);
  if (cells.length > names.length && !numeric) {
    const counts = `${plural(cells.length, 'cell')}, and the header has ${names.length}`;
    throw source.error(place, `this row has ${counts}. Quote any cell that holds the delimiter, or name every column.`);
  }
  const values: Values = {};
  for (let at = 0; at < cells.length; at++) {
    const name = names[at];
    if (name && cells[at] !== '' && name !== '__proto__') values[name] = numeric?.[at] ? Number(cells[at]) : cells[at];
  }
  return { place, values };
}

export function tableInfo({ name }: Sheet, { header, place, localized }: Table, columns: string[]): TableInfo {
  return { sheet: name, place: place(header?.line ?? 1), columns, localized };
}

/** People hide or strike out rows that no longer hold, but a filter hides rows too. */
export function warnOfLooks(rows: readonly Row[], { place }: Table, source: Source): void {
  for (const look of new Set(rows.map((row) => row.look))) {
    const [first, ...others] = rows.filter((row) => row.look === look);
    const more = others.length > 0 ? `, like ${plural(others.length, 'other')}` : '';
    source.warn(
      place(first.line),
      `this row is ${look}${more}, and is read all the same. Delete it if it no longer holds.`,
    );
  }
}
