// What a table of edges holds beside one edge in each row.
import { quote } from '../../base/text.js';
import { cellText } from '../attributes.js';
import type { Item } from '../contents.js';
import { FIBER_FIELDS, fitsField, GROUP_FIELDS } from '../fields.js';
import { isNumeral } from '../numbers.js';
import type { Place, Source } from '../source.js';
import type { Row } from '../tables/sheet.js';
import type { Table } from '../tables/table.js';

export class Margins {
  private readonly listsGroups: boolean[];
  private continued = false;
  private strayed = false;

  constructor(
    private readonly names: readonly string[],
    private readonly table: Table,
    private readonly source: Source,
  ) {
    this.listsGroups = names.map((name) => name !== '' && fitsField(name, 'riskGroups', FIBER_FIELDS.riskGroups));
  }

  /** Past an empty column, groups and their fibers are another table, whose rows are not those of the edges. */
  refuseGroupsBeside(end: number, place: Place): void {
    const { names, listsGroups } = this;
    let block = 0;
    const blocks = names.map((name) => (name === '' ? ++block : block));
    const isMembers = (name: string): boolean => fitsField(name, 'links', GROUP_FIELDS.links);
    const at = listsGroups.findIndex(
      (lists, own) =>
        lists &&
        blocks[own] !== blocks[end] &&
        names.some((name, other) => blocks[other] === blocks[own] && isMembers(name)),
    );
    if (at < 0) return;
    const problem = `several tables stand side by side, and one has ${quote(names[at])}`;
    throw this.source.error(place, `${problem}. Save each as a file of its own, or as a sheet of a workbook.`);
  }

  /** Gives the edge above the groups of a row that holds nothing else, and tells whether it was such a row. */
  continues(above: Item | undefined, { cells, line }: Row): boolean {
    if (!above || !cells.every((cell, at) => cell === '' || this.listsGroups[at])) return false;
    cells.forEach((cell, at) => {
      const name = this.names[at];
      if (cell !== '') above.values[name] = [cellText(above.values[name]), cell].filter(Boolean).join(';');
    });
    const problem = 'this row holds only risk groups, so they are added to the row above.';
    if (!this.continued) this.source.warn(this.table.place(line), `${problem} List them there to confirm.`);
    this.continued = true;
    return true;
  }

  /** Numbers without a header count the rows, but a word may be a status or a risk. */
  warnOfStrayCell({ cells, line }: Row): void {
    if (this.strayed) return;
    const stray = cells.find((cell, at) => !this.names[at] && cell !== '' && !isNumeral(cell));
    if (stray === undefined) return;
    this.strayed = true;
    this.source.warn(
      this.table.place(line),
      `${quote(stray)} has no header above it, and is not read. Name its column.`,
    );
  }
}
