import { listOf, quote } from '../../base/text.js';
import type { Contents, Item } from '../contents.js';
import { bareName, FIBER_FIELDS, LINK_FIELDS, matchFields, type Fields } from '../fields.js';
import { isNumeral } from '../numbers.js';
import type { Source } from '../source.js';
import { isTotal, readTable, rowItems, type Row } from '../table.js';

/** Columns that hold ids in some files and mere descriptions in others. */
const PERHAPS_ID = /^(?:(?:fiber|fibre|link|edge|span|segment|circuit|cable)(?:id|name)?|name)$/;
/** A name that is one of a series, such as "Site 2" or "B", with what the series has in common. */
const SERIAL_NAME = /^(|node|site|city|router|pop|loc)(?:[a-z]|(?<=.)\d+)$/;

/** A table with a fiber or a link in each row. */
export function readCsvEdges(text: string, source: Source, part: 'fibers' | 'links'): Contents {
  const fields = part === 'fibers' ? FIBER_FIELDS : LINK_FIELDS;
  const table = readTable(text, source, (cells, others) => isHeader(cells, others, fields));
  const header = table.header ?? assumeHeader(table.rows, part === 'fibers' ? 'length' : 'demand', source);
  const keys = matchFields(header.cells, fields);
  const ends = header.cells.flatMap((name, at) => (/^(?:source|target)$/.test(keys.get(name) ?? '') ? [at] : []));
  const rows = table.rows.filter((row) => !isTotal(row) || ends.every((at) => row.cells[at]));
  if (![...keys.values()].includes('id')) nameIdColumn(header, rows);
  const edges = rowItems(header, rows, fields, source);
  edges.forEach(readGephiType);
  return { graph: { edges, direction: 'unstated' }, localized: table.localized };
}

function isHeader(cells: string[], others: string[][], fields: Fields): boolean {
  const keys = matchFields(cells, fields);
  const ends = [...keys].filter(([, key]) => key === 'source' || key === 'target').map(([name]) => name);
  if (ends.length < 2) return false;
  const series = (name: string): string | undefined => SERIAL_NAME.exec(bareName(name))?.[1];
  if (keys.size > 2 || ends.some((name) => series(name) === undefined)) return true;
  // "A,B" or "Site 1,Site 2" is a fiber if it has a length, or if other rows name such sites.
  return !cells.some(isNumeral) && others.length > 0 && !others.flat().some((name) => series(name) === series(ends[0]));
}

/** Without a header, only `A,B` and `A,B,number` are clear, and only if the first row is not an unknown header. */
function assumeHeader(rows: Row[], third: string, source: Source): Row {
  const [first, ...rest] = rows;
  const fits = ({ cells }: Row): boolean => cells.length === 2 || (cells.length === 3 && isNumeral(cells[2]));
  const joinsIn = (): boolean => rest.some(({ cells }) => cells.slice(0, 2).some((name) => first.cells.includes(name)));
  if (first && rows.every(fits) && (first.cells.length === 3 || joinsIn())) {
    const cells = ['source', 'target', third].slice(0, rows.some((row) => row.cells.length === 3) ? 3 : 2);
    source.warn(first.line, `there is no header, so the columns are read as ${listOf(cells)}. Add one to confirm.`);
    return { line: first.line, cells };
  }
  const found = first
    ? `no header names the two ends (this row starts with ${quote(first.cells[0])})`
    : 'its format is not known';
  throw source.error(
    first?.line,
    `${found}. A CSV needs columns such as "source" and "target". ` +
      'Other formats are the document, GML, GraphML, SNDlib, node-link JSON, LGF, GNPy and Net2Plan.',
  );
}

function nameIdColumn(header: Row, rows: Row[]): void {
  const column = header.cells.findIndex((name) => PERHAPS_ID.test(bareName(name)));
  if (column < 0) return;
  const ids = new Set(rows.map(({ cells }) => cells[column]).filter(Boolean));
  if (ids.size === rows.length) header.cells[column] = 'id';
}

function readGephiType({ values }: Item): void {
  if (values.Type !== 'Directed' && values.Type !== 'Undirected') return;
  values.directed = values.Type === 'Directed';
  delete values.Type;
}
