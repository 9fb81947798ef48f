import { quote } from '../../base/text.js';
import { MISSING } from '../attributes.js';
import type { Contents, Item } from '../contents.js';
import { splitList } from '../csv-text.js';
import { bareName, GROUP_FIELDS, matchFields } from '../fields.js';
import type { Source } from '../source.js';
import { isTotal, readTable, rowItems, type Row } from '../table.js';

const NUMBERED_MEMBER = /^(?:fiber|fibre|link|member)\d+$/;
const GROUP_NAME = GROUP_FIELDS.id.names[0];

interface Columns {
  group: number;
  /** Empty where members are named by their ends. */
  members: number[];
  /** Whether rows are fibers with their groups, rather than groups with their fibers. */
  byFiber: boolean;
}

/** A table of risk groups: a row for each group or for each member, with members by id or by their two ends. */
export function readCsvGroups(text: string, source: Source): Contents {
  const { header, rows, localized } = readTable(text, source, (cells) => findColumns(cells) !== undefined);
  const columns = header && findColumns(header.cells);
  if (!header || !columns) return { groups: readWithoutHeader(rows, source) };

  const { group, members, byFiber } = columns;
  const width = header.cells.length;
  const named = {
    ...header,
    cells: header.cells.map((name, at) => (at === group || members.includes(at) ? '' : name)),
  };
  // Members may run on past the header, when theirs is its last column.
  const overflow = members.includes(width - 1);
  const fitted = rows.map(({ line, cells }) => ({ line, cells: overflow ? cells.slice(0, width) : cells }));
  const details = rowItems(named, fitted, GROUP_FIELDS, source);
  let above: string | undefined;
  const groups = rows.flatMap(({ line, cells }, at): Item[] => {
    // In a list of fibers, an empty cell means no group. In a list of groups, it is a merged cell.
    const name = cells[group] || (byFiber ? '' : above);
    if (name === undefined) throw source.error(line, 'this row names no risk group. Name one.');
    if (!cells[group] && !byFiber)
      source.warn(line, `this row names no group, so it joins ${quote(name)}. Name one to confirm.`);
    above = name;
    if (byFiber && MISSING.test(name)) return [];
    const lists = cells.filter((cell, column) => cell && (members.includes(column) || column >= width));
    if (lists.length === 0 && members.length > 0 && isTotal({ line, cells })) return [];
    const values = Object.fromEntries(Object.entries(details[at].values).filter(([key]) => bareName(key) !== 'id'));
    return (byFiber ? splitList(name) : [name]).flatMap((id) =>
      (lists.length > 0 ? lists : [undefined]).map((links) => ({ place: line, values: { id, ...values, links } })),
    );
  });
  return { groups, localized };
}

function findColumns(cells: string[]): Columns | undefined {
  const column = new Map([...matchFields(cells, GROUP_FIELDS)].map(([name, key]) => [key, cells.indexOf(name)]));
  const bare = cells.map(bareName);
  const named = bare.findIndex((name) => GROUP_NAME.test(name));
  const group = named >= 0 ? named : column.get('id');
  if (group === undefined) return undefined;
  const members = bare.flatMap((name, at) => (at === column.get('links') || NUMBERED_MEMBER.test(name) ? [at] : []));
  const end = column.has('target') ? column.get('source') : undefined;
  // Beside a column of groups, "id" is the fiber's.
  if (members.length === 0 && end === undefined && named >= 0 && bare.includes('id')) members.push(bare.indexOf('id'));
  const first = members.at(0) ?? end;
  return first === undefined ? undefined : { group, members, byFiber: first < group };
}

function readWithoutHeader(rows: Row[], source: Source): Item[] {
  if (rows.length === 0)
    throw source.error(undefined, 'it lists no risk groups. A CSV needs columns "group" and "fiber".');
  source.warn(
    rows[0].line,
    'there is no header, so each row is read as a group\'s name and then its fibers. Add "group,fibers" to confirm.',
  );
  return rows.flatMap(({ line, cells: [id, ...lists] }) =>
    (lists.length > 0 ? lists.filter(Boolean) : [undefined]).map((links) => ({ place: line, values: { id, links } })),
  );
}
