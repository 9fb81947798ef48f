// A link's `avoid` and `diverse`, to and from the cells of a table or the attributes of a graph.
import { listOf, quote } from '../base/text.js';
import type { Extensible } from '../network/document.js';
import { laterValue } from '../network/schema.js';
import { MISSING } from './attributes.js';
import type { Item, Values } from './contents.js';
import { listCell, splitList } from './csv-text.js';
import { bareName, LINK_FIELDS } from './fields.js';
import { fold, Names, type PlantNames } from './names.js';
import type { Source } from './source.js';

const NOT_DIVERSE = /^(?:no|false)$/i;
/** What looks like an answer or a list, where one name belongs. */
const NO_NAME = /^(?:yes|true|y|n)$|[;|,]/i;

/** Gives the links' limits the document's shapes and the plant's ids. Of a document's own links, only names change. */
export function resolveLimits(
  links: Item[],
  plant: PlantNames,
  groups: readonly Values[],
  source: Source,
  verbatim: boolean,
): void {
  const withIds = groups.filter((group): group is Values & { id: string } => typeof group.id === 'string');
  const kinds = [plant.fibers, new Names('risk group', withIds, [], fold), plant.sites];
  const isId = (name: string): boolean => kinds.some((names) => names.isId(name));
  const idsOf = (name: string): string[] =>
    isId(name) ? [name] : [...new Set(kinds.flatMap((names) => names.candidates(name)))];
  // Sites are found without regard to spaces, which must not turn the ids "1 2" into the site "12".
  const isKnown = (name: string): boolean =>
    isId(name) || (idsOf(name).length > 0 && (plant.sites.isOtherName(name) || !name.split(/\s+/).every(isId)));
  const warned = new Set<string>();
  const avoidKeys = verbatim ? [] : avoidColumns(links);
  for (const { place, values } of links) {
    const warnOnce = (subject: string, message: string): void => {
      if (!warned.has(subject)) source.warn(place, message);
      warned.add(subject);
    };
    if (!verbatim) {
      gatherAvoid(values, avoidKeys, isKnown);
      readDiverse(values, (message) => warnOnce('', message));
    }
    const avoid = laterValue('link', values, 'avoid');
    if (!avoid) continue;
    // A name that fits nothing stays, for the document's own warning.
    values.avoid = avoid.flatMap((name) => {
      const ids = isId(String(name)) ? [] : idsOf(String(name));
      if (ids.length > 1)
        warnOnce(
          String(name),
          `${quote(name)} fits ${listOf(ids.map(quote))}, and each is avoided. Use an id to choose.`,
        );
      return ids.length > 0 ? ids : [name];
    });
  }
}

/** A table may have several, such as "Avoid sites" and "Avoid ducts". */
function avoidColumns(links: readonly Item[]): string[] {
  const keys = new Set<string>();
  for (const { values } of links) for (const key in values) keys.add(key);
  return [...keys].filter((key) => LINK_FIELDS.avoid.names.some((pattern) => pattern.test(bareName(key))));
}

function gatherAvoid(values: Values, keys: readonly string[], isKnown: (name: string) => boolean): void {
  const names = keys.flatMap((key): unknown[] => {
    const given = values[key];
    if (typeof given !== 'string' && typeof given !== 'number' && !Array.isArray(given)) return [];
    Reflect.deleteProperty(values, key);
    if (Array.isArray(given)) return given.map((id: unknown) => (typeof id === 'number' ? String(id) : id));
    const cell = String(given).trim();
    if (MISSING.test(cell) && !isKnown(cell)) return [];
    // Python writes a list with single quotes.
    return splitList(/^\['.*'\]$/.test(cell) ? cell.replaceAll("'", '"') : cell, isKnown);
  });
  if (names.length > 0) values.avoid = names;
}

function readDiverse(values: Values, warn: (message: string) => void): void {
  const { diverse } = values;
  if (typeof diverse !== 'string') return;
  const listed = diverse.startsWith('["') ? splitList(diverse) : [];
  if (listed.length === 1) values.diverse = listed[0];
  else if (MISSING.test(diverse) || NOT_DIVERSE.test(diverse)) delete values.diverse;
  else if (NO_NAME.test(diverse)) {
    warn(
      `${quote(diverse)} is read as one name, and all links that have it must be diverse. Give each set of diverse links a name of its own.`,
    );
  }
}

/** The limits and the backup, which need a form of their own to read back from a cell. */
export function limitCells(link: Extensible): Extensible {
  const avoid = laterValue('link', link, 'avoid')?.map(String);
  const backup = laterValue('link', link, 'backup')?.map(String);
  const { diverse } = link;
  const unclear = (name: string): boolean =>
    [MISSING, NOT_DIVERSE, NO_NAME, /^\["|^\s|\s$/].some((form) => form.test(name));
  const plain = avoid && listCell(avoid) === avoid.join(' ') && !avoid.some(unclear);
  return {
    ...(backup && { backup: listCell(backup) }),
    ...(avoid && { avoid: plain ? avoid.join(';') : JSON.stringify(avoid) }),
    ...(typeof diverse === 'string' && diverse !== '' && unclear(diverse) && { diverse: JSON.stringify([diverse]) }),
  };
}
