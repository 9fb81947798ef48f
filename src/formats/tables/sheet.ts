import { quote } from '../../base/text.js';
import type { Place } from '../source.js';

export interface Row {
  line: number;
  /** Trimmed, and without the empty ones at the end. */
  cells: string[];
  /** The cells that a workbook holds as numbers, whose decimal mark is not in doubt. */
  numeric?: boolean[];
  /** What a workbook shows of the row, and its cells do not. */
  look?: 'hidden' | 'struck through';
}

/** What may hold a table: a text file, alone or in an archive, or a sheet of a workbook. */
export interface Sheet {
  name?: string;
  hidden?: boolean;
  /** Delimited text, or the rows that are not empty. */
  readonly content: string | Row[];
}

/** What a spreadsheet shows where a formula failed. */
export const ERROR_CELL = /^#(?:N\/A|(?:REF|VALUE|NUM|NULL|DIV\/0|SPILL|CALC)!|NAME\?|UNCALCULATED!)$/;
/** Stands for a formula that was saved without its result. */
export const UNCALCULATED = '#UNCALCULATED!';

export function placeIn({ name, content }: Sheet, line: number): Place {
  if (name === undefined) return line;
  return typeof content === 'string' ? `${name}, line ${line}` : `sheet ${quote(name)}, row ${line}`;
}
