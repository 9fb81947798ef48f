import type { Extensible, Fiber, Link, NetworkDocument } from '../../network/document.js';
import type { Part } from '../contents.js';
import { listCell, toCsv } from '../csv-text.js';
import { END_FIELDS } from '../fields.js';
import { limitCells } from '../link-limits.js';
import { scalarsOf, type Scalars } from './scalars.js';

/** One table: the fibers with what is known of their ends, the links with their routes, or the risk groups. */
export function writeCsv({ physical, logical, riskGroups = [] }: NetworkDocument, part: Part): string {
  if (part === 'groups') {
    const rows = riskGroups.map(({ id, links, unavailability }) => ({
      group: id,
      fibers: listCell(links),
      unavailability,
    }));
    return table(
      ['group', 'fibers'],
      rows.map((row) => scalarsOf(row)),
    );
  }
  if (part === 'links')
    return edgeTable(logical?.links ?? [], (link) => ({
      route: link.route && listCell(link.route),
      ...limitCells(link),
    }));
  const sites = new Map(physical.nodes.map((site) => [site.id, site]));
  const details = Object.keys(END_FIELDS).map((column) => {
    const end = column.startsWith('source') ? 'source' : 'target';
    return { column, end, key: column.slice(end.length).toLowerCase() } as const;
  });
  return edgeTable(physical.links, (fiber) => {
    const cells: Extensible = {};
    for (const { column, end, key } of details) cells[column] = sites.get(fiber[end])?.[key];
    return cells;
  });
}

function edgeTable<Edge extends Fiber | Link>(edges: Edge[], more: (edge: Edge) => Extensible): string {
  const ways = new Set(edges.map(({ source, target }) => JSON.stringify([source, target])));
  // Without this column, a reader must take A,B and B,A for one edge.
  const marks = edges.some(({ source, target }) => ways.has(JSON.stringify([target, source])))
    ? { directed: false }
    : {};
  return table(
    ['id', 'source', 'target'],
    edges.map((edge) => scalarsOf(edge, more(edge), marks)),
  );
}

function table(leading: string[], rows: Scalars[]): string {
  const names = new Set(leading);
  for (const row of rows) for (const name of row.keys()) names.add(name);
  const header = [...names];
  return toCsv([header, ...rows.map((row) => header.map((name) => row.get(name)))]);
}
