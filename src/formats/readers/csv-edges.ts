import { listOf, plural, quote } from '../../base/text.js';
import { matchColumns } from '../columns.js';
import type { Item, Layer } from '../contents.js';
import { bareName, FIBER_FIELDS, isFieldName, LINK_FIELDS } from '../fields.js';
import { isNumeral } from '../numbers.js';
import type { Source } from '../source.js';
import { numberRepeats, withoutPaths } from '../tables/header.js';
import { readMatrix } from '../tables/matrix.js';
import { placeIn, UNCALCULATED, type Row, type Sheet } from '../tables/sheet.js';
import { isTotal, readTable, rowItem, tableInfo, warnOfLooks, type Table } from '../tables/table.js';
import { Margins } from './csv-layout.js';
import { matrixLayer, VALUE } from './matrix-edges.js';
import { SiteCount } from './site-count.js';

export type EdgeKind = 'fibers' | 'links';

const FIELDS = { fibers: FIBER_FIELDS, links: LINK_FIELDS };
/** A name that is one of a series, such as "Site 2" or "B", with what the series has in common. */
const SERIAL_NAME = /^(|node|site|city|router|pop|loc|station)(?:[a-z]|(?<=.)\d+)$/;
const ONE_TABLE = 'Save each table as a file of its own, or as a sheet of a workbook.';

/** A table with a fiber or a link in each row, or in each cell of a square matrix. */
export function readCsvEdges(sheet: Sheet, source: Source, kind: EdgeKind): Layer {
  const matrix = readMatrix(sheet, source);
  if (matrix) return matrixLayer(matrix, sheet, kind, source);
  const table = findEdgeTable(sheet, source, kind);
  const header = table.header ?? assumeHeader(table, sheet, kind, source);
  if (table.header) checkAbove(table, source);
  const names = withoutPaths(header.cells, 'spans');
  const ends = endsOf(names, kind, source).map((name) => names.indexOf(name));
  const edges: Item[] = [];
  const skipped: Row[] = [];
  const marked: Row[] = [];
  const sites = kind === 'fibers' ? new SiteCount(edges, [names[ends[0]], names[ends[1]]], source) : undefined;
  const margins = new Margins(names, table, source);
  if (kind === 'fibers') margins.refuseGroupsBeside(ends[0], table.place(header.line));
  let previous = header.line;
  for (const row of table.rows) {
    const { cells } = row;
    if (row.line > previous + 1 && edges.length > 0) refuseSecondTable(row, names, table, kind, source);
    if (!(cells[ends[0]] && cells[ends[1]]) || isFooter(row, ends)) {
      if (kind === 'fibers' && margins.continues(edges.at(-1), row)) continue;
      if (isTotal(row) || isBareSum(row, ends)) continue;
      if (isNote(row, ends) && skipped.push(row)) continue;
    }
    // A lone word may be the title of another table.
    if (cells.length > 1) previous = row.line;
    if (row.look) marked.push(row);
    edges.push(rowItem(names, row, table, source));
    margins.warnOfStrayCell(row);
    sites?.check();
  }
  sites?.check(true);
  if (skipped.length > 0) {
    const others = skipped.length > 1 ? `, like ${plural(skipped.length - 1, 'other')}` : '';
    const text = quote(skipped[0].cells.find(Boolean));
    source.warn(
      table.place(skipped[0].line),
      `the row ${text} names no two ends, so it is skipped as a note${others}.`,
    );
  }
  warnOfLooks(marked, table, source);
  const columns =
    names.includes('Type') && readGephiType(edges) ? names.with(names.indexOf('Type'), 'directed') : names;
  const remarks = [...(table.header ? table.above : []), ...skipped].flatMap(({ cells }) => cells);
  return { edges, direction: 'unstated', table: { ...tableInfo(sheet, { ...table, header }, columns), remarks } };
}

export function findEdgeTable(sheet: Sheet, source: Source, kind: EdgeKind): Table {
  return readTable(sheet, source, (cells, others) => isHeader(cells, others, kind, source));
}

function endsOf(names: string[], kind: EdgeKind, source: Source): string[] {
  const { keys } = matchColumns(names, FIELDS[kind], kind, source);
  return ['source', 'target'].flatMap((end) => [...keys].find(([, key]) => key === end)?.[0] ?? []);
}

function isHeader(given: string[], others: string[][], kind: EdgeKind, source: Source): boolean {
  if (given.length < 2) return false;
  const cells = withoutPaths(numberRepeats(given), 'spans');
  const { keys, chosen } = matchColumns(cells, FIELDS[kind], kind, source);
  const ends = [...keys].filter(([, key]) => key === 'source' || key === 'target').map(([name]) => name);
  if (ends.length < 2) return false;
  if (keys.size > 2 || ends.some((name) => chosen.has(name))) return true;
  // "West,East" is a fiber if another row names one of them.
  if (others.some((row) => row.includes(ends[0]) !== row.includes(ends[1])) && !/^(?:source|from)$/i.test(ends[0]))
    return false;
  const series = (name: string): string | undefined => SERIAL_NAME.exec(bareName(name))?.[1];
  if (ends.some((name) => series(name) === undefined)) return true;
  // "A,B" or "Site 1,Site 2" is a fiber if it has a length, or if other rows name such sites.
  return !cells.some(isNumeral) && others.length > 0 && !others.flat().some((name) => series(name) === series(ends[0]));
}

