// Which sheet of a workbook holds the fibers, and which the sites, links and risk groups.
import { didYouMean } from '../../base/suggest.js';
import { listOf, quote } from '../../base/text.js';
import type { Contents, Part, SiteList } from '../contents.js';
import { endPairs } from '../end-columns.js';
import { FIBER_FIELDS, LINK_FIELDS, matchFields, wordsOf } from '../fields.js';
import { fold } from '../names.js';
import type { TableKind } from '../reading.js';
import { isRiskName } from '../review.js';
import type { Source } from '../source.js';
import { isStatusName } from '../status.js';
import { readMatrix } from '../tables/matrix.js';
import type { Sheet } from '../tables/sheet.js';
import { readTable } from '../tables/table.js';
import { findEdgeTable } from './csv-edges.js';
import { findGroupTable } from './csv-groups.js';
import { findSiteTable, hasCoordinates, readCsvSites } from './csv-sites.js';
import { joinEdgeSheets, joinGroupSheets } from './joined-sheets.js';

/** The words in a sheet's name that tell what it holds. "Links" may be either layer. */
const NAMED: Record<TableKind | 'aside', RegExp> = {
  fibers: /^(?:fib(?:er|re)|span|cable|plant|physical|segment|section|optical|osp|d?wdm|edges)s?$/,
  links: /^(?:ip|logical|demand|circuit|service|lightpath|wavelength|mpls|lsp|trunk)s?$/,
  sites: /^(?:site|node|pop|location|station|cities|city|coordinate)s?$/,
  groups: /^(?:srlg|srg|risk|group|duct|conduit|trench(?:es)?)s?$/,
  aside:
    /^(?:note|readme|legend|summary|pivot|example|template|change|changelog|history|revision|old|backup|archive|copy|draft|planned|retired|traffic)s?$/,
};

const FIBER_WORD = /^(?:fib(?:er|re)|span|cable|segment|section|link|member)s?$/;

/** A sheet, with how well it would do as each kind of table: not at all at 0. */
interface Candidate {
  sheet: Sheet;
  score: Record<TableKind, number>;
  /** Whether leaving it out may change an answer. */
  matters: boolean;
}

function rate(sheet: Sheet, source: Source): Candidate {
  const words = wordsOf((sheet.name ?? '').replace(/\.\w+$/, ''));
  const is = (kind: keyof typeof NAMED): number => Number(words.some((word) => NAMED[kind].test(word)));
  const isLinks = Number(words.includes('links') || words.includes('link'));
  const header = (findEdgeTable(sheet, source, 'fibers').header ?? findEdgeTable(sheet, source, 'links').header)?.cells;
  const hasEnds = header !== undefined || readMatrix(sheet, source) !== undefined;
  const has = (fields: typeof FIBER_FIELDS, keys: string[]): number =>
    Number([...matchFields(header ?? [], fields).values()].some((key) => keys.includes(key)));
  const lengths = has(FIBER_FIELDS, ['length', 'riskGroups', 'wavelengths']);
  const demands =
    has(LINK_FIELDS, ['route', 'maxLength', 'pinned', 'diverse']) ||
    has({ demand: { ...LINK_FIELDS.demand, names: LINK_FIELDS.demand.names.slice(0, 1) } }, ['demand']);
  const groups = findGroupTable(sheet, source).columns;
  const listsGroups = groups !== undefined && (is('groups') > 0 || (groups.named && !hasEnds));
  const sites = hasEnds ? undefined : findSiteTable(sheet, source).header?.cells;
  const placed = Number(sites !== undefined && hasCoordinates(sites) && endPairs(sites).length === 0);
  const edges = (own: number, other: number): number =>
    hasEnds ? Math.max(1, 10 + own - other - 5 * (is('aside') + is('groups'))) : 0;
  const [asFibers, asLinks] = [4 * is('fibers') + lengths, 4 * is('links') + 2 * demands];
  // A matrix beside a list is more often one of distances than of fibers.
  const score = {
    fibers: edges(asFibers + isLinks, asLinks + Number(header === undefined)),
    links: edges(asLinks + isLinks, asFibers),
    sites: sites ? 2 * is('sites') + placed : 0,
    groups: listsGroups ? 1 + is('groups') : 0,
  };
  return { sheet, score, matters: hasEnds || listsGroups || (is('groups') > 0 && sheet.content.length > 1) };
}

