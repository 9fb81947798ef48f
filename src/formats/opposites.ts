import { plural, quote } from '../base/text.js';
import { laterValue } from '../network/schema.js';
import type { Direction, Item, Values } from './contents.js';
import { parallelEdges } from './edges.js';
import { jointBackup } from './link-backups.js';
import { placeName, type Source } from './source.js';
import { isOut } from './status.js';

/** How the two directions' values combine: always to the less favorable one. */
const COMBINE = {
  length: Math.max,
  demand: Math.max,
  unavailability: Math.max,
  capacity: Math.min,
  wavelengths: Math.min,
};

/**
 * Makes one edge of each A to B and B to A, since two would make the network look safer than it is. Edges that run the
 * same way stay parallel. The edge that stays keeps the other's id as `reverseId`.
 */
export function mergeOpposites(edges: Item[], direction: Direction, noun: 'fiber' | 'link', source: Source): Item[] {
  const { opposites } = source.options;
  const certain = direction === 'paired' || direction === 'summed';
  const directedEdges = edges.filter(({ values }) => {
    const directed = values.directed ?? direction !== 'undirected';
    if ('directed' in values) delete values.directed;
    return certain || (opposites ? opposites === 'merge' : directed);
  });
  if (direction === 'undirected' && !opposites && directedEdges.length === 0) warnIfMirrored(edges, noun, source);
  const candidates = parallelEdges(directedEdges);
  const partners = new Map<Item, Item>();
  pairUp(candidates, partners, ({ id, reverseId }, back) => (back ? [reverseId ?? id, id] : [id, reverseId ?? id]));
  pairUp(candidates, partners, (values, back) => [routeOf(values, back), values.length]);
  // Where nothing says that the file is directed, links on different routes are different links.
  pairUp(candidates, partners, (values, back) => direction === 'unstated' && routeOf(values, back));
  if (direction === 'unstated') pairRoutedWithUnrouted(candidates, partners);
  if (direction === 'unstated' && !opposites && 2 * partners.size <= edges.length)
    keepNamedApart(partners, noun, source);

  const dropped = new Set<Item>();
  for (const edge of candidates) {
    const partner = partners.get(edge);
    if (!partner || dropped.has(edge)) continue;
    if (dropped.size === 0 && !certain && !opposites) warnOfMerge(edge, partner, partners.size / 2, noun, source);
    dropped.add(partner);
    if (noun === 'link') joinLimits(edge, partner.values, source);
    const backup = noun === 'link' ? jointBackup(edge.values, partner.values) : undefined;
    absorb(edge, partner.values, direction, source);
    if (backup !== undefined) setBackup(edge, backup, source);
  }
  return dropped.size === 0 ? edges : edges.filter((edge) => !dropped.has(edge));
}

/** Pairs edges that have no partner yet, where the trait of one equals that of the other read backwards. */
function pairUp(edges: Item[], partners: Map<Item, Item>, trait: (values: Values, back: boolean) => unknown): void {
  const waiting = new Map<string, { edges: Item[]; next: number }>();
  for (const edge of edges) {
    if (partners.has(edge)) continue;
    const { values } = edge;
    const [forth, back] = [trait(values, false), trait(values, true)];
    if (Array.isArray(forth) && forth.every((part) => part === undefined)) continue;
    const queue = waiting.get(JSON.stringify([values.target, values.source, back]));
    if (queue && queue.next < queue.edges.length) {
      const partner = queue.edges[queue.next++];
      partners.set(edge, partner).set(partner, edge);
      continue;
    }
    const key = JSON.stringify([values.source, values.target, forth]);
    if (!waiting.get(key)?.edges.push(edge)) waiting.set(key, { edges: [edge], next: 0 });
  }
}

function pairRoutedWithUnrouted(edges: Item[], partners: Map<Item, Item>): void {
  pairUp(edges, partners, ({ route }, back) => (route === undefined) === back);
}

/** A file that lists most edges once does not list directions, so there two ids mean two parallel edges. */
function keepNamedApart(partners: Map<Item, Item>, noun: string, source: Source): void {
  const named = [...partners].filter(([{ values: one }, { values: other }]) => {
    if (one.id === undefined || other.id === undefined) return false;
    return one.id !== other.id && one.reverseId !== other.id && other.reverseId !== one.id;
  });
  if (named.length === 0) return;
  for (const [edge] of named) partners.delete(edge);
  const [later, earlier] = named[0];
  const others = named.length > 2 ? `, and likewise ${plural(named.length / 2 - 1, 'more pair')}` : '';
  source.warn(
    earlier.place,
    `${between(earlier.values)} and its opposite at ${placeName(later.place)} are read as parallel ${noun}s${others}. ` +
      `Pass --opposites merge if they are two directions of one, or --opposites keep to confirm.`,
  );
}

