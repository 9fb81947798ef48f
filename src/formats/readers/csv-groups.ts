import { quote } from '../../base/text.js';
import { refuseErrorCell } from '../attributes.js';
import { chooseColumns, confirmColumns, matchColumns, reportTable } from '../columns.js';
import type { Contents, Item } from '../contents.js';
import { bareName, FIBER_FIELDS, fitsField, GROUP_FIELDS } from '../fields.js';
import { spellOutMemberships, splitMemberships } from '../memberships.js';
import { checkHeader } from '../read-edges.js';
import type { Source } from '../source.js';
import type { Row, Sheet } from '../tables/sheet.js';
import { isTotal, readTable, rowItem, tableInfo, warnOfLooks, type Table } from '../tables/table.js';

const NUMBERED_MEMBER =
  /^(?:(?:fiber|fibre|link|member|span)(?:\d+|[a-cz])(?:id)?|(?:other|first|second)(?:fiber|fibre|link|span))$/;
const GROUP_NAME = GROUP_FIELDS.id.names[0];

interface GroupColumns {
  /** Several only where rows are fibers. */
  groups: number[];
  /** Empty where members are named by their ends. */
  members: number[];
  /** Whether rows are fibers with their groups, rather than groups with their fibers. */
  byFiber: boolean;
  /** Whether the header says that they are groups, and not just "id" or "name". */
  named: boolean;
}

export function findGroupTable(sheet: Sheet, source: Source): { table: Table; columns?: GroupColumns } {
  const table = readTable(sheet, source, (cells) => findColumns(cells, source) !== undefined);
  return { table, columns: table.header && findColumns(table.header.cells, source) };
}

/**
 * A table of risk groups: a row for each group or for each member, with members by id or by their two ends. One that
 * comes `unasked`, as a sheet beside the fibers, must have a header.
 */
export function readCsvGroups(sheet: Sheet, source: Source, unasked = false): Contents {
  const { table, columns } = findGroupTable(sheet, source);
  const { header, localized, place } = table;
  const rows = [...table.rows];
  if (!header || !columns) return { groups: readWithoutHeader(rows, table, source, unasked) };

  const { groups: groupColumns, members, byFiber } = columns;
  const width = header.cells.length;
  const rest = header.cells.map((name, at) => (groupColumns.includes(at) || members.includes(at) ? '' : name));
  const matched = matchColumns(rest, GROUP_FIELDS, 'groups', source);
  const detailNames = rest.map((name) => {
    const key = matched.keys.get(name);
    // Beside members by id, ends are only a description. A plain "id" numbers the rows.
    if (key === 'source' || key === 'target') return members.length > 0 ? '' : key;
    if (key === 'id' || key === 'links') return bareName(name) === 'id' || key === 'links' ? '' : name;
    return key && matched.chosen.has(name) ? key : name;
  });
  describe(sheet, table, columns, rows.length, source);
  warnOfLooks(
    rows.filter(({ look }) => look),
    table,
    source,
  );

  const lists = rows.map(({ line, cells }): Item => ({
    place: place(line),
    values: Object.fromEntries(groupColumns.map((at) => [header.cells[at], cells[at] || undefined])),
  }));
  const groupNames = groupColumns.map((at) => header.cells[at]);
  if (byFiber) spellOutMemberships(lists, groupNames);
  if (byFiber) splitMemberships(lists, groupNames, source);
  // Members may run on past the header, when theirs is its last column.
  const overflow = members.includes(width - 1);
  let above: string | undefined;
  const groups = rows.flatMap((row, at): Item[] => {
    const { cells } = row;
    const fibers = cells.filter((cell, column) => cell && (members.includes(column) || (overflow && column >= width)));
    if (isTotal(row) && (byFiber ? !cells[groupColumns[0]] : fibers.length === 0 && members.length > 0)) return [];
    const item = rowItem(detailNames, overflow ? { ...row, cells: cells.slice(0, width) } : row, table, source);
    let ids = groupNames.flatMap((name) => (lists[at].values[name] ?? []) as string[] | string);
    // In a list of fibers, an empty cell means no group. In a list of groups, it is a merged cell.
    if (!byFiber && ids.length === 0) {
      if (above === undefined) throw source.error(item.place, 'this row names no risk group. Name one.');
      source.warn(item.place, `this row names no group, so it joins ${quote(above)}. Name one to confirm.`);
      ids = [above];
    }
    above = ids[0];
    refuseErrorCell(groupNames[0], ids[0], item, source);
    return ids.flatMap((id) =>
      (fibers.length > 0 ? fibers : [undefined]).map((links) => ({
        place: item.place,
        values: { id, ...item.values, links },
      })),
    );
  });
  return { groups, localized };
}

