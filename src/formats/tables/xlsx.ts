// Workbook libraries for Node are asynchronous, or drop what tells a table's meaning: merges, formats and hidden rows.
import { LIMITS } from '../../base/limits.js';
import { formatNumber, quote } from '../../base/text.js';
import type { Archive } from '../archive.js';
import type { Source } from '../source.js';
import { child, children } from '../xml.js';
import { UNCALCULATED, type Row, type Sheet } from './sheet.js';
import { tooManyRows } from './table.js';
import { cleanText, Parts, readStrings, readStyles, RichText, type Style } from './xlsx-parts.js';

const WORKBOOK = /^xl\/workbook\d*\.xml$/i;
/** Empty cells before a filled one count, since a few bytes can put one in column 16,384. */
const MOST_CELLS = 50_000_000;
const DAY_MS = 86_400_000;

interface Book {
  parts: Parts;
  strings: string[];
  styles: Style[];
  /** The time of day 0. */
  epoch: number;
  /** Whether its formulas wait to be calculated. XlsxWriter then saves 0 as the result of each. */
  stale: boolean;
  countCells: (more: number) => void;
}

export function isWorkbook(archive: Archive): boolean {
  return [...archive.keys()].some((path) => WORKBOOK.test(path));
}

/** The worksheets of an .xlsx or .xlsm file. Each is parsed when its content is first asked for. */
export function readWorkbook(archive: Archive, source: Source): Sheet[] {
  const parts = new Parts(archive, source);
  const path = [...archive.keys()].find((name) => WORKBOOK.test(name)) ?? '';
  const root = parts.tree(path);
  const related = parts.related(path);
  const [strings, styles] = ['sharedStrings', 'styles'].map(
    (wanted) => related.find((part) => part.type === wanted && parts.has(part.path))?.path,
  );
  const from1904 = /^(?:1|true)$/.test(child(root, 'workbookPr')?.attributes.date1904 ?? '');
  let cells = 0;
  const book: Book = {
    parts,
    strings: strings ? readStrings(parts, strings, source) : [],
    styles: styles ? readStyles(parts.tree(styles)) : [],
    epoch: from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30),
    stale: /^(?:1|true)$/.test(child(root, 'calcPr')?.attributes.fullCalcOnLoad ?? ''),
    countCells: (more) => {
      if ((cells += more) <= MOST_CELLS) return;
      throw source.error(undefined, `it has more than ${formatNumber(MOST_CELLS)} cells. Remove some.`, 'LIMIT');
    },
  };
  const read = new Map<string, Row[]>();
  return children(child(root, 'sheets'), 'sheet').flatMap(({ attributes }) => {
    const id = Object.entries(attributes).find(([name]) => name.endsWith(':id'))?.[1];
    const part = related.find((other) => other.id === id && other.type === 'worksheet');
    if (!part) return [];
    const { name = '', state = 'visible' } = attributes;
    return {
      name,
      hidden: state !== 'visible',
      get content(): Row[] {
        const rows = read.get(part.path) ?? readRows(book, name, part.path, source);
        read.set(part.path, rows);
        return rows;
      },
    };
  });
}

/** From 0, of a reference such as "AB12". */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; at < 3 && reference.charCodeAt(at) >= 65; at++)
    column = column * 26 + (reference.charCodeAt(at) & 31);
  return column - 1;
}