function routeOf({ route }: Values, back: boolean): unknown {
  return back && Array.isArray(route) ? route.toReversed() : route;
}

function absorb({ values, place }: Item, other: Values, direction: Direction, source: Source): void {
  for (const [key, combine] of Object.entries(COMBINE)) {
    const [mine, theirs] = [values[key], other[key]];
    if (typeof mine !== 'number' || typeof theirs !== 'number') continue;
    // A negative value must reach the validator.
    if (mine < 0 || theirs < 0) values[key] = Math.min(mine, theirs);
    else values[key] = direction === 'summed' && key === 'demand' ? mine + theirs : combine(mine, theirs);
  }
  if (values.id !== undefined && other.id !== undefined && other.id !== values.id) values.reverseId = other.id;
  if (values.riskGroups && other.riskGroups) values.riskGroups = [values.riskGroups, other.riskGroups].flat();
  if (typeof values.metric === 'number' && typeof other.metric === 'number' && values.metric !== other.metric) {
    const metrics = `the metrics ${values.metric} and ${other.metric}`;
    source.warn(
      place,
      `the two directions of ${between(values)} have ${metrics}. A link has one, so the first is kept.`,
    );
  }
  if (other.pinned) values.pinned = true;
  const back = routeOf(other, true);
  for (const key in other) {
    // One direction out of service takes the whole out.
    if (key !== 'route' && (values[key] === undefined || (values[key] !== other[key] && isOut(key, other[key]))))
      values[key] = other[key];
  }
  if (back === undefined) return;
  if (JSON.stringify((values.route ??= back)) === JSON.stringify(back)) return;
  // Either route alone would hide the cuts that take the link down through the other.
  const confirmed = source.options.opposites === 'merge';
  const outcome = confirmed
    ? 'The first is kept, so cuts that hit only the second go unseen.'
    : 'A link has one route, so it is left without. Run map, or pass --opposites merge to keep the first.';
  source.warn(place, `the two directions of ${between(values)} take different routes. ${outcome}`);
  if (!confirmed) delete values.route;
}

function setBackup({ values, place }: Item, backup: unknown, source: Source): void {
  if (backup) return void (values.backup = backup);
  delete values.backup;
  const outcome = 'so the link counts as unprotected. Give both the same, or list the link once.';
  source.warn(place, `the two directions of ${between(values)} do not have the same backup, ${outcome}`);
}

/** The one link keeps to the limits of both directions. */
function joinLimits({ values, place }: Item, other: Values, source: Source): void {
  const [reach, otherReach] = [values, other].map((link) => laterValue('link', link, 'maxLength'));
  if (otherReach !== undefined) values.maxLength = Math.min(reach ?? Infinity, otherReach);
  const [avoid = [], otherAvoid] = [values, other].map((link) => laterValue('link', link, 'avoid'));
  if (otherAvoid) values.avoid = [...new Set([...avoid, ...otherAvoid])];
  if (values.diverse === undefined || other.diverse === undefined || values.diverse === other.diverse) return;
  const names = `${quote(values.diverse)} and ${quote(other.diverse)}`;
  source.warn(
    place,
    `the two directions of ${between(values)} are diverse under ${names}. A link has one name, so the first is kept.`,
  );
}

function between({ source, target }: Values): string {
  return `${quote(source)} to ${quote(target)}`;
}

/** Some exporters write both directions, and call the graph undirected all the same. */
function warnIfMirrored(edges: Item[], noun: string, source: Source): void {
  const partners = new Map<Item, Item>();
  pairUp(parallelEdges(edges), partners, () => true);
  if (edges.length === 0 || partners.size < edges.length) return;
  const problem = `every ${noun} is listed both ways. The file says that it is undirected, so they are read as parallel ${noun}s.`;
  source.warn(
    undefined,
    `${problem} Pass --opposites merge if they are two directions, or --opposites keep to confirm.`,
  );
}

function warnOfMerge(edge: Item, partner: Item, pairs: number, noun: string, source: Source): void {
  const others = pairs > 1 ? `, and likewise ${plural(pairs - 1, 'more pair')}` : '';
  source.warn(
    edge.place,
    `${between(edge.values)} and its opposite at ${placeName(partner.place)} are read as one ${noun}${others}. ` +
      `Pass --opposites keep if they are parallel ${noun}s, or --opposites merge to confirm.`,
  );
}