/** Without a header, only `A,B` and `A,B,number` are clear, and only if the first row is not an unknown header. */
function assumeHeader(table: Table, sheet: Sheet, kind: EdgeKind, source: Source): Row {
  const { choices } = source.call;
  const fits = ({ cells }: Row): boolean => cells.length === 2 || (cells.length === 3 && isNumeral(cells[2]));
  let first: Row | undefined;
  let [width, joinsIn, allFit] = [2, false, true];
  for (const row of table.rows) {
    const opening = first?.cells;
    joinsIn ||= row.cells.slice(0, 2).some((name) => opening?.includes(name));
    first ??= row;
    width = Math.max(width, row.cells.length);
    if (!(allFit = fits(row))) break;
  }
  if (first && allFit && (first.cells.length === 3 || joinsIn)) {
    const cells = ['source', 'target', VALUE[kind]].slice(0, width);
    source.warn(
      table.place(first.line),
      `there is no header, so the columns are read as ${listOf(cells)}. Add one to confirm.`,
    );
    return { line: first.line, cells };
  }
  if (!first) {
    const cure = 'A table needs columns such as "source" and "target".';
    throw source.error(sheet.name, `its format is not known. ${cure} The manual lists the other formats.`);
  }
  const widest = table.above.reduce((best, row) => (row.cells.length > best.cells.length ? row : best), first);
  choices.saw(widest.cells);
  const endChoices = choices.columnsFor(kind).filter(({ key }) => key === 'source' || key === 'target');
  choices.refuseUnusedColumns(
    endChoices.map(({ choice }) => choice).filter(({ column }) => !widest.cells.includes(column)),
  );
  const names = listOf(widest.cells.filter(Boolean).map(quote), 12);
  const cure = 'Call them "source" and "target", or choose them with --columns "source=NAME,target=NAME".';
  throw source.error(placeIn(sheet, widest.line), `no header names the two ends (this row has ${names}). ${cure}`);
}

/** A title may stand above the header. Another table may not, since that may be the one that was meant. */
function checkAbove({ above, place }: Table, source: Source): void {
  const isRecord = (row: Row | undefined, width: number): boolean =>
    row?.cells.length === width && row.cells.some(isNumeral);
  const top = above.find(
    ({ cells }, at) => namesFields(cells) && [1, 2].every((step) => isRecord(above.at(at + step), cells.length)),
  );
  if (top) throw source.error(place(top.line), `the file holds several tables, and one starts here. ${ONE_TABLE}`);
}

function namesFields(cells: string[]): boolean {
  return !cells.some(isNumeral) && cells.filter((name) => name.length > 1 && isFieldName(name)).length >= 2;
}

/** After a gap, a row of other column names starts another table, whose rows would pass for edges. */
function refuseSecondTable({ cells, line }: Row, names: string[], table: Table, kind: EdgeKind, source: Source): void {
  if (
    cells.some(isNumeral) ||
    !cells.some((name) => /^(?:id|name|site|node|from|to|source|group|srlg|lat|lon)/i.test(name))
  )
    return;
  if (!namesFields(cells) || cells.every((name, at) => bareName(name) === bareName(names[at] ?? ''))) return;
  const known = cells.filter((name) => isFieldName(name) && !SERIAL_NAME.test(bareName(name)));
  if (known.length === 0 || (known.length === 1 && endsOf(cells, kind, source).length < 2)) return;
  throw source.error(table.place(line), `the file holds several tables, and another starts here. ${ONE_TABLE}`);
}

/** "Total" beside a count, or beside a formula, in the columns of the ends. */
function isFooter({ cells }: Row, [from, to]: number[]): boolean {
  return cells[from].length >= 5 && /^(?:grand |sub-?)?total:?$/i.test(cells[from]) && /^(?:\d|#|-$)/.test(cells[to]);
}

/** Sums under their columns, with no word beside them. */
function isBareSum({ cells }: Row, ends: number[]): boolean {
  return (
    !cells[0] &&
    ends.every((at) => !cells[at]) &&
    cells.every((cell) => cell === '' || cell === UNCALCULATED || isNumeral(cell))
  );
}

/** A heading or a remark. A short name alone under an end is an edge that lacks its other end. */
function isNote({ cells }: Row, ends: number[]): boolean {
  const filled = cells.filter(Boolean);
  if (/^(?:notes?|remarks?|source|legend)\s*:|^(?:notes?|legend)$|^\*/i.test(filled[0])) return true;
  if (filled.length > 1) return false;
  return (
    ends.every((at) => !cells[at]) ||
    filled[0].split(' ').length > 3 ||
    /:|\b(?:region|ring|area|spans|links|rows)\b/i.test(filled[0])
  );
}

function readGephiType(edges: Item[]): boolean {
  if (!edges.every(({ values: { Type = 'Directed' } }) => Type === 'Directed' || Type === 'Undirected')) return false;
  for (const { values } of edges) {
    if (values.Type !== undefined) values.directed = values.Type === 'Directed';
    delete values.Type;
  }
  return true;
}
