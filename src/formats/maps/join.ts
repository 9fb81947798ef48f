import { formatNumber, listOf, plural, quote } from '../../base/text.js';
import type { Course, LonLat } from '../../network/geography.js';
import type { Item, SiteList } from '../contents.js';
import { joinSites, listedSites } from '../sites.js';
import type { Source } from '../source.js';
import { chain, chainAll, TOUCHING } from './chain.js';
import { placeAtEnds } from './courses.js';
import { warnOfAll } from './features.js';
import { ENDS, resolveEnds } from './named-ends.js';
import { Drawing, EARTH, endsOf, pointFinder, type Space } from './space.js';
import { stopAtSites } from './stops.js';

/** In meters. */
const DEFAULT_JOIN_WITHIN = 500;

type Nearest = (spot: LonLat, km: number) => { id: unknown; km: number } | undefined;

/**
 * Makes fibers of a map's lines, each with two ends and a course in one part. An end without a name joins the nearest
 * site. Nothing but an end ever joins, so lines that cross stay apart.
 */
export function joinLines(sites: Item[], lines: Item[], source: Source, list?: SiteList): Item[] {
  if (list && sites.length > 0) joinSites(sites, list, true);
  else if (list) for (const site of listedSites(list)) sites.push(site);
  const space = lines.map(drawingOf).find(Boolean)?.space ?? EARTH;
  const reach = (source.options.joinWithin ?? DEFAULT_JOIN_WITHIN) / 1000;
  resolveEnds(sites, lines, source);
  if (lines.length > 0 && sites.length === 0) {
    throw source.error(
      undefined,
      'it has lines, but no points for them to join. Give the sites with --sites, or give each line a "from" and a "to".',
    );
  }
  const broken = lines.filter((line) => {
    const drawing = drawingOf(line);
    if (!drawing || ENDS.every((end) => line.values[end] === undefined)) return false;
    const { course, gap } = chainAll(drawing.parts, space);
    line.values.geometry = new Drawing([course], space);
    return gap > 2 * reach;
  });
  warnOfAll(
    broken,
    source,
    'the parts of this line do not meet, and are read as one fiber across the gaps.',
    'Check its course.',
  );
  placeAtEnds(sites, lines.filter(isJoined));
  if (lines.every(isJoined)) return markCopies(lines, source);

  const nearest = siteFinder(sites, space);
  const gaps: { line: Item; km: number }[] = [];
  const chained = lines.flatMap((line) => (isJoined(line) ? [line] : piecesOf(line, nearest, reach)));
  const pieces = stopAtSites(chained, sites, space, reach, source);
  for (const line of pieces) {
    const [course] = drawingOf(line)?.parts ?? [];
    if (!course || isJoined(line)) continue;
    const spots = endsOf(course);
    if (runsBackward(line, spots, sites, space)) spots.reverse();
    ENDS.forEach((end, at) => {
      const site = line.values[end] === undefined && nearest(spots[at], reach);
      if (!site) return;
      line.values[end] = site.id;
      if (site.km > TOUCHING) gaps.push({ line, km: site.km });
    });
  }
  const within = `within ${meters(reach)}`;
  const loose = pieces.filter((line) => drawingOf(line) && !isJoined(line));
  if (loose.length > 0) reportLoose(loose, pieces.length, nearest, within, source);
  const bridged = gaps.filter(({ line }) => isJoined(line));
  if (bridged.length > 0) {
    const { line, km } = bridged.reduce((a, b) => (b.km > a.km ? b : a));
    const others = bridged.length > 1 ? `, the widest of ${plural(bridged.length, 'such gap')}` : '';
    const problem = `this line ends ${meters(km)} from a site${others}. Each end joins the nearest site ${within}.`;
    source.warn(line.place, `${problem} Change that with --join-within, or name the ends.`);
  }
  return markCopies(
    pieces.filter((line) => !drawingOf(line) || isJoined(line)),
    source,
  );
}

function drawingOf({ values: { geometry } }: Item): Drawing | undefined {
  return geometry instanceof Drawing ? geometry : undefined;
}

