// What the options `columns` and `sheet` say. A choice that fits no table of the call is an error.
import { optionError, refuseOption } from '../base/options.js';
import { didYouMean } from '../base/suggest.js';
import { listOf, quote } from '../base/text.js';
import { isObject } from '../base/values.js';
import { END_FIELDS, FIBER_FIELDS, LINK_FIELDS, SITE_FIELDS, type Fields } from './fields.js';
import type { TableKind } from './reading.js';

export interface ColumnChoice {
  /** The one kind of table that it is for, if it says so. */
  kind?: TableKind;
  /** As `spellings` has it. */
  field: string;
  /** Empty for "no column". */
  column: string;
  used: boolean;
}

const KINDS: readonly TableKind[] = ['fibers', 'links', 'sites', 'groups'];
export const IGNORE = 'ignore';

function spellings(fields: Fields): Record<string, string> {
  const keys = Object.keys(fields).flatMap((key) => (fields[key].measure ? [key, `${key}Unit`] : [key]));
  return Object.fromEntries([...keys, 'status', IGNORE].map((key) => [key, key]));
}

/** The fields by the names that the option has for them. A bare `id` is an edge's, so that it cannot rename a group. */
function fieldsOf(kind: TableKind): Record<string, string> {
  const ends = { from: 'source', to: 'target' };
  if (kind === 'links') return { ...spellings(LINK_FIELDS), ...ends };
  if (kind === 'fibers')
    return {
      ...spellings({ ...FIBER_FIELDS, ...END_FIELDS }),
      ...ends,
      srlg: 'riskGroups',
      groups: 'riskGroups',
      cost: 'cost',
    };
  if (kind === 'sites') return { ...spellings(SITE_FIELDS), site: 'id' };
  const own = { id: 'id', group: 'id', fiber: 'links', fibers: 'links', unavailability: 'unavailability' };
  return { ...own, ...ends, source: 'source', target: 'target', [IGNORE]: IGNORE };
}

function fieldNamed(kind: TableKind, name: string): string | undefined {
  const bare = name.toLowerCase().replace(/[\s_-]/g, '');
  return Object.entries(fieldsOf(kind)).find(([spelling]) => spelling.toLowerCase() === bare)?.[1];
}

/** The pairs of "a=b,c=d", or of an object. A comma that no "name=" follows is part of a value. */
function pairsOf(option: string, given: unknown, example: string): [string, string][] {
  const refuse = (): Error => optionError(option, `pairs such as ${quote(example)}`, given);
  if (isObject(given)) {
    return Object.entries(given).flatMap(([key, value]) =>
      [value ?? []].flat().map((name: unknown): [string, string] => {
        if (typeof name !== 'string') throw refuse();
        return [key, name];
      }),
    );
  }
  if (typeof given !== 'string') throw refuse();
  return given.split(/,(?=[\w. ]{1,40}=)/).map((pair) => {
    const at = pair.indexOf('=');
    if (at < 0) throw refuse();
    const value = pair.slice(at + 1).trim();
    return [pair.slice(0, at).trim(), /^(["']).*\1$/.test(value) ? value.slice(1, -1) : value];
  });
}

function columnChoice([key, column]: [string, string]): ColumnChoice {
  const kind = KINDS.find((name) => key.startsWith(`${name}.`));
  const field = kind ? key.slice(kind.length + 1) : key;
  const kinds = kind ? [kind] : KINDS;
  if (kinds.some((name) => fieldNamed(name, field))) return { kind, field, column, used: column === '' };
  const known = kinds.flatMap((name) => Object.keys(fieldsOf(name)));
  const cure = didYouMean(field, known) || 'Write FIELD=HEADER, such as "source=Site A".';
  refuseOption(`columns: there is no field ${quote(key)}`, cure);
}

export class Choices {
  private readonly columns: ColumnChoice[];
  private readonly headers = new Set<string>();
  /** Under '' is a name that does not say what its sheet holds. */
  private readonly sheets = new Map<string, string[]>();
  private readonly sheetsUsed = new Set<string>();

  constructor({ columns, sheet }: { columns?: unknown; sheet?: unknown }) {
    const pairs = columns === undefined ? [] : pairsOf('columns', columns, 'source=Site A,length=Span ft');
    this.columns = pairs.map(columnChoice);
    if (sheet === undefined) return;
    if (typeof sheet === 'string' && sheet.trim() !== '' && !/^\s*\w+=/.test(sheet)) this.sheets.set('', [sheet]);
    else for (const [kind, name] of pairsOf('sheet', sheet, 'fibers=Spans,sites=Nodes')) this.addSheet(kind, name);
  }

  private addSheet(kind: string, name: string): void {
    if (!KINDS.some((known) => known === kind))
      refuseOption(`sheet: ${quote(kind)} is not ${listOf(KINDS, 4, 'or')}`, didYouMean(kind, KINDS));
    const earlier = this.sheets.get(kind) ?? [];
    if (kind === 'sites' && earlier.length > 0) refuseOption('sheet: only one sheet of sites is read', 'Choose one.');
    this.sheets.set(kind, [...earlier, name]);
  }

  /** The choices that may concern a kind of table, each with the field that it means there. */
  columnsFor(kind: TableKind): { choice: ColumnChoice; key: string }[] {
    return this.columns.flatMap((choice) => {
      const foreignId = choice.field === 'id' && (kind === 'sites' || kind === 'groups');
      const fits = choice.kind ? choice.kind === kind : !foreignId;
      const key = fits ? fieldNamed(kind, choice.field) : undefined;
      return key === undefined ? [] : [{ choice, key }];
    });
  }

  /** Remembers a table's names, to suggest one for a choice that fits none. */
  saw(names: Iterable<string>): void {
    if (this.columns.length > 0) for (const name of names) this.headers.add(name);
  }

  /** The sheets chosen for a kind of table: '' for none. A bare name is for the first workbook that is asked for a table. */
  sheetsFor(kind: TableKind, asked: boolean): string[] | undefined {
    const key = this.sheets.has(kind) || !asked || this.sheetsUsed.has('') ? kind : '';
    this.sheetsUsed.add(key);
    return this.sheets.get(key);
  }

  refuseUnusedColumns(among = this.columns): void {
    const idle = among.find(({ used }) => !used);
    if (!idle) return;
    const names = [...this.headers].filter(Boolean);
    const cure =
      didYouMean(idle.column, names) || (names.length > 0 ? `There are ${listOf(names.map(quote), 20)}.` : '');
    refuseOption(`columns: no table that can have ${quote(idle.field)} has a column ${quote(idle.column)}`, cure);
  }

  refuseUnused(): void {
    this.refuseUnusedColumns();
    const idle = [...this.sheets].find(([key, [name]]) => name !== '' && !this.sheetsUsed.has(key));
    if (idle) refuseOption(`sheet: ${quote(idle[1][0])} is chosen, but no workbook is read for it`, 'Drop the option.');
  }
}
