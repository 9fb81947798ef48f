// What GeoJSON and KML have in common: points are sites, and lines are fibers.
import { formatNumber, listOf, plural, quote } from '../../base/text.js';
import { inDegrees, type Course, type LonLat } from '../../network/geography.js';
import type { Contents, Item, Part } from '../contents.js';
import { bareName } from '../fields.js';
import type { Place, Source } from '../source.js';
import { TOUCHING } from './chain.js';
import { Drawing, type Space } from './space.js';

export interface Shapes {
  points: LonLat[];
  lines: Course[];
}

export interface Feature extends Item, Shapes {
  /** The id that the format gives it, beside its properties. */
  id?: string;
  /** What it is, if it has no geometry to tell by. */
  kind?: 'site' | 'fiber';
}

const SITE = '(?:site|node|pop|station|location)';
const LINE = '(?:fiber|fibre|link|edge|span|cable|route)';
const KEYS = {
  siteId: ['id', `${SITE}(?:id|code)`],
  siteName: ['label', 'name', `${SITE}name`, SITE, 'title|city|town|nom|nombre|nome|naam', 'code|ref'],
  lineId: ['(?:fiber|fibre|link|edge|span|cable)?id'],
  lineName: ['name', 'label', `${LINE}name`],
};

/** Says where a feature is, and how many more are like it. */
export function warnOfAll(items: readonly Item[], source: Source, problem: string, cure: string): void {
  if (items.length === 0) return;
  const others = items.length > 1 ? ` The same holds for ${plural(items.length - 1, 'other')}.` : '';
  source.warn(items[0].place, `${problem}${others} ${cure}`);
}

/** For a format that allows nothing but degrees. */
export function checkDegrees({ points, lines }: Shapes, place: Place, source: Source): void {
  const outside = firstOutside({ points, lines });
  if (!outside) return;
  throw source.error(
    place,
    `${outside.join(', ')} is not in degrees. Give the longitude and then the latitude, in WGS 84.`,
  );
}

export function firstOutside({ points, lines }: Shapes): LonLat | undefined {
  const isOutside = ([lon, lat]: LonLat): boolean => !inDegrees(lon, lat);
  return [points, ...lines].find((list) => list.some(isOutside))?.find(isOutside);
}

export function mapContents(features: Feature[], space: Space, source: Source, part: Part): Contents {
  if (part === 'groups') return {};
  if (part === 'fibers') for (const noun of ['folder', 'layer'] as const) tellOfLayers(features, noun, source);
  // A point that comes with a line is where its label goes.
  const isLine = ({ lines, kind }: Feature): boolean => lines.length > 0 || kind === 'fiber';
  const isSite = (feature: Feature): boolean =>
    !isLine(feature) && (feature.points.length > 0 || feature.kind === 'site');
  warnOfAll(
    features.filter((feature) => !isLine(feature) && !isSite(feature)),
    source,
    'this feature has no point and no line, and is left out.',
    'Draw a site as a point, and a fiber as a line.',
  );
  const lines = features.filter(isLine);
  for (const kind of [lines, features.filter(isSite)]) dropBlankIds(kind);
  const idProperty = nameLines(lines);
  // A link's line says nothing about its route.
  if (part === 'links') return { graph: { edges: lines.map(asItem), direction: 'unstated' } };
  for (const { values, lines: parts } of lines) if (parts.length > 0) values.geometry = new Drawing(parts, space);
  const nodes = sitesOf(features.filter(isSite), space, source);
  return { graph: { nodes, edges: lines.map(asItem), direction: 'undirected', drawn: true, idProperty } };
}

function asItem({ place, values }: Item): Item {
  return { place, values };
}

function keyOf(items: readonly Item[], patterns: readonly string[]): string | undefined {
  const keys = [...new Set(items.flatMap(({ values }) => Object.keys(values)))];
  const matching = (pattern: string): string[] =>
    keys.filter((key) => new RegExp(`^(?:${pattern})$`).test(bareName(key)));
  return patterns.flatMap(matching).at(0);
}

function textAt({ values }: Item, key: string | undefined): string | undefined {
  const value = key === undefined ? undefined : values[key];
  return (typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '') || undefined;
}