function isJoined({ values }: Item): boolean {
  return values.source !== undefined && values.target !== undefined;
}

function meters(km: number): string {
  return `${formatNumber(Math.round(1000 * km))} m`;
}

function siteFinder(sites: readonly Item[], space: Space): Nearest {
  const placed = sites.flatMap(({ values }) => {
    const spot = space.positionOf(values);
    return spot ? [{ id: values.id, spot }] : [];
  });
  const find = pointFinder(
    placed.map(({ spot }) => spot),
    space,
  );
  return (spot, km) => {
    const found = find(spot, km).at(0);
    return found && { id: placed[found.at].id, km: found.km };
  };
}

/** A line in several parts is one fiber where they meet in the open, and several where they meet at sites. */
function piecesOf(line: Item, nearest: Nearest, reach: number): Item[] {
  const drawing = drawingOf(line);
  if (!drawing || drawing.parts.length === 1) return [line];
  const { parts, space } = drawing;
  const touching = chain(parts, space, TOUCHING, (end) => !nearest(end, Math.min(reach, 5 * TOUCHING)));
  const courses = chain(touching, space, reach, (end) => !nearest(end, reach));
  return courses.map((course, at) => {
    const item: Item = { place: line.place, values: { ...line.values, geometry: new Drawing([course], space) } };
    if (courses.length === 1) return item;
    if (typeof item.values.id === 'string') item.values.id += ` (${at + 1})`;
    // It is the length of all parts together.
    delete item.values.length;
    return item;
  });
}

/** For a line that names only one end. */
function runsBackward({ values }: Item, [first, last]: LonLat[], sites: readonly Item[], space: Space): boolean {
  const id = values.source ?? values.target;
  const site = id === undefined ? undefined : sites.find((other) => other.values.id === id);
  const spot = site && space.positionOf(site.values);
  return !!spot && space.distance(spot, last) < space.distance(spot, first) === (values.source !== undefined);
}

function reportLoose(loose: Item[], all: number, nearest: Nearest, within: string, source: Source): void {
  const [first] = loose;
  const gaps = endsOf(drawingOf(first)?.parts[0] ?? []).map((end) => nearest(end, Infinity)?.km ?? 0);
  const hint = Math.max(...gaps) > 0 ? ` This one ends ${meters(Math.max(...gaps))} from the nearest.` : '';
  const names = loose.flatMap(({ values }) => [values.name ?? values.id ?? []].flat().map(quote));
  const lines = plural(loose.length, 'line') + (names.length > 0 ? ` (${listOf(names)})` : '');
  const cure = `${hint} Add the site, name the ends, or raise --join-within.`;
  if (loose.length === all) throw source.error(first.place, `no line joins two sites ${within} of its ends.${cure}`);
  source.warn(first.place, `left out, for want of a site ${within} of each end: ${lines}.${cure}`);
}

/** A line drawn twice would pass for a spare fiber. Drawn back the other way, it is taken for the other direction. */
function markCopies(lines: Item[], source: Source): Item[] {
  const seen = new Map<string, Item[]>();
  const courseOf = (line: Item): Course => drawingOf(line)?.parts[0] ?? [];
  const copies = lines.filter((line) => {
    const { values } = line;
    const course = courseOf(line);
    if (course.length === 0 || values.directed !== undefined) return false;
    const key = JSON.stringify([[values.source, values.target].sort(), course.length]);
    const earlier = seen.get(key) ?? [];
    const ways = new Set([course.join(), course.toReversed().join()]);
    const twin = earlier.find((other) => ways.has(courseOf(other).join()));
    if (!twin) seen.set(key, [...earlier, line]);
    else if (twin.values.source !== values.source) values.directed = twin.values.directed = true;
    return twin !== undefined && values.directed === undefined;
  });
  const cure = 'Remove it if it is a copy, or add --shared-within to convert, so that the two fail together.';
  warnOfAll(copies, source, 'this line repeats the course of an earlier one, and is read as a parallel fiber.', cure);
  return lines;
}
