import { plural, quote } from '../base/text.js';
import { greatCircle, type Position } from '../network/geography.js';
import type { Item, Values } from './contents.js';
import { toNumber } from './numbers.js';
import type { Source } from './source.js';

function isPlaced(values: Values): values is Values & Position {
  return typeof values.lon === 'number' && typeof values.lat === 'number';
}

function inDegrees(lon: number, lat: number): boolean {
  return lon >= -180 && lon <= 360 && Math.abs(lat) <= 90;
}

/** Turns each `pos`, a pair that does not say what it measures, into degrees or else into plane coordinates. */
export function placeSites(sites: Item[], source: Source): void {
  const pairs = sites.flatMap(({ values }) => {
    const [x, y] = Array.isArray(values.pos) ? values.pos.map(toNumber) : [];
    return Number.isFinite(x) && Number.isFinite(y) ? [{ values, x, y }] : [];
  });
  // Whole numbers are a grid, and the unit square is a drawing's layout.
  const degrees =
    pairs.every(({ x, y }) => x <= 180 && inDegrees(x, y)) &&
    pairs.some(({ x, y }) => !Number.isInteger(x) || !Number.isInteger(y)) &&
    pairs.some(({ x, y }) => Math.abs(x) > 1 || Math.abs(y) > 1);
  for (const { values, x, y } of pairs) {
    delete values.pos;
    values[degrees ? 'lon' : 'x'] ??= x;
    values[degrees ? 'lat' : 'y'] ??= y;
  }

  const outside = sites.find(({ values }) => isPlaced(values) && !inDegrees(values.lon, values.lat));
  if (!outside) return;
  const { id, lon, lat } = outside.values;
  const problem = `site ${quote(id)} is at ${quote(lon)}, ${quote(lat)}, which is not in degrees`;
  source.warn(outside.place, `${problem}, so all coordinates are taken as x and y. Correct it if they are degrees.`);
  for (const { values } of sites) {
    if (!isPlaced(values)) continue;
    Object.assign(values, { x: values.lon, y: values.lat });
    for (const key of ['lon', 'lat']) Reflect.deleteProperty(values, key);
  }
}

/** Writes out the great-circle length of fibers that have none, or warns where some would count as 1 unexpectedly. */
export function fillLengths(sites: Item[], fibers: Item[], source: Source): void {
  const unmeasured = fibers.filter(({ values }) => values.length === undefined);
  if (unmeasured.length === 0) return;
  const unplaced = sites.filter(({ values }) => !isPlaced(values));
  if (unplaced.length === 0) {
    const positions = new Map(sites.map(({ values }) => [values.id, values as Values & Position]));
    for (const { values } of unmeasured) {
      const [from, to] = [positions.get(values.source), positions.get(values.target)];
      if (from && to) values.length = greatCircle(from, to);
    }
    return;
  }
  const effect = `length 1 is assumed for ${plural(unmeasured.length, 'fiber')}`;
  if (unplaced.length < sites.length) {
    const [{ place, values }] = unplaced;
    const others = unplaced.length > 1 ? `, like ${plural(unplaced.length - 1, 'other')}` : '';
    source.warn(
      place,
      `site ${quote(values.id)} has no coordinates${others}, so ${effect}. Add them, or give lengths.`,
    );
  } else if (unmeasured.length < fibers.length) {
    source.warn(unmeasured[0].place, `this fiber has no length, while others have; ${effect}. Give every length.`);
  }
}
