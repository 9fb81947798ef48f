import { chooseColumns } from '../columns.js';
import type { Item, SiteList } from '../contents.js';
import { bareName, matchFields, SITE_FIELDS, SITE_NAME } from '../fields.js';
import { isNumeral } from '../numbers.js';
import type { Source } from '../source.js';
import { withoutPaths } from '../tables/header.js';
import type { Sheet } from '../tables/sheet.js';
import { readTable, rowItem, tableInfo, type Table } from '../tables/table.js';

const PAIR = /^(?:point\s*z?\s*)?\(?\s*(-?[\d.]+)\s*[,;\s]\s*(-?[\d.]+)(?:[,;\s]+[\d.-]+)?\s*\)?$/i;

export function hasCoordinates(cells: string[]): boolean {
  const keys = new Set(matchFields(cells, SITE_FIELDS).values());
  return (
    (keys.has('lon') && keys.has('lat')) || (keys.has('x') && keys.has('y')) || cells.some((name) => pairOrder(name))
  );
}

/** The order of two coordinates in one cell, where the header or its standard tells it. */
function pairOrder(name: string): string[] | undefined {
  const plain = name.toLowerCase().replace(/[^a-z]/g, '');
  if (/lat(?:itude)?(?:lon|lng)/.test(plain)) return ['lat', 'lon'];
  return /(?:lon|long|lng|longitude)lat|locationcoordinates$|^(?:wkt|geometry|geom)$/.test(plain)
    ? ['lon', 'lat']
    : undefined;
}

export function findSiteTable(sheet: Sheet, source: Source): Table {
  return readTable(sheet, source, (cells) => {
    if (cells.filter(Boolean).length < 2) return false;
    if (hasCoordinates(cells) || chooseColumns(cells, SITE_FIELDS, 'sites', source)[0].keys.size > 0) return true;
    return !cells.some(isNumeral) && cells.some((name) => SITE_NAME.test(bareName(name)));
  });
}

/** A table with a site in each row. */
export function readCsvSites(sheet: Sheet, source: Source, asked: boolean): SiteList {
  const table = findSiteTable(sheet, source);
  if (!table.header) {
    throw source.error(
      sheet.name,
      'no header names the sites. A table of sites needs columns such as "site", "lat" and "lon".',
    );
  }
  const names = withoutPaths(table.header.cells, 'nodes');
  const items: Item[] = [];
  for (const row of table.rows) {
    const isNote = row.cells.filter(Boolean).length === 1 && row.cells.join('').split(' ').length > 4;
    if (!isNote && !/^(?:grand )?totals?:?$/i.test(row.cells[0])) items.push(rowItem(names, row, table, source));
  }
  const pair = names.find((name) => pairOrder(name));
  const hasOwn = [
    ...matchFields(
      names.filter((name) => name !== pair),
      SITE_FIELDS,
    ).values(),
  ].includes('lon');
  if (pair !== undefined && !hasOwn) names.splice(names.indexOf(pair), 1, ...splitPairs(items, pair));
  return { items, table: tableInfo(sheet, table, names), source, asked };
}

/** Makes two columns of one, and returns their names. */
function splitPairs(items: Item[], name: string): string[] {
  const order = pairOrder(name) ?? [];
  for (const { values } of items) {
    const cell = values[name];
    const parts = typeof cell === 'string' && cell.length < 200 ? PAIR.exec(cell)?.slice(1).map(Number) : undefined;
    // What is no pair reaches the reader of numbers, which names it.
    order.forEach((key, at) => (values[key] = parts?.[at] ?? cell));
    Reflect.deleteProperty(values, name);
  }
  return order;
}
