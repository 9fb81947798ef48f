// Coasts and borders from Natural Earth (public domain), by way of the package world-atlas.
import type * as Topojson from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';
import { lazyRequire } from '../base/lazy.js';
import type { Backdrop, Box } from './data.js';
import type { Globe, Point } from './projection.js';
import { simplify, toSteps } from './simplify.js';

type Atlas = Topology<Record<'countries' | 'land', GeometryCollection>>;

const topojson = lazyRequire<typeof Topojson>('topojson-client');
const coarseAtlas = lazyRequire<Atlas>('world-atlas/countries-50m.json');
const fineAtlas = lazyRequire<Atlas>('world-atlas/countries-10m.json');

/** In degrees across the network. The finest coasts are off by a km or so, which would put a town's sites at sea. */
const SPAN = { least: 0.2, fine: 5 };
/** How far the backdrop reaches past the network, in its spans: as far as the reader can zoom out. */
const MARGIN = 2;
/** A share of the span: under half a pixel when all is shown. */
const TOLERANCE = 1 / 2000;
const MOST_POINTS = 12_000;

/** The land and the borders around these points, which are in the layout's units like the globe. */
export function backdropOf(points: readonly Point[], globe: Globe): Backdrop | undefined {
  const [left, top, right, bottom] = boxAround(points);
  const span = Math.max(right - left, bottom - top);
  if (span < SPAN.least * globe.degree) return undefined;
  const [margin, pole] = [MARGIN * span, 90 * globe.degree];
  const box: Box = [
    Math.max(0, left - margin),
    Math.max(-pole, top - margin),
    Math.min(globe.turn, right + margin),
    Math.min(pole, bottom + margin),
  ];

  const atlas = span < SPAN.fine * globe.degree ? fineAtlas() : coarseAtlas();
  const { feature, mesh } = topojson();
  const rings = feature(atlas, atlas.objects.land).features.flatMap(({ geometry }) =>
    geometry.type === 'MultiPolygon' ? geometry.coordinates.flat() : [],
  );
  const borders = mesh(atlas, atlas.objects.countries, (one, other) => one !== other).coordinates;
  // Cut a little outside the box, so that the cut is not drawn as a coast.
  const outer = box.map((side, at) => side + (at < 2 ? -span : span) / 100) as Box;
  const inView = (line: Point[]): Point[][] =>
    [-globe.turn, 0, globe.turn].flatMap((shift) => {
      const [west, north, east, south] = boxAround(line);
      const hidden = east + shift < outer[0] || west + shift > outer[2] || south < outer[1] || north > outer[3];
      const tiny = Math.max(east - west, south - north) < 4 * TOLERANCE * span;
      return hidden || tiny ? [] : [line.map(({ x, y }) => clamp({ x: x + shift, y }, outer, span))];
    });
  const land = rings.flatMap((ring) => inView(closed(globe.trace(ring), pole)));
  const lines = simplify(
    [...land, ...borders.flatMap((border) => inView(globe.trace(border)))],
    TOLERANCE * span,
    MOST_POINTS,
  );
  return {
    box,
    land: lines
      .slice(0, land.length)
      .filter((ring) => ring.length > 3)
      .map(toSteps),
    borders: lines.slice(land.length).map(toSteps),
  };
}

export function boxAround(points: readonly Point[]): Box {
  const box: Box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y } of points) {
    box[0] = Math.min(box[0], x);
    box[1] = Math.min(box[1], y);
    box[2] = Math.max(box[2], x);
    box[3] = Math.max(box[3], y);
  }
  return box;
}

/** Antarctica's coast goes once round the earth, and closes only over the pole. */
function closed(ring: Point[], pole: number): Point[] {
  const [first, last] = [ring[0], ring[ring.length - 1]];
  return Math.abs(first.x - last.x) < pole ? ring : [...ring, { x: last.x, y: pole }, { x: first.x, y: pole }, first];
}

/** Flattens what lies well outside the box against its sides, where simplifying removes it. */
function clamp({ x, y }: Point, [left, top, right, bottom]: Box, slack: number): Point {
  return {
    x: Math.max(left - slack / 4, Math.min(right + slack / 4, x)),
    y: Math.max(top - slack / 4, Math.min(bottom + slack / 4, y)),
  };
}
