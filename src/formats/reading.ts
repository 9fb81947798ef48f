/** What a table lists. */
export type TableKind = 'fibers' | 'links' | 'sites' | 'groups';

/** What became of one column. */
export interface ColumnReading {
  /** Its header. */
  name: string;
  /** What it was read as, such as `source`, `length` or `lengthUnit`. */
  field: string;
  /** The units that the file states for its values, such as `['ft']`. Absent where it states none. */
  units?: string[];
  /** The unit that its values have in the document. Absent where the file states none. */
  convertedTo?: 'km' | 'Gbps';
}

/** How one table was understood. */
export interface TableReading {
  /** The file, as messages name it. */
  file: string;
  /** The sheet of a workbook, or the file in an archive. */
  sheet?: string;
  /** What it was read as. */
  kind: TableKind;
  /** Whether it is a square matrix. Each filled cell then counts as a row. */
  matrix: boolean;
  /** The rows that were read, before any were merged. */
  rows: number;
  /** The columns that were used, from left to right. */
  columns: ColumnReading[];
  /** The headers of the others. Their values are kept as keys of your own. */
  unused: string[];
}
