// A last look at a network that has been read, for what its files say and the document does not use.
import type { DocumentPath } from '../base/errors.js';
import { quote } from '../base/text.js';
import type { Extensible } from '../network/document.js';
import { Network } from '../network/network.js';
import { KNOWN_KEYS } from '../network/schema.js';
import { cellText } from './attributes.js';
import { bareName, isDuctName, wordsOf } from './fields.js';
import { leaveOut } from './leave-out.js';
import { namesNoGroup } from './memberships.js';
import { looseName } from './names.js';
import { isUnitName } from './quantities.js';
import type { Place, Source } from './source.js';
import { findOutOfService, REMARK, type Listed } from './status.js';
import { warnOfStrands } from './strands.js';

const RISK =
  /^(?:srlg|srg|risk|riskgroup|shared|fate|(?:sub|inner|micro)?duct(?:bank)?|conduit|trench(?:es)?|bridge|tunnel|crossing|culvert|leerrohr|trasse|fourreau|ducto)s?$/;
/** These are a risk only where two fibers have the same. */
const PERHAPS_RISK =
  /^(?:cable|sheath|corridor|pipe|pipeline|pole|manhole|way|route|path|group|bundle|structure|bore|domain|easement|railway|highway)s?$/;
const CABLE = /^(?:cable|sheath)(?:id|name|no|nr|number|ref|code)?$/;
const PROPERTY = /^(?:type|length|size|count|diameter|material|depth|km|m|capacity|owner|status|color|colour)$/;

const SAYS_SHARED =
  /\b(?:same|shar(?:es?|ed|ing)|common)\b.{0,20}\b(?:duct|conduit|trench|bridge|tunnel|cable|route)|\bSRLG/i;
const NO_MEASURE = /^(?:business|org|rack|cost|price|loss|attenuation|pmd)/;

export function isRiskName(name: string): boolean {
  const words = wordsOf(name);
  return words.some((word) => RISK.test(word)) && !words.some((word) => PROPERTY.test(word));
}

export type Locate = (path: DocumentPath) => { source: Source; place?: Place };

/** Warns of statuses, risks and units that are not used. Under `activeOnly`, leaves out what is not in service. */
export function review(network: Network, main: Source, locate: Locate): Network {
  const { document } = network;
  const told = new Set(network.doubts.map(({ key }) => key));
  const list = (noun: Listed['noun'], items: readonly Extensible[], path: DocumentPath): Listed =>
    listedOf(noun, items, main, (at, message) => {
      const { source, place } = locate([...path, at]);
      source.warn(place, message);
    });
  const sites = list('site', document.physical.nodes, ['physical', 'nodes']);
  const fibers = list('fiber', document.physical.links, ['physical', 'links']);
  const links = list('link', document.logical?.links ?? [], ['logical', 'links']);
  main.call.choices.refuseUnused();
  warnOfUnusedKeys({ ...fibers, keys: fibers.keys.filter((key) => !isInGroups(network, key)) }, told);
  warnOfUnusedKeys(links, told);
  warnOfSharingInNotes(fibers);
  warnOfStrands(fibers, knowsRisk(network, fibers), main.listsFibers);
  warnOfLookalikeGroups(network, locate);
  warnOfFibersAsGroups(network, locate);

  const leftOut = main.options.activeOnly ?? false;
  const [site, fiber, link] = [sites, fibers, links].map((listed) => findOutOfService(listed, leftOut));
  if (!leftOut || site.size + fiber.size + link.size === 0) return network;
  return new Network(leaveOut(network, { site, fiber, link }, (message) => main.warn(undefined, message)));
}

/** Items with their own keys, other than those that the caller has set aside. */
export function listedOf(noun: Listed['noun'], items: Listed['items'], { call }: Source, warn: Listed['warn']): Listed {
  const keys = new Set<string>();
  for (const item of items) for (const key in item) keys.add(key);
  for (const key of KNOWN_KEYS[noun]) keys.delete(key);
  for (const { choice } of call.choices.columnsFor(`${noun}s`).filter(({ key }) => key === 'ignore')) {
    const name = [...keys].find((key) => key.toLowerCase() === choice.column.toLowerCase());
    if (name !== undefined) choice.used = keys.delete(name);
  }
  return { noun, items, keys: [...keys], warn };
}

