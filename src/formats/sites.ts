// Labels and coordinates from a list of sites, joined to the sites that a plant names.
import { listOf, plural, quote } from '../base/text.js';
import { interpret, namesIn } from './attributes.js';
import { confirmColumns, matchColumns, reportTable, type Columns } from './columns.js';
import type { Item, SiteList } from './contents.js';
import { bareName, SITE_FIELDS, SITE_NAME, type Fields } from './fields.js';
import { Names, siteKey } from './names.js';
import { placeName } from './source.js';
import { isStatusName } from './status.js';

const { id: ID, label: LABEL, ...DETAILS } = SITE_FIELDS;
const LABELS = [/^label$/, /name$/, /^(?:site|node|city|town|location)$/];

/**
 * The column that names most of the plant's sites, and more than a state may by chance. A number may be only its file's
 * own, so text wins a tie.
 */
function keyColumn({ items }: SiteList, free: string[], known: Names): string | undefined {
  const scored = free.map((name) => {
    const cells = items
      .map(({ values }) => values[name])
      .filter((cell) => typeof cell === 'string' || typeof cell === 'number')
      .map(String);
    const found = new Set(cells.flatMap((cell) => known.candidates(cell))).size;
    const traits = [
      new Set(cells).size === cells.length,
      cells.some((cell) => !/^n?\d+$/.test(cell)),
      SITE_NAME.test(bareName(name)),
    ];
    return { name, found, score: traits.reduce((score, trait) => 2 * score + Number(trait), found) };
  });
  return scored
    .filter(({ found }) => found > 0 && 4 * found >= Math.min(items.length, known.size))
    .sort((one, other) => other.score - one.score)[0]?.name;
}

function siteColumns(list: SiteList, known: Names | undefined): [Columns, Fields, string[]] {
  const { items, table, source } = list;
  const names = table?.columns.filter(Boolean) ?? namesIn(items);
  // The id and the label are told by their values, so no name may take them.
  const columns = matchColumns(names, DETAILS, 'sites', source);
  const { keys, chosen } = columns;
  confirmColumns(names, columns, source);
  const free = (): string[] => names.filter((name) => !keys.has(name) && !chosen.has(name));
  const lacks = (key: string): boolean => ![...keys.values()].includes(key);
  const byName = (): string | undefined =>
    free().find((name) => bareName(name) === 'id') ?? free().find((name) => SITE_NAME.test(bareName(name)));
  const id = lacks('id') ? (known ? keyColumn(list, free(), known) : byName()) : undefined;
  if (id !== undefined) keys.set(id, 'id');
  const label = LABELS.map((form) => free().find((name) => form.test(bareName(name)))).find(Boolean);
  const isNamed = id !== undefined && /name$/.test(bareName(id)) && bareName(label ?? '') !== 'label';
  if (label !== undefined && lacks('label') && !isNamed) keys.set(label, 'label');
  columns.keys = new Map([...keys].sort(([, one], [, other]) => Number(other === 'id') - Number(one === 'id')));
  return [columns, { id: ID, label: LABEL, ...DETAILS }, names];
}

/** The sites of a list, under the ids that `known` has for them if it is given. */
export function listedSites(list: SiteList, known?: Names): Item[] {
  const { items, table, source } = list;
  const [columns, fields, names] = siteColumns(list, known);
  if (![...columns.keys.values()].includes('id')) return [];
  const sites = interpret(items, fields, source, table?.localized, columns);
  for (const name of names)
    if (!columns.keys.has(name) && isStatusName(name, items)) columns.helpers.set(name, 'status');
  if (table) reportTable('sites', table, items.length, columns, source);
  return sites.filter(({ values }) => typeof values.id === 'string');
}

/**
 * Adds what the list says to `sites`, in place. Where the plant has no list of its own (`open`), sites that only this
 * one has are added too.
 */
export function joinSites(sites: Item[], list: SiteList, open: boolean): void {
  const { source, asked } = list;
  const byId = new Map(sites.map((site) => [String(site.values.id), site]));
  const plant = [...byId].map(([id, { values }]) => ({ id, label: values.label }));
  const known = new Names('site', plant, ['label'], siteKey);
  const listed = listedSites(list, known);
  if (listed.length === 0) {
    const examples = listOf(plant.slice(0, 3).map(({ id }) => quote(id)));
    const problem = `none of its columns names a site of the plant, such as ${examples}`;
    if (asked) throw source.error(list.table?.place, `${problem}. Name the sites alike in both.`);
    return source.warn(list.table?.place, `${problem}, so this list of sites is not used.`);
  }
  const joined = new Map<string, Item>();
  const others = new Map<string, Item>();
  for (const row of listed) {
    const name = row.values.id as string;
    const id = known.has(name) ? known.resolve(name, source, row.place) : undefined;
    const first = id === undefined ? others.get(name) : joined.get(id);
    if (first && ['lon', 'lat', 'x', 'y'].some((key) => first.values[key] !== row.values[key])) {
      throw source.error(
        row.place,
        `site ${quote(name)} is also at ${placeName(first.place)}, in another position. Remove one.`,
      );
    }
    if (!first) (id === undefined ? others : joined).set(id ?? name, row);
  }
  for (const [id, { values }] of joined) {
    const own = byId.get(id)?.values ?? {};
    Object.assign(own, values, { id: own.id });
  }
  if (open) for (const site of others.values()) sites.push(site);
  warnOfGaps(
    [...byId.keys()].filter((id) => !joined.has(id)),
    [...others.values()],
    open,
    list,
  );
}

function warnOfGaps(unlisted: string[], others: Item[], added: boolean, { source, table }: SiteList): void {
  if (unlisted.length > 0) {
    const problem = `it lacks ${plural(unlisted.length, 'site')} of the plant: ${listOf(unlisted.map(quote), 5)}`;
    source.warn(table?.place, `${problem}. Check the spelling in both.`);
  }
  if (others.length === 0) return;
  const names = listOf(
    others.map(({ values }) => quote(values.id)),
    5,
  );
  const problem = added ? `no fiber ends at ${names}` : `the plant has no site ${names}, so that is left out`;
  source.warn(others[0].place, `${problem}. Check the spelling in both.`);
}