function readRows(book: Book, sheet: string, path: string, source: Source): Row[] {
  const xml = book.parts.text(path);
  checkRowCount(xml, source);
  const rows: Row[] = [];
  const merges: string[] = [];
  const inline = new RichText();
  let row: Row & { numeric: boolean[] } = { line: 0, cells: [], numeric: [] };
  let cell: Record<string, string | undefined> = {};
  let column = -1;
  let value: string | undefined;
  let formula = false;
  let upright = 0;
  let struck = 0;

  function endCell(): void {
    const style = book.styles.at(Number(cell.s ?? 0));
    const found =
      cell.t === 'inlineStr' ? inline.take() || cleanText(value ?? '') : cellValue(book, cell.t, value, style);
    if (found === undefined)
      throw source.error(`sheet ${quote(sheet)}, row ${row.line}`, 'a cell is damaged. Save the workbook again.');
    const unsaved = formula && (found === '' || (book.stale && value === '0')) && cell.t !== 'str' && cell.t !== 's';
    if (found === '' && !unsaved) return;
    book.countCells(Math.max(1, column - row.cells.length));
    while (row.cells.length < column) row.cells.push('');
    row.cells[column] = unsaved ? UNCALCULATED : String(found);
    if (typeof found === 'number' && !unsaved) row.numeric[column] = true;
    if (style?.struck) struck++;
    else upright++;
  }

  book.parts.scan(path, xml, {
    open: (name, attributes) => {
      if (name === 'c') {
        [cell, value, formula] = [attributes, undefined, false];
        column = attributes.r && columnOf(attributes.r) >= 0 ? columnOf(attributes.r) : column + 1;
      } else if (name === 'row') {
        row = { line: Number(attributes.r) || row.line + 1, cells: [], numeric: [] };
        if (attributes.hidden === '1' || attributes.hidden === 'true') row.look = 'hidden';
        [column, upright, struck] = [-1, 0, 0];
      } else if (name === 'f') formula = true;
      else if (name === 'mergeCell') merges.push(attributes.ref ?? '');
      else inline.open(name);
    },
    close: (name, text) => {
      if (name === 'v') value = text;
      else if (name === 'c') endCell();
      else if (name !== 'row') inline.close(name, text);
      else if (row.cells.length > 0) {
        if (struck > 0 && struck >= upright) row.look = 'struck through';
        rows.push(row);
      }
    },
  });
  fillMerges(rows, merges, book);
  return rows;
}

function checkRowCount(xml: string, source: Source): void {
  let rows = 0;
  for (let at = xml.indexOf('row>'); at >= 0; at = xml.indexOf('row>', at + 4)) {
    const isEnd = xml[at - 1] === '/' || (xml[at - 1] === ':' && xml[at - 3] === '/');
    if (isEnd && ++rows > LIMITS.edges + 1) throw tooManyRows(source);
  }
}

/** Undefined for a string that the workbook does not have. */
function cellValue(book: Book, type = 'n', value = '', style?: Style): string | number | undefined {
  if (value.trim() === '') return '';
  if (type === 's') return book.strings[Number(value)];
  if (type === 'b') return String(value.trim() === '1' || value.trim() === 'true');
  if (type !== 'n' || !Number.isFinite(Number(value))) return cleanText(value);
  // A spreadsheet shows 15 digits; the rest is the noise of its formulas.
  const number = Number.isInteger(Number(value)) ? Number(value) : Number(Number(value).toPrecision(15));
  if (Number.isInteger(number) && !Number.isSafeInteger(number)) return value.trim();
  if (style?.shown === 'percent') return `${unmistakable(number * 100)}%`;
  if (style?.unit) return `${unmistakable(number)} ${style.unit}`;
  if (style?.shown === 'date' && Math.abs(number) < 3e6)
    return new Date(book.epoch + number * DAY_MS).toISOString().slice(0, 10);
  return style?.digits && Number.isInteger(number) && number >= 0 ? String(number).padStart(style.digits, '0') : number;
}

/** With a fourth decimal, 1.234 cannot pass for a thousand and more. */
function unmistakable(number: number): string {
  return String(Number(number.toPrecision(15))).replace(/\.\d{3}$/, '$&0');
}

/** A cell that is merged down over several rows holds for each of them. */
function fillMerges(rows: Row[], merges: readonly string[], book: Book): void {
  if (merges.length === 0) return;
  const indexOf = new Map(rows.map(({ line }, at) => [line, at]));
  for (const merge of merges) {
    const [, letters = '', first, last] = /^([A-Z]+)(\d+):[A-Z]+(\d+)$/i.exec(merge.replaceAll('$', '')) ?? [];
    const [top, column] = [indexOf.get(Number(first)), columnOf(letters)];
    if (top === undefined || !rows[top].cells[column]) continue;
    for (let at = top + 1; at < rows.length && rows[at].line <= Number(last); at++) {
      const { cells, numeric = [] } = rows[at];
      book.countCells(Math.max(1, column - cells.length));
      while (cells.length < column) cells.push('');
      cells[column] = rows[top].cells[column];
      numeric[column] = rows[top].numeric?.[column] ?? false;
    }
  }
}
