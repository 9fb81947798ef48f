// What a valid document may not say as its author meant it.
import * as v from 'valibot';
import type { DocumentPath } from '../base/errors.js';
import { didYouMean } from '../base/suggest.js';
import { formatNumber, listOf, quote } from '../base/text.js';
import { backupDoubts } from './backup-doubts.js';
import type { Extensible, NetworkDocument } from './document.js';
import type { IndexedDocument } from './index-document.js';
import { estimateNotice } from './lengths.js';
import { keyMeant, stem } from './near-keys.js';
import { hasShape, KNOWN_KEYS, laterSchemas, laterValue } from './schema.js';

/** One warning about a document. */
export interface Doubt {
  /** The first item that it concerns. */
  readonly path: DocumentPath;
  /** The key that is not read, if that is the matter. */
  readonly key?: string;
  readonly message: string;
}

/** The objects of one kind. */
interface Level {
  readonly part: keyof typeof KNOWN_KEYS;
  readonly items: readonly Extensible[];
  readonly path: DocumentPath;
  /** What one is called, where they are a list. */
  readonly noun?: string;
}

/** Of each kind of doubt about `avoid`, so that a wrong file does not bury the other warnings. */
const MOST_IDS_SHOWN = 10;

export function doubtsAbout(document: NetworkDocument, indexed: IndexedDocument): Doubt[] {
  const { physical, logical, riskGroups = [] } = document;
  const links: Level = { part: 'link', items: logical?.links ?? [], path: ['logical', 'links'], noun: 'link' };
  const levels: Level[] = [
    { part: 'document', items: [document], path: [] },
    { part: 'layer', items: [physical], path: ['physical'] },
    { part: 'site', items: physical.nodes, path: ['physical', 'nodes'], noun: 'site' },
    { part: 'fiber', items: physical.links, path: ['physical', 'links'], noun: 'fiber' },
    { part: 'layer', items: logical ? [logical] : [], path: ['logical'] },
    links,
    { part: 'group', items: riskGroups, path: ['riskGroups'], noun: 'risk group' },
  ];
  return [
    ...levels.flatMap(unreadKeys),
    ...unclearAvoids(links, document, indexed),
    ...lookalikeNames(links),
    ...channelsWithoutRoute(links),
    ...backupDoubts(document, indexed),
    ...estimates(document, indexed),
  ];
}

function estimates({ physical }: NetworkDocument, { layers, estimated }: IndexedDocument): Doubt[] {
  if (estimated.length === 0) return [];
  const { site, message } = estimateNotice(physical.nodes, layers.plant, estimated);
  return [{ path: ['physical', 'nodes', site], message }];
}

/** The first item that has something, and how many do. */
class Tally extends Map<string, { first: number; count: number }> {
  count(name: string, at: number): void {
    const entry = this.get(name);
    if (entry) entry.count++;
    else this.set(name, { first: at, count: 1 });
  }
}

function placeOf({ items, path, noun }: Level, first: number, count: number): { path: DocumentPath; where: string } {
  if (!noun) return { path, where: path.length > 0 ? `in ${quote(path[0])}` : 'at the top level' };
  const others = count > 1 ? ` and ${formatNumber(count - 1)} more` : '';
  return { path: [...path, first], where: `of ${noun} ${quote(items[first].id)}${others}` };
}

/** Keys that nearly match ours, and later keys whose value has another shape. Each distinct key is judged once. */
function unreadKeys(level: Level): Doubt[] {
  const { part, items } = level;
  const later = new Map(Object.entries(laterSchemas(part)));
  const ours = [...KNOWN_KEYS[part], ...later.keys()];
  // Risk groups anywhere but at the top level would protect nothing.
  const candidates = part === 'layer' || part === 'fiber' ? [...ours, 'riskGroups'] : ours;
  const tests = new Map<string, ((item: Extensible) => boolean) | null>(KNOWN_KEYS[part].map((key) => [key, null]));
  const testFor = (key: string): ((item: Extensible) => boolean) | null => {
    const schema = later.get(key);
    if (schema) return (item) => !hasShape(schema, item[key]);
    const meant = keyMeant(key, candidates);
    if (meant === undefined) return null;
    // Beside the right key, a similar one is the user's own. A second list may well be meant to add to the first.
    return (item) => item[meant] === undefined || (Array.isArray(item[key]) && stem(key) === stem(meant));
  };
  const unread = new Tally();
  items.forEach((item, at) => {
    for (const key in item) {
      let test = tests.get(key);
      if (test === undefined) tests.set(key, (test = testFor(key)));
      if (test && item[key] !== undefined && item[key] !== null && test(item)) unread.count(key, at);
    }
  });
  return [...unread].map(([key, { first, count }]) => {
    const { path, where } = placeOf(level, first, count);
    const schema = later.get(key);
    const meant = keyMeant(key, candidates) ?? key;
    const cause = schema
      ? shapeFault(schema, items[first][key])
      : `Did you mean ${quote(meant)}${ours.includes(meant) ? '' : ' at the top level'}?`;
    return { path, key, message: `the key ${quote(key)} ${where} is kept, but not read. ${cause}` };
  });
}