/** A new shapefile has a column Id, which stays 0 unless someone fills it in. */
function dropBlankIds(features: readonly Feature[]): void {
  const key = keyOf(features, ['id']);
  if (key === undefined || features.length < 2 || !features.every((feature) => textAt(feature, key) === '0')) return;
  for (const { values } of features) Reflect.deleteProperty(values, key);
}

/**
 * Lines without an id go by the format's own or by their names, where those tell them apart. Returns the property that
 * the ids were copied from, if any.
 */
function nameLines(lines: Feature[]): string | undefined {
  if (keyOf(lines, KEYS.lineId) !== undefined) return undefined;
  const key = keyOf(lines, KEYS.lineName);
  const choices = [lines.map(({ id }) => id), lines.map((line) => textAt(line, key))];
  const ids = choices.find((names) => !names.includes(undefined) && new Set(names).size === names.length);
  if (ids) lines.forEach((line, at) => (line.values = { id: ids[at], ...line.values }));
  return ids === choices[1] ? key : undefined;
}

function sitesOf(features: Feature[], space: Space, source: Source): Item[] {
  const [idKey, nameKey] = [keyOf(features, KEYS.siteId), keyOf(features, KEYS.siteName)];
  const namesakes = new Map<string, Item[]>();
  const sites: Item[] = [];
  features.forEach((feature, at) => {
    const [given, name] = [textAt(feature, idKey), textAt(feature, nameKey)];
    // A feature's number is only its place in the file.
    const own = name !== undefined && /^\d+$/.test(feature.id ?? '') ? undefined : feature.id;
    const id = given ?? own ?? name ?? `site ${at + 1}`;
    const rest = Object.entries(feature.values).filter(([key]) => key !== idKey && key !== nameKey);
    const values = { ...Object.fromEntries(rest), id, ...(name !== undefined && name !== id && { label: name }) };
    const site: Item = { place: feature.place, values: Object.assign({ id }, values) };
    if (feature.id !== undefined && feature.id !== id) site.values.featureId = feature.id;
    const point = feature.points.at(0);
    if (point) space.place(site.values, point);
    const others = namesakes.get(id) ?? [];
    const isCopy = ({ values: other }: Item): boolean => {
      const spot = space.positionOf(other);
      return !spot || !point || space.distance(spot, point) <= TOUCHING;
    };
    // A site is often drawn once for each folder or route.
    if (others.slice(0, 100).some(isCopy)) return;
    others.push(site);
    namesakes.set(id, others);
    sites.push(site);
  });
  for (const [id, group] of namesakes) {
    if (group.length > 1)
      group.forEach(({ values }, at) => Object.assign(values, { id: `${id} (${at + 1})`, label: values.label ?? id }));
  }
  const shared = [...namesakes].filter(([, group]) => group.length > 1);
  const problem = `points in different places are called ${quote(shared.at(0)?.[0])}, and are read as different sites.`;
  warnOfAll(
    shared.map(([, group]) => group[1]),
    source,
    problem,
    'Give each a name of its own.',
  );
  warnOfAll(
    features.filter(({ points }) => points.length > 1),
    source,
    'this feature has several points, and is read as one site at the first.',
    'Make a feature of each if they are different sites.',
  );
  return sites;
}

/** A folder or a layer may hold roads, another owner's cables or the IP links, which would all pass for spare fibers. */
function tellOfLayers(features: readonly Feature[], noun: 'folder' | 'layer', source: Source): void {
  const key = keyOf(features, [noun]);
  if (key === undefined) return;
  const counts = new Map<unknown, number>();
  for (const { lines, values } of features)
    if (lines.length > 0) counts.set(values[key], (counts.get(values[key]) ?? 0) + 1);
  if (counts.size < 2) return;
  const folders = [...counts].map(
    ([name, count]) => `${name === undefined ? 'none' : quote(name)} (${formatNumber(count)})`,
  );
  source.warn(
    undefined,
    `the lines of all its ${noun}s are read as fibers: ${listOf(folders)}. Remove any that holds something else.`,
  );
}
