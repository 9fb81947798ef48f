// Splits delimited text. General CSV libraries take longer for this step alone than a whole plant takes as JSON.
import type { Row } from './sheet.js';

/** A quoted cell that does not end. */
export class OpenQuote extends Error {
  constructor(readonly line: number) {
    super(`open quote at line ${line}`);
  }
}

/** The rows that are not empty, as in RFC 4180. A quote inside a cell that does not start with one is plain text. */
export function* splitRows(text: string, delimiter: string, offset = 0, firstLine = 1): Generator<Row> {
  let nextQuote = -1;
  for (let at = offset, line = firstLine; at < text.length;) {
    if (nextQuote < at) nextQuote = find(text, '"', at);
    let end = find(text, '\n', at);
    let cells: string[] = [];
    const start = line++;
    if (nextQuote >= end) cells = text.slice(at, end).split(delimiter, MOST_CELLS + 1);
    else {
      const firstEnd = end;
      end = splitQuoted(text, at, delimiter, cells, start);
      for (let inner = firstEnd; inner < end; inner = find(text, '\n', inner + 1)) line++;
    }
    at = end + 1;
    for (let column = 0; column < cells.length; column++) cells[column] = cells[column].trim();
    if (delimiter === ' ') cells = cells.filter(Boolean);
    if (cells.length <= MOST_CELLS) while (cells.length > 0 && cells[cells.length - 1] === '') cells.pop();
    if (cells.length > 0) yield { line: start, cells };
  }
}

/** A longer row is cut just past this, for the caller to refuse. */
export const MOST_CELLS = 1_000_000;

function find(text: string, wanted: string, from: number): number {
  const at = text.indexOf(wanted, from);
  return at < 0 ? text.length : at;
}

/** Adds the cells of one row, and returns where it ends. */
function splitQuoted(text: string, start: number, delimiter: string, cells: string[], line: number): number {
  for (let at = start; ; at++) {
    while (text[at] !== delimiter && (text[at] === ' ' || text[at] === '\t')) at++;
    const first = at;
    let quoted: string | undefined;
    if (text[at] === '"') {
      let close = text.indexOf('"', at + 1);
      while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
      if (close < 0) throw new OpenQuote(line);
      quoted = text.slice(at + 1, close);
      at = close + 1;
    }
    const rest = at;
    while (at < text.length && text[at] !== delimiter && text[at] !== '\n') at++;
    const closed = at === rest || text.slice(rest, at).trim() === '';
    // The quote that seems to close it opens a cell of a later row, and the rows between would be lost.
    if (!closed && quoted?.includes('\n')) throw new OpenQuote(line);
    const cell = quoted !== undefined && closed ? quoted.replaceAll('""', '"') : text.slice(first, at);
    if (cells.length <= MOST_CELLS) cells.push(cell);
    if (text[at] !== delimiter) return at;
  }
}

/** Whether more than `most` rows hold something, found without splitting any. Comments do not count. */
export function hasMoreRows(text: string, offset: number, delimiter: string, most: number): boolean {
  if (text.length - offset < 2 * most) return false;
  let lines = 0;
  for (let at = offset; at < text.length && lines <= most; at = find(text, '\n', at) + 1) lines++;
  if (lines <= most) return false;
  const mark = delimiter.charCodeAt(0);
  const [newline, space, quote, hash] = ['\n', ' ', '"', '#'].map((character) => character.charCodeAt(0));
  let rows = 0;
  let inQuotes = false;
  let counted = false;
  for (let at = offset; at < text.length && rows <= most; at++) {
    const code = text.charCodeAt(at);
    if (code === quote) inQuotes = !inQuotes;
    else if (code === newline) counted &&= inQuotes;
    else if (!counted && code !== mark && code !== space) {
      counted = true;
      if (code !== hash) rows++;
    }
  }
  return rows > most;
}