/** Hands out the sheets of one workbook, each once. */
class Finder {
  private readonly taken = new Set<Sheet>();
  private rated?: Candidate[];

  constructor(
    private readonly sheets: Sheet[],
    private readonly source: Source,
  ) {}

  private get left(): Candidate[] {
    this.rated ??= this.sheets.map((sheet) => rate(sheet, this.source));
    return this.rated.filter(({ sheet }) => !this.taken.has(sheet));
  }

  private names(sheets = this.sheets): string {
    return listOf(
      sheets.map(({ name }) => quote(name)),
      12,
    );
  }

  /** The sheets that the caller names, which may be none. Undefined where the caller leaves it open. */
  chosen(kind: TableKind, asked: boolean): Sheet[] | undefined {
    const names = this.source.call.choices.sheetsFor(kind, asked);
    return names && [...new Set(names.filter((name) => asked || name !== '').map((name) => this.named(name)))];
  }

  private named(name: string): Sheet {
    const sheet =
      this.sheets.find((own) => own.name === name) ??
      this.sheets.find((own) => fold(own.name ?? '').replace(/\.csv$/, '') === fold(name).replace(/\.csv$/, '')) ??
      (/^[1-9]\d*$/.test(name) ? this.sheets.at(Number(name) - 1) : undefined);
    if (sheet) return this.take(sheet);
    const hint =
      didYouMean(
        name,
        this.sheets.map((own) => own.name ?? ''),
      ) || ` It has ${this.names()}.`;
    throw this.source.error(undefined, `it has no sheet ${quote(name)}.${hint}`, 'INVALID_OPTION');
  }

  /** The sheets that do best as a kind, among those that are shown and score above `floor`. */
  best(kind: TableKind, floor = 0): Sheet[] {
    const fit = this.left.filter(({ sheet, score }) => !sheet.hidden && score[kind] > floor);
    const top = Math.max(...fit.map(({ score }) => score[kind]));
    return fit.filter(({ score }) => score[kind] === top).map(({ sheet }) => sheet);
  }

  /** The sheet for the table that the file was given for. */
  required(kind: TableKind): Sheet {
    const best = this.best(kind);
    const filled = this.sheets.filter(({ hidden, content }) => !hidden && content.length > 0);
    // The only sheet gets its reader's own message, or has no header.
    if (best.length === 1 || (best.length === 0 && filled.length === 1)) return this.take(best.at(0) ?? filled[0]);
    const problem =
      best.length > 1
        ? `the sheets ${this.names(best)} could each hold the ${kind}. Choose with ${choiceOf(kind, [best[0]])}, or join them with ${choiceOf(kind, best)}.`
        : `no header of ${kind} is found on its sheets ${this.names()}. Choose with --sheet NAME, and name the columns with --columns.`;
    throw this.source.error(undefined, problem);
  }

  optional(kind: TableKind): Sheet[] {
    // A sheet is taken for links unasked only if something speaks for that.
    const best = this.best(kind, kind === 'links' ? 10 : 0);
    // Groups add up. Of two lists of sites either may do, and neither changes what survives.
    const several = { groups: best.filter((sheet) => !isAside(sheet)), sites: best.slice(0, 1), links: [], fibers: [] };
    return (best.length === 1 ? best : several[kind]).map((sheet) => this.take(sheet));
  }

  take(sheet: Sheet): Sheet {
    this.taken.add(sheet);
    return sheet;
  }

