// Coasts and borders from Natural Earth (public domain), by way of the package world-atlas.
import type * as Topojson from 'topojson-client';
import { lazyRequire } from '../base/lazy.js';

type Topology = Parameters<typeof Topojson.mesh>[0];
type Countries = Extract<NonNullable<Parameters<typeof Topojson.mesh>[1]>, { type: 'GeometryCollection' }>;
type Scale = '10m' | '50m';

/** A line of `[lon, lat]`, and its extent. Across the antimeridian, `west` or `east` lies beyond 180 degrees. */
export interface Outline {
  line: number[][];
  west: number;
  east: number;
  south: number;
  north: number;
}

interface Outlines {
  land: Outline[];
  borders: Outline[];
}

const topojson = lazyRequire<typeof Topojson>('topojson-client');
const decoded: Partial<Record<Scale, Outlines>> = {};

/** At a scale of 1 to 10 million, or 1 to 50 million. */
export function outlines(scale: Scale): Outlines {
  return (decoded[scale] ??= decode(lazyRequire<Topology>(`world-atlas/countries-${scale}.json`)()));
}

function decode(atlas: Topology): Outlines {
  const { feature, mesh } = topojson();
  const { land, countries } = atlas.objects as Record<string, Countries>;
  const rings = feature(atlas, land).features.flatMap(({ geometry }) =>
    geometry.type === 'MultiPolygon' ? geometry.coordinates.flat() : [],
  );
  const borders = mesh(atlas, countries, (one, other) => one !== other).coordinates;
  return { land: rings.map(outlineOf), borders: borders.map(outlineOf) };
}

function outlineOf(line: number[][]): Outline {
  const outline = { line, west: Infinity, east: -Infinity, south: Infinity, north: -Infinity };
  let lon = line[0][0];
  for (const point of line) {
    lon = point[0] + 360 * Math.round((lon - point[0]) / 360);
    outline.west = Math.min(outline.west, lon);
    outline.east = Math.max(outline.east, lon);
    outline.south = Math.min(outline.south, point[1]);
    outline.north = Math.max(outline.north, point[1]);
  }
  return outline;
}
