import { plural, quote } from '../base/text.js';
import { inDegrees, type Position } from '../network/geography.js';
import { estimateNotice, fiberLengths } from '../network/lengths.js';
import type { Item, Values } from './contents.js';
import { toNumber } from './numbers.js';
import type { Source } from './source.js';

function isPlaced(values: Values): values is Values & Position {
  return typeof values.lon === 'number' && typeof values.lat === 'number';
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

/** Writes out the lengths that courses and coordinates give, and warns of those that are estimated or count as 1. */
export function fillLengths(sites: Item[], fibers: Item[], source: Source): void {
  if (fibers.every(({ values }) => values.length !== undefined)) return;
  const index = new Map(sites.map(({ values }, at) => [values.id, at]));
  const ends = (end: string): Int32Array => Int32Array.from(fibers, ({ values }) => index.get(values[end]) ?? 0);
  const plant = { nodes: sites.length, from: ends('source'), to: ends('target') };
  const [siteValues, fiberValues] = [sites, fibers].map((items) => items.map(({ values }) => values));
  const { lengths, estimated, unknown } = fiberLengths(siteValues, fiberValues, plant);
  const left = new Set(unknown);
  fiberValues.forEach((values, at) => left.has(at) || (values.length ??= lengths[at]));
  for (const at of estimated) fiberValues[at].lengthEstimated = true;
  if (estimated.length > 0) {
    const { site, message } = estimateNotice(siteValues, plant, estimated);
    source.warn(sites[site].place, message);
  } else if (unknown.length > 0 && (unknown.length < fibers.length || siteValues.some(isPlaced))) {
    const problem = `this fiber has no length, and its ends are not both placed; length 1 is assumed for ${plural(unknown.length, 'fiber')}`;
    source.warn(fibers[unknown[0]].place, `${problem}. Give every length.`);
  }
}