function describe(sheet: Sheet, table: Table, { groups, members }: GroupColumns, rows: number, source: Source): void {
  const names = table.header?.cells ?? [];
  const columns = matchColumns(names, GROUP_FIELDS, 'groups', source);
  const isDetail = (key: string): boolean =>
    key === 'unavailability' || (members.length === 0 && /^(?:source|target)$/.test(key));
  columns.keys = new Map([...columns.keys].filter(([, key]) => isDetail(key)));
  if (members.length > 0) delete columns.rival;
  for (const at of groups) columns.keys.set(names[at], 'group');
  for (const at of members) columns.keys.set(names[at], 'fibers');
  const info = tableInfo(sheet, table, names);
  confirmColumns(names, columns, source);
  checkHeader(info, { unavailability: GROUP_FIELDS.unavailability }, columns, source);
  reportTable('groups', info, rows, columns, source);
}

function findColumns(cells: string[], source: Source): GroupColumns | undefined {
  const { keys, chosen } = matchColumns(cells, GROUP_FIELDS, 'groups', source);
  const column = new Map([...keys].map(([name, key]) => [key, cells.indexOf(name)]));
  const bare = cells.map((name) => (chosen.has(name) ? '' : bareName(name)));
  const isChosen = [...chooseColumns(cells, GROUP_FIELDS, 'groups', source)[0].keys.values()].includes('id');
  const isGroups = (name: string): boolean =>
    name !== '' && (GROUP_NAME.test(name) || fitsField(name, 'riskGroups', FIBER_FIELDS.riskGroups));
  const named = isChosen ? (column.get('id') ?? -1) : bare.findIndex(isGroups);
  const group = named >= 0 ? named : column.get('id');
  if (group === undefined) return undefined;
  const members = bare.flatMap((name, at) =>
    at !== group && (keys.get(cells[at]) === 'links' || NUMBERED_MEMBER.test(name)) ? [at] : [],
  );
  const end = column.has('target') ? column.get('source') : undefined;
  // Beside a column of groups, "id" is the fiber's.
  if (members.length === 0 && end === undefined && named >= 0 && bare.includes('id')) members.push(bare.indexOf('id'));
  const first = members.at(0) ?? end;
  if (first === undefined) return undefined;
  const byFiber = first < group;
  const more = byFiber
    ? bare.flatMap((name, at) => (at > group && isGroups(name) && !/name$/.test(name) ? [at] : []))
    : [];
  return { groups: [group, ...more], members, byFiber, named: named >= 0 };
}

function readWithoutHeader(rows: Row[], { place }: Table, source: Source, unasked: boolean): Item[] {
  if (rows.length === 0 || unasked)
    throw source.error(undefined, 'it lists no risk groups. A table needs columns "group" and "fiber".');
  source.warn(
    place(rows[0].line),
    'there is no header, so each row is read as a group\'s name and then its fibers. Add "group,fibers" to confirm.',
  );
  return rows.flatMap(({ line, cells: [id, ...lists] }) =>
    (lists.length > 0 ? lists.filter(Boolean) : [undefined]).map((links) => ({
      place: place(line),
      values: { id, links },
    })),
  );
}