export function warnOfUnusedKeys({ noun, items, keys, warn }: Listed, told: ReadonlySet<string | undefined>): void {
  for (const key of keys) {
    const words = wordsOf(key);
    const mayBeRisk = !words.some((word) => PROPERTY.test(word));
    const isRisk = isRiskName(key);
    const isWeakRisk =
      mayBeRisk && noun === 'fiber' && (key === 'ROW' || words.some((word) => PERHAPS_RISK.test(word)));
    if (told.has(key) || !(isRisk || isWeakRisk || isUnitName(key))) continue;
    const at = items.findIndex((item) => item[key] !== undefined && item[key] !== null);
    const silence = `--columns ${quote(`ignore=${key}`)} confirms that it does not matter.`;
    if (at < 0) continue;
    if (isUnitName(key)) {
      // "LinkSpeedUnits" belongs to "LinkSpeed", which is not used either.
      const subject = bareName(key).replace(/units?|uom/, '');
      if (NO_MEASURE.test(subject) || keys.some((other) => bareName(other) === subject)) continue;
      const value = items[at][key];
      if (
        typeof value === 'string' &&
        /^(?:km|gbps)$/i.test(value) &&
        items.every((item) => (item[key] ?? value) === value)
      )
        continue;
      warn(at, `${quote(key)} looks like a unit, but is not used: lengths count as km, and rates as Gbps. ${silence}`);
    } else if (isRisk || isShared(items, key)) {
      const cure =
        noun === 'fiber'
          ? `List it under "riskGroups", or in a table pass --columns ${quote(`riskGroups=${key}`)};`
          : 'Risk groups are made of fibers;';
      warn(at, `${quote(key)} looks like a risk that ${noun}s share, but is not used. ${cure} ${silence}`);
    }
  }
}

/** Whether each fiber is in a group that its value under this key names. */
function isInGroups({ document, groups, layers }: Network, key: string): boolean {
  if (!isDuctName(key) || groups.ids.length === 0) return false;
  const textOf = (fiber: number): string => cellText(document.physical.links[fiber][key]);
  const spaced = (text: string): string => ` ${text} `.replace(/[^\p{L}\p{N}]+/gu, ' ');
  const names = (text: string, id: string): boolean =>
    text === id || id.endsWith(` ${text}`) || spaced(text).includes(spaced(id));
  const named = new Uint8Array(document.physical.links.length);
  layers.groups.forEach((fibers, at) => {
    for (const fiber of fibers) if (groups.ids[at] === key || names(textOf(fiber), groups.ids[at])) named[fiber] = 1;
  });
  return named.every((found, fiber) => found === 1 || namesNoGroup(textOf(fiber)));
}

/** Whether a fiber is in a group, or names its cable, which has a warning of its own where it is shared. */
function knowsRisk({ layers }: Network, { items, keys }: Listed): (fiber: number) => boolean {
  const grouped = new Uint8Array(items.length);
  for (const fibers of layers.groups) for (const fiber of fibers) grouped[fiber] = 1;
  const naming = keys.filter((key) => CABLE.test(bareName(key)));
  return (fiber) => grouped[fiber] === 1 || naming.some((key) => !namesNoGroup(cellText(items[fiber][key] ?? '')));
}

function warnOfSharingInNotes({ items, keys, warn }: Listed): void {
  for (const key of keys.filter((own) => REMARK.test(bareName(own)))) {
    const at = items.findIndex(({ [key]: note }) => typeof note === 'string' && SAYS_SHARED.test(note));
    if (at < 0) continue;
    const cure = `Make a risk group of the fibers, and confirm with --columns ${quote(`ignore=${key}`)}.`;
    warn(at, `${quote(key)} says ${quote(items[at][key])}, but is not used. ${cure}`);
  }
}

/** Under "Shared duct", a row may name the other fiber. Each would then be alone in a group. */
function warnOfFibersAsGroups({ document, groups, layers }: Network, locate: Locate): void {
  const lone = new Map<string, number>();
  layers.groups.forEach(({ length }, at) => {
    if (length === 1 && !/^\d+$/.test(groups.ids[at])) lone.set(groups.ids[at], at);
  });
  if (lone.size === 0) return;
  for (const [fiber, { id }] of document.physical.links.entries()) {
    const at = lone.get(id);
    if (at === undefined || layers.groups[at][0] === fiber) continue;
    const { source, place } = locate(['riskGroups', at]);
    const problem = `the risk group ${quote(id)} is named like a fiber that is not in it`;
    return source.warn(place, `${problem}. If the two fibers fail together, give both the same group.`);
  }
}

function isShared(items: readonly Extensible[], key: string): boolean {
  const values = items
    .map((item) => item[key])
    .filter((value) => typeof value === 'string' || typeof value === 'number');
  return new Set(values).size < values.length;
}

/** "Duct-7" and "duct 07" would each fail alone. */
function warnOfLookalikeGroups({ groups }: Network, locate: Locate): void {
  const spellings = new Map<string, string>();
  for (const [at, id] of groups.ids.entries()) {
    const spelling = looseName(id.replace(/(?<![\d.])0+(?=\d)|(?<=^\d+)\.0$/g, ''));
    const other = spellings.get(spelling);
    spellings.set(spelling, id);
    if (other === undefined) continue;
    const { source, place } = locate(['riskGroups', at]);
    return source.warn(
      place,
      `${quote(id)} and ${quote(other)} are read as two risk groups. If they are one, spell them alike.`,
    );
  }
}
