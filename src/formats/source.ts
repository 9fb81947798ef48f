import { CrosslayerError, formatPath, type DocumentPath, type ErrorCode } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { formatNumber } from '../base/text.js';
import { emitWarning } from '../base/warnings.js';
import { Choices } from './choices.js';
import type { TableKind, TableReading } from './reading.js';
import type { Measure } from './units.js';

/** How to read a file that leaves something open. Each setting applies to every file of one call. */
export interface ReadOptions {
  /** The code page of a file that is not Unicode, such as `windows-1250`. Default: `windows-1252`, with a warning. */
  encoding?: string;
  /** The decimal mark, for a number such as `1,234` that the rest of its file does not explain. */
  decimal?: 'point' | 'comma';
  /**
   * Whether A to B and B to A are two directions of one fiber or link (`merge`), or two parallel ones (`keep`).
   * Default: merge, with a warning, unless the file says that it is undirected. A document is never merged.
   */
  opposites?: 'merge' | 'keep';
  /**
   * Which column gives which field, as `'source=Site A,length=Span ft'` or `{ source: 'Site A' }`. A field may name its
   * table (`links.source`), a header may be followed by its unit (`Span (ft)`), and `ignore` sets a column aside.
   */
  columns?: string | Record<string, string | readonly string[] | undefined>;
  /**
   * The sheet of a workbook to read, or one for each kind of table, as `'fibers=Spans,sites=Nodes'` or
   * `{ fibers: 'Spans' }`. An empty name reads none. Default: found by their names and headers.
   */
  sheet?: string | Partial<Record<TableKind, string | readonly string[]>>;
  /** Leaves out the fibers and links that are planned, retired or down. Default: they count, with a warning. */
  activeOnly?: boolean;
  /** Receives how each table was understood: which column became what, in which unit, and which went unused. */
  onTable?: (table: TableReading) => void;
  /** How far from a site a line on a map may end and still join it, in meters, if it names no ends. Default 500. */
  joinWithin?: number;
  /** Cuts each line on a map that names no ends at the sites that it runs through. */
  splitAtSites?: boolean;
  /** Receives each warning. Default: `process.emitWarning`. */
  onWarning?: (message: string) => void;
}

/** A line number, a path in a JSON file, or words such as `sheet "Spans", row 5`. */
export type Place = number | DocumentPath | string;

/** Past this many rows, elements or entries, a file would not fit in memory once parsed. */
const MOST_ENTRIES = 2 * LIMITS.edges;

export function placeName(place: Place): string {
  if (typeof place === 'string') return place;
  return typeof place === 'number' ? `line ${place}` : formatPath(place);
}

/** A column of lengths or rates that has been read. */
export interface Measured {
  kind: 'fibers' | 'links';
  name: string;
  key: string;
  measure: Measure;
  /** Those that the file states. */
  units: string[];
  edges: { place: Place; values: Record<string, unknown> }[];
  source: Source;
}

/** What the files of one call share. */
export interface ReadCall {
  choices: Choices;
  measured: Measured[];
}

export function newCall(options: ReadOptions): ReadCall {
  return { choices: new Choices(options), measured: [] };
}

/** One file being read. Every error and warning goes through it, and so names the file. */
export class Source {
  /** The columns or attributes that have had a warning, which they need not get again as keys of the document. */
  readonly unread = new Set<string>();
  /** The unit of all the file's rates. They are converted only to meet those of a file that states its own. */
  rateUnit?: string;
  /** Whether its fibers are the rows of a table. */
  listsFibers = false;

  constructor(
    readonly name: string,
    readonly options: ReadOptions,
    readonly call = newCall(options),
  ) {}

  /** A file inside this one. */
  inner(name: string): Source {
    return new Source(`${this.name}: ${name}`, this.options, this.call);
  }

  error(place: Place | undefined, problem: string, code: ErrorCode = 'INVALID_INPUT'): CrosslayerError {
    return new CrosslayerError(code, this.locate(place, problem), typeof place === 'object' ? { path: place } : {});
  }

  warn(place: Place | undefined, problem: string): void {
    (this.options.onWarning ?? emitWarning)(this.locate(place, problem));
  }

  checkBytes(bytes: number): void {
    if (bytes <= LIMITS.fileBytes) return;
    const problem = `it is larger than the limit of ${LIMITS.fileBytes / 2 ** 20} MiB.`;
    throw this.error(undefined, `${problem} Remove the data that is not needed, or split the network.`, 'LIMIT');
  }

  checkDepth(depth: number, line: number): void {
    if (depth <= LIMITS.nesting) return;
    throw this.error(line, `it is nested deeper than the limit of ${LIMITS.nesting}. Flatten it.`, 'LIMIT');
  }

  checkEntries(entries: number, line?: number): void {
    if (entries <= MOST_ENTRIES) return;
    throw this.error(line, `it has more than ${formatNumber(MOST_ENTRIES)} entries. Split the network.`, 'LIMIT');
  }

  locate(place: Place | undefined, problem: string): string {
    return `${this.name}: ${place === undefined ? '' : `${placeName(place)}: `}${problem}`;
  }
}

export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

/** Each line with its number, without holding them all. */
export function* numberedLines(text: string): Generator<{ text: string; line: number; offset: number }> {
  for (let offset = 0, line = 1; offset < text.length; line++) {
    const found = text.indexOf('\n', offset);
    const end = found < 0 ? text.length : found;
    yield { text: text.slice(offset, end), line, offset };
    offset = end + 1;
  }
}
