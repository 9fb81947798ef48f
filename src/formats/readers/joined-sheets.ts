// One table that is spread over several sheets, such as one for each region.
import { quote } from '../../base/text.js';
import type { Contents, Layer } from '../contents.js';
import type { Source } from '../source.js';
import type { Sheet } from '../tables/sheet.js';
import { readCsvEdges, type EdgeKind } from './csv-edges.js';
import { readCsvGroups } from './csv-groups.js';

/** The sheets must have the same headers: of "km" and "miles", only one would be read. */
export function joinEdgeSheets(sheets: readonly Sheet[], source: Source, kind: EdgeKind): Layer {
  const layers = sheets.map((sheet) => readCsvEdges(sheet, source, kind));
  const [first] = layers;
  if (layers.length === 1 || !first.table) return first;
  const columns = layers.map(({ table }) => table?.columns.filter(Boolean) ?? []);
  const all = [...new Set(columns.flat())];
  columns.forEach((own, at) => {
    const absent = all.find((name) => !own.includes(name));
    if (absent === undefined) return;
    const problem = `the sheet ${quote(sheets[at].name)} has no column ${quote(absent)}`;
    throw source.error(undefined, `${problem}. Give sheets that are joined the same headers.`);
  });
  const remarks = layers.flatMap(({ table }) => table?.remarks ?? []);
  const table = { ...first.table, sheet: sheets.map(({ name }) => name).join(' + '), remarks };
  return { ...first, edges: layers.flatMap(({ edges }) => edges), table };
}

/** Duct 1 is not SRLG 1, so a number that an earlier sheet has used gets its sheet's name. */
export function joinGroupSheets(sheets: readonly Sheet[], source: Source, unasked: boolean): Contents {
  const parts = sheets.map((sheet) => readCsvGroups(sheet, source, unasked));
  const used = new Set<unknown>();
  const groups = parts.flatMap(({ groups: own = [] }, at) => {
    for (const { values } of own) {
      if (used.has(values.id) && /^\d+$/.test(String(values.id))) values.id = `${sheets[at].name} ${String(values.id)}`;
    }
    for (const { values } of own) used.add(values.id);
    return own;
  });
  return { groups, localized: parts.some(({ localized }) => localized) };
}
