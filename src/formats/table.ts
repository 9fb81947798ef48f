import type * as CsvParse from 'csv-parse/sync';
import { lazyRequire } from '../base/lazy.js';
import { didYouMean } from '../base/suggest.js';
import { plural, quote } from '../base/text.js';
import type { Item } from './contents.js';
import { unguard } from './csv-text.js';
import { bareName, matchFields, type Fields } from './fields.js';
import { numberedLines, type Source } from './source.js';

const csvParse = lazyRequire<typeof CsvParse>('csv-parse/sync');

/** In order of preference: a comma may be a decimal mark, and a space part of a name. */
const DELIMITERS = ['\t', ';', ',', '|', ' '];
/** How many lines may hold the header. */
const OPENING_LINES = 50;
const COMMENT = /^\s*#(?!\d)/;
const UNIT = /^(?:-|km|mi?|miles|%|[gmt](?:bps|b(?:it)?\/s)|\(.*\)|\[[^"]*\])$/i;

export interface Row {
  line: number;
  cells: string[];
}

export interface Table {
  header?: Row;
  rows: Row[];
  /** Whether the delimiter is one that spreadsheets use where the comma is the decimal mark. */
  localized: boolean;
}

/** Splits delimited text into trimmed cells, leaving out what stands above the header, comments and empty rows. */
export function readTable(
  whole: string,
  source: Source,
  isHeader: (cells: string[], others: string[][]) => boolean,
): Table {
  const opening = [];
  for (const line of numberedLines(whole)) {
    if (/[^\s,;|"]/.test(line.text) && !/^"?sep=.\W*$/i.test(line.text) && opening.push(line) === OPENING_LINES) break;
  }
  for (const delimiter of DELIMITERS) {
    // Split at spaces, a title such as "Links from Oslo to Rome" would pass for a header.
    if (delimiter === ' ' && opening.some(({ text }) => !COMMENT.test(text) && /[\t;,|]/.test(text))) continue;
    const split = opening.map(({ text }) => roughCells(text, delimiter));
    const top = opening.find((_, at) =>
      isHeader(
        split[at],
        split.toSpliced(at, 1).filter((cells) => cells.length > 1),
      ),
    );
    if (!top) continue;
    const [header, ...rest] = parseRows(whole.slice(top.offset).replace(/^# *(?=\w)/, ''), top.line, delimiter, source);
    const title = header.cells.join();
    if (rest.length > 0 && isUnitsRow(rest[0])) addUnits(header, rest.splice(0, 1)[0]);
    return {
      header,
      ...body(
        rest.filter(({ cells }) => cells.join() !== title),
        delimiter,
      ),
    };
  }
  const data = opening.filter(({ text }) => !COMMENT.test(text));
  const uses = (delimiter: string): number => data.filter(({ text }) => text.includes(delimiter)).length;
  const delimiter = DELIMITERS.find((candidate) => uses(candidate) * 2 > data.length) ?? ',';
  const top = data.find(({ text }) => roughCells(text, delimiter).filter(Boolean).length > 1);
  return body(top ? parseRows(whole.slice(top.offset), top.line, delimiter, source) : [], delimiter);
}

function isUnitsRow({ cells }: Row): boolean {
  return cells[0] === '' && cells.every((cell) => cell === '' || UNIT.test(cell));
}

function addUnits(header: Row, { cells }: Row): void {
  header.cells = header.cells.map((name, at) =>
    cells[at] && cells[at] !== '-' ? `${name} (${cells[at].replace(/[()[\]]/g, '')})` : name,
  );
}

function roughCells(line: string, delimiter: string): string[] {
  return line
    .slice(0, 20_000)
    .split(delimiter)
    .map((cell) => cell.replaceAll('"', '').trim());
}

function body(rows: Row[], delimiter: string): Table {
  const kept = rows.filter(({ cells }) => cells.length > 0 && !COMMENT.test(cells[0]));
  for (const row of kept) row.cells = row.cells.map(unguard);
  return { rows: kept, localized: delimiter === ';' || delimiter === '\t' };
}

function parseRows(text: string, firstLine: number, delimiter: string, source: Source): Row[] {
  const rows: Row[] = [];
  let line = firstLine;
  try {
    csvParse().parse(text, {
      delimiter,
      record_delimiter: '\n',
      trim: true,
      relax_quotes: true,
      relax_column_count: true,
      skip_empty_lines: true,
      on_record: (record: string[], { lines }) => {
        const trimmed = record.map((cell) => cell.replace(/[\u200B\uFEFF]/g, '').trim());
        const cells = delimiter === ' ' ? trimmed.filter(Boolean) : trimmed;
        while (cells.at(-1) === '') cells.pop();
        line = firstLine + lines;
        source.checkEntries(rows.push({ line: line - record.join().split('\n').length, cells }), line);
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof csvParse().CsvError)) throw error;
    throw source.error(line, 'a quoted cell is not closed properly. End it with ", and write a quote inside it as "".');
  }
  return rows;
}

export function isTotal({ cells }: Row): boolean {
  return /^(?:grand )?(?:totals?|sum):?$/i.test(cells.find(Boolean) ?? '');
}

/** Each row's cells under the header's names. */
export function rowItems(header: Row, rows: Row[], fields: Fields, source: Source): Item[] {
  const names = header.cells;
  checkHeader(header, fields, source);
  return rows.map(({ line, cells }) => {
    if (cells.length > names.length) {
      const counts = `${plural(cells.length, 'cell')}, and the header has ${names.length}`;
      throw source.error(
        line,
        `this row has ${counts}. Quote any cell that holds the delimiter, or name every column.`,
      );
    }
    const entries = cells.map((cell, at) => [names[at], cell] as const);
    return { place: line, values: Object.fromEntries(entries.filter(([name]) => name)) };
  });
}

function checkHeader({ line, cells }: Row, fields: Fields, source: Source): void {
  const matched = matchFields(cells, fields);
  const spelling = (name: string): string => name.toLowerCase();
  for (const [name] of matched) {
    if (cells.filter((cell) => spelling(cell) === spelling(name)).length === 1) continue;
    throw source.error(line, `two columns are named ${quote(name)}. Rename or remove one.`);
  }
  const given = new Set(matched.values());
  const absent = Object.keys(fields).filter((key) => !given.has(key) && /^[a-z]{5,}$/.test(key));
  for (const name of cells) {
    const hint = matched.has(name) ? '' : didYouMean(bareName(name), absent);
    if (!hint) continue;
    source.warn(line, `column ${quote(name)} is kept, but not used.${hint}`);
    source.unread.add(name);
  }
}