  warnOfRest(settled: (kind: TableKind) => boolean, read: Partial<Record<TableKind, Sheet[]>>): void {
    for (const { sheet, score, matters } of this.left) {
      const kind = score.groups > 0 || score.fibers === 0 ? 'groups' : score.links > score.fibers ? 'links' : 'fibers';
      const unread = `the ${sheet.hidden ? 'hidden ' : ''}sheet ${quote(sheet.name)} is not read`;
      if (settled(kind)) continue;
      if (matters && kind !== 'groups' && wordsOf(sheet.name ?? '').includes('traffic')) {
        const uses = `--traffic with this file reads it as traffic, and ${choiceOf('links', [sheet])} would read it as IP links`;
        this.source.warn(undefined, `${unread} as part of the network. ${uses}.`);
        continue;
      }
      if (matters) {
        const others = read[kind] ?? [];
        const both = others.length > 0 ? `, and ${choiceOf(kind, [...others, sheet])} would add it` : '';
        this.source.warn(
          undefined,
          `${unread}, though it may list ${kind}. ${choiceOf(kind, [sheet])} would read it${both}.`,
        );
        continue;
      }
      const column = tellingColumn(sheet, this.source);
      const cure = 'Move a status to the sheet of fibers, and head a list of risks "group" and "fibers".';
      if (column) this.source.warn(undefined, `${unread}, though it has ${quote(column)} for some fibers. ${cure}`);
    }
  }
}

function choiceOf(kind: TableKind, sheets: readonly Sheet[]): string {
  return `--sheet ${JSON.stringify(sheets.map(({ name }) => `${kind}=${name}`).join())}`;
}

function isAside({ name = '' }: Sheet): boolean {
  return wordsOf(name).some((word) => NAMED.aside.test(word));
}

/** A column of risks or statuses beside one of fibers. */
function tellingColumn(sheet: Sheet, source: Source): string | undefined {
  const tells = (name: string): boolean => isRiskName(name) || isStatusName(name, []);
  const isFibers = (name: string): boolean => wordsOf(name).some((word) => FIBER_WORD.test(word));
  const isHeader = (cells: string[]): boolean => {
    const names = cells.filter((cell) => wordsOf(cell).length <= 3);
    return names.some(tells) && names.some((name) => !tells(name) && isFibers(name));
  };
  return isAside(sheet) ? undefined : readTable(sheet, source, isHeader).header?.cells.find(tells);
}

/** The sheet of sites in a file that was given for its sites. */
export function readWorkbookSites(sheets: Sheet[], source: Source): SiteList {
  const finder = new Finder(sheets, source);
  return readCsvSites(finder.chosen('sites', true)?.[0] ?? finder.required('sites'), source, true);
}

/** The part that is asked for. A plant comes with its other parts, except those that other files replace. */
export function readSheets(sheets: Sheet[], source: Source, part: Part, replaced: readonly TableKind[] = []): Contents {
  const finder = new Finder(sheets, source);
  const named = finder.chosen(part, true);
  if (part === 'groups') return joinGroupSheets(named ?? [finder.required(part)], source, false);
  if (part === 'links') return { graph: joinEdgeSheets(named ?? [finder.required(part)], source, part) };

  const others = (['sites', 'groups', 'links'] as const).filter((kind) => !replaced.includes(kind));
  const chosen = new Map<TableKind, Sheet[] | undefined>(others.map((kind) => [kind, finder.chosen(kind, false)]));
  const fibers = named ?? [finder.required('fibers')];
  const graph = joinEdgeSheets(fibers, source, 'fibers');
  const [sites, groups, links] = (['sites', 'groups', 'links'] as const).map((kind) =>
    chosen.has(kind) ? (chosen.get(kind) ?? finder.optional(kind)) : [],
  );
  const isSettled = (kind: TableKind): boolean =>
    kind === 'fibers' ? named !== undefined : !chosen.has(kind) || chosen.get(kind) !== undefined;
  finder.warnOfRest(isSettled, { fibers, groups, links });
  const logical = links.length > 0 ? joinEdgeSheets(links, source, 'links') : undefined;
  return {
    graph,
    sites: sites.length > 0 ? readCsvSites(sites[0], source, chosen.get('sites') !== undefined) : undefined,
    groups: groups.length > 0 ? joinGroupSheets(groups, source, true).groups : undefined,
    logical: logical?.edges.length ? logical : undefined,
  };
}