function shapeFault(schema: v.GenericSchema, value: unknown): string {
  const issue = v.safeParse(schema, value, { abortEarly: true }).issues?.[0];
  return `Expected ${issue?.message}, but found ${quote(issue?.input)}${issue?.path ? ' in it' : ''}.`;
}

function unclearAvoids(
  links: Level,
  { physical }: NetworkDocument,
  { fibers, groups, sites }: IndexedDocument,
): Doubt[] {
  const indexes = Object.entries({ 'a fiber': fibers, 'a risk group': groups, 'a site': sites });
  const kindsOf = (id: string): string[] =>
    indexes.flatMap(([kind, ids]) => (ids.find(id) === undefined ? [] : [kind]));
  const avoided = new Tally();
  links.items.forEach((link, at) => {
    const ids = laterValue('link', link, 'avoid');
    if (ids) for (const id of new Set(ids.map(String))) avoided.count(id, at);
  });
  const hint = (id: string): string => {
    const labelled = physical.nodes.find(({ label }) => label === id);
    if (labelled) return ` The site with that label has the id ${quote(labelled.id)}.`;
    return didYouMean(id, [...fibers.ids, ...groups.ids, ...sites.ids]);
  };
  const doubts = (test: (kinds: number) => boolean, problem: (id: string) => string): Doubt[] => {
    const found = [...avoided].filter(([id]) => test(kindsOf(id).length));
    return found.slice(0, MOST_IDS_SHOWN).map(([id, { first, count }], at) => {
      const { path, where } = placeOf(links, first, count);
      const hidden = at === MOST_IDS_SHOWN - 1 ? found.length - MOST_IDS_SHOWN : 0;
      const more = hidden > 0 ? ` The same holds for ${formatNumber(hidden)} more.` : '';
      return { path, message: `${quote(id)} in "avoid" ${where} ${problem(id)}${more}` };
    });
  };
  return [
    ...doubts(
      (kinds) => kinds === 0,
      (id) => `is no fiber, risk group or site, so it rules out nothing.${hint(id)}`,
    ),
    ...doubts(
      (kinds) => kinds > 1,
      (id) => `is ${listOf(kindsOf(id))}, and each is avoided. Rename one to choose.`,
    ),
  ];
}

/** They may be the user's own, from before the key was read, and routing would discard them. */
function channelsWithoutRoute(links: Level): Doubt[] {
  const found = links.items.flatMap((link, at) => (!link.route && laterValue('link', link, 'channels') ? [at] : []));
  if (found.length === 0) return [];
  const { path, where } = placeOf(links, found[0], found.length);
  const outcome = 'Routing a link drops its channels. If the key is your own, rename it.';
  return [{ path, key: 'channels', message: `the key "channels" ${where} has no route to go with it. ${outcome}` }];
}

/** "West" and "west" would each be diverse from nothing. */
function lookalikeNames(links: Level): Doubt[] {
  const spellings = new Map<string, string>();
  for (const [at, link] of links.items.entries()) {
    const name = laterValue('link', link, 'diverse')?.toString();
    if (name === undefined) continue;
    const loose = name
      .normalize('NFKC')
      .toLowerCase()
      .replace(/[\s_]+|\.$/g, '');
    const other = spellings.get(loose) ?? name;
    spellings.set(loose, name);
    if (other === name) continue;
    const message = `${quote(other)} and ${quote(name)} are read as two "diverse" names. If they are one, spell them alike.`;
    return [{ path: [...links.path, at], message }];
  }
  return [];
}
