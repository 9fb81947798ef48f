import { sum } from '../../base/lists.js';
import { quote } from '../../base/text.js';
import type { Item } from '../contents.js';
import { fold } from '../names.js';
import type { Source } from '../source.js';
import { warnOfAll } from './features.js';
import { Drawing, endsOf } from './space.js';

export const ENDS = ['source', 'target'] as const;

interface End {
  line: Item;
  end: (typeof ENDS)[number];
  name: string;
}

/**
 * Turns the names at the ends of lines into ids of sites. They may be any property of the points: the one that fits the
 * most ends is taken, and among equals the one that puts the sites closest to the lines. A name that no point has
 * becomes a site, which is added to `sites` and returned.
 */
export function resolveEnds(sites: Item[], lines: Item[], source: Source): Item[] {
  const ends = lines.flatMap((line) =>
    ENDS.flatMap((end) => {
      const name = line.values[end];
      return typeof name === 'string' ? [{ line, end, name }] : [];
    }),
  );
  if (ends.length === 0) return [];
  const keys = new Set(['id', 'label', ...sites.flatMap(({ values }) => Object.keys(values))]);
  const readings = [...keys].map((key) => {
    const found = ends.map(finder(sites, key));
    const gaps = found.flatMap((site, at) => (site ? [gap(site, ends[at].line)] : []));
    return { found, fits: gaps.length, gap: sum(gaps) };
  });
  const best = readings.reduce((a, b) => (b.fits > a.fits || (b.fits === a.fits && b.gap < a.gap) ? b : a));
  const found = best.found.map((site, at) => site ?? readings[0].found[at] ?? readings[1].found[at]);

  // "source" also says where data came from, and "start" and "end" may be dates.
  const paired = lines.some(({ values }) => ENDS.every((end) => values[end] !== undefined));
  const drawn = ends.every(({ line }) => line.values.geometry instanceof Drawing);
  if (drawn && best.fits === 0 && (sites.length > 0 || !paired)) {
    if (paired) {
      const problem = `${quote(ends[0].name)} and the other names at the ends of lines fit no point`;
      source.warn(ends[0].line.place, `${problem}, so the lines are joined by where they end. Check the result.`);
    }
    for (const { line, end, name } of ends) Object.assign(line.values, { [end]: undefined, [`${end}Text`]: name });
    return [];
  }

  const added = new Map<string, Item>();
  ends.forEach(({ line, end, name }, at) => {
    const site = found[at] ?? added.get(fold(name)) ?? { place: line.place, values: { id: name } };
    if (!found[at]) added.set(fold(name), site);
    line.values[end] = site.values.id;
  });
  const unknown = [...added.values()];
  const problem = `no point is called ${quote(unknown.at(0)?.values.id)}, so that is read as a site of its own.`;
  if (sites.length > 0) warnOfAll(unknown, source, problem, 'Correct the name, or add the point.');
  for (const site of unknown) sites.push(site);
  return unknown;
}

/** Finds a site by one property: exactly, or else loosely. Of several it is the one that the line reaches. */
function finder(sites: readonly Item[], key: string): (end: End) => Item | undefined {
  const [exact, loose] = [new Map<string, Item[]>(), new Map<string, Item[]>()];
  const add = (index: Map<string, Item[]>, name: string, site: Item): unknown =>
    index.get(name)?.push(site) ?? index.set(name, [site]);
  for (const site of sites) {
    const value = site.values[key];
    if (typeof value !== 'string' && typeof value !== 'number') continue;
    add(exact, String(value), site);
    add(loose, fold(String(value)), site);
  }
  return ({ line, end, name }) => {
    const found = exact.get(name) ?? loose.get(fold(name)) ?? [];
    if (found.length < 2) return found.at(0);
    if (!(line.values.geometry instanceof Drawing) || (key !== 'id' && key !== 'label')) return undefined;
    const nearest = found.toSorted((a, b) => gap(a, line) - gap(b, line));
    return nearest[Number(end === 'target' && line.values.source === name)];
  };
}

/** In km, from a site to the nearest end of a line. 0 if that cannot be told. */
function gap({ values: site }: Item, { values: { geometry } }: Item): number {
  const spot = geometry instanceof Drawing && geometry.space.positionOf(site);
  if (!spot) return 0;
  return geometry.parts
    .flatMap(endsOf)
    .reduce((least, end) => Math.min(least, geometry.space.distance(spot, end)), Infinity);
}
