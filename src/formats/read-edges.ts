// The fibers or links of any format but the document, under the document's names.
import { didYouMean } from '../base/suggest.js';
import { quote } from '../base/text.js';
import { cellText, interpret, namesIn } from './attributes.js';
import { findUnitsInRemarks, measureOf, releaseUnreadable, warnOfUnits } from './column-units.js';
import { confirmColumns, matchColumns, reportTable, withoutDirection, type Columns } from './columns.js';
import type { Item, Layer, TableInfo } from './contents.js';
import { bareName, isDuctName, type Fields } from './fields.js';
import { holdsAnswers, spellOutMemberships, splitMemberships } from './memberships.js';
import { toNumber } from './numbers.js';
import { findUnitColumns } from './quantities.js';
import type { Place, Source } from './source.js';
import { isStatusName } from './status.js';

/** Other files may also name an edge by its "Span No" or "Section", but those leave it the id that it always had. */
const ID_COLUMN = /^(?:(?:fiber|fibre|link|edge|span|segment|circuit|cable)(?:id|name)?|name)$/;

/** A layer's edges with their fields typed, converted and named. `riskGroups` is then a list of names. */
export function readEdges(layer: Layer, fields: Fields, kind: 'fibers' | 'links', source: Source): Item[] {
  const { edges, table } = layer;
  const names = table?.columns.filter(Boolean) ?? namesIn(edges);
  const columns = matchColumns(names, fields, kind, source);
  const { keys, chosen } = columns;
  confirmColumns(names, columns, source);
  findUnitColumns(edges, names, fields, columns);
  const groupNames = names.filter((name) => keys.get(name) === 'riskGroups');
  for (const name of groupNames)
    if (isDuctName(name) && !chosen.has(name) && holdsAnswers(edges, name)) keys.delete(name);
  const listing = groupNames.filter((name) => keys.has(name));
  spellOutMemberships(edges, listing);
  // A duct is a fact about the fiber too, and stays a key of the user's.
  const ducts = listing.filter(isDuctName).map((name) => ({ name, cells: edges.map(({ values }) => values[name]) }));
  if (listing.length > 0) splitMemberships(edges, listing, source);
  releaseUnreadable(edges, fields, columns, source);
  if (table) {
    findIdColumn(edges, names, columns, kind, source);
    checkHeader(table, fields, columns, source);
    findUnitsInRemarks(table, fields, columns, source);
  }
  const read = interpret(edges, fields, source, table?.localized, columns);
  for (const { name, cells } of ducts) {
    source.unread.add(name);
    cells.forEach((cell, at) => {
      if (cell !== undefined && cell !== null && cell !== '') read[at].values[name] = cell;
    });
  }
  if (table && kind === 'fibers' && [...names, ...keys.values()].includes('cost')) {
    // Beside a length it is the document's own key, which is a number.
    for (const { values } of read) if (Number.isFinite(toNumber(values.cost))) values.cost = toNumber(values.cost);
  }
  for (const [name, key] of keys) {
    const measure = measureOf(fields, key);
    const units = [...(columns.stated.get(name)?.units ?? [])];
    const isFilled = edges.some(({ values }) => values[name] !== undefined);
    if (measure && isFilled) source.call.measured.push({ kind, name, key, measure, units, edges: read, source });
  }
  const described = table ?? (layer.drawn ? propertyTable(edges, names, columns, source) : undefined);
  if (described) {
    for (const name of names)
      if (!keys.has(name) && !chosen.has(name) && isStatusName(name, edges)) columns.helpers.set(name, 'status');
    warnOfUnits(described, fields, columns, edges, source);
    const { idProperty } = layer;
    if (idProperty !== undefined && keys.get('id') === 'id' && !keys.has(idProperty)) {
      // The file has no "id", so name the property that it does have.
      described.columns = described.columns.filter((name) => name !== 'id');
      columns.helpers.set(idProperty, 'id');
    }
    reportTable(kind, described, edges.length, columns, source);
  }
  return read;
}

/** The properties of a map's lines, as the table that a GIS shows of them. */
function propertyTable(lines: Item[], names: string[], columns: Columns, source: Source): TableInfo | undefined {
  const properties = names.filter((name) => name !== 'geometry');
  if (properties.length === 0) return undefined;
  const { place } = lines[0];
  warnOfRival(place, columns, source);
  // Alone, "source" says where the data came from.
  const ends = [...columns.keys].filter(([, key]) => key === 'source' || key === 'target');
  if (ends.length === 1) columns.keys.delete(ends[0][0]);
  return { place, columns: properties, localized: false };
}

/** Columns such as "Span" hold ids in some files and mere descriptions in others. */
function findIdColumn(
  edges: Item[],
  names: string[],
  columns: Columns,
  kind: 'fibers' | 'links',
  source: Source,
): void {
  const { keys, chosen } = columns;
  const refused = source.call.choices.columnsFor(kind).some(({ key, choice }) => key === 'id' && choice.column === '');
  if (refused || [...keys.values()].includes('id')) return;
  const name = names.find(
    (own) => !keys.has(own) && !chosen.has(own) && ID_COLUMN.test(bareName(withoutDirection(own))),
  );
  if (name === undefined) return;
  const ids = new Set<string>();
  for (const { values } of edges) if (values[name] !== undefined) ids.add(cellText(values[name]));
  if (ids.size < edges.length) return;
  // The id comes first, as in any other fiber.
  const others = [...keys];
  keys.clear();
  for (const [own, key] of [[name, 'id'], ...others]) keys.set(own, key);
}

export function checkHeader(
  { place, columns: names }: TableInfo,
  fields: Fields,
  columns: Columns,
  source: Source,
): void {
  const { keys, chosen, helpers } = columns;
  for (const [name, key] of keys) {
    const twin = names.find((other) => other.toLowerCase() === `${name.toLowerCase()} #2`);
    if (twin === undefined || keys.has(twin) || chosen.has(name) || chosen.has(twin)) continue;
    const cure = `Rename one, or choose with --columns ${quote(`${key}=${name}`)} or ${quote(`${key}=${twin}`)}.`;
    throw source.error(place, `two columns are named ${quote(name)}. ${cure}`);
  }
  warnOfRival(place, columns, source);
  const given = new Set(keys.values());
  const absent = Object.keys(fields).filter((key) => !given.has(key) && /^[a-z]{5,}$/.test(key));
  for (const name of names) {
    const hint = keys.has(name) || chosen.has(name) || helpers.has(name) ? '' : didYouMean(bareName(name), absent);
    if (!hint) continue;
    source.warn(place, `column ${quote(name)} is kept, but not used.${hint}`);
    source.unread.add(name);
  }
}

function warnOfRival(place: Place, { keys, rival }: Columns, source: Source): void {
  if (!rival) return;
  const [from, to] = ['source', 'target'].map((end) => [...keys].find(([, key]) => key === end)?.[0]);
  const problem = `${quote(from)} and ${quote(to)} are read as the ends, but ${quote(rival.source)} and ${quote(rival.target)} could be too`;
  source.warn(place, `${problem}. Confirm with --columns ${quote(`source=${from},target=${to}`)}, or name the others.`);
}
