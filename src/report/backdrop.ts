import type { Backdrop, Box } from './data.js';
import { outlines, type Outline } from './natural-earth.js';
import type { Globe, Point } from './projection.js';
import { simplify, toSteps } from './simplify.js';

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

  const atlas = outlines(span < SPAN.fine * globe.degree ? '10m' : '50m');
  const inView = ({ line, west, east, south, north }: Outline): Point[][] => {
    const [corner] = globe.trace([[west, north]]);
    const [width, height] = [((east - west) * globe.turn) / 360, (north - south) * globe.degree];
    if (corner.y > box[3] || corner.y + height < box[1] || Math.max(width, height) < 4 * TOLERANCE * span) return [];
    const starts = [corner.x - globe.turn, corner.x].filter((x) => x < box[2] && x + width > box[0]);
    return starts.map((start) => {
      const traced = globe.trace(line);
      const shift = start - boxAround(traced)[0];
      return traced.map(({ x, y }) => clamp(x + shift, y, box, span / 4));
    });
  };
  const land = atlas.land.flatMap(inView).map((ring) => closed(ring, pole));
  const lines = simplify([...land, ...atlas.borders.flatMap(inView)], TOLERANCE * span, MOST_POINTS);
  return {
    box,
    land: lines
      .slice(0, land.length)
      .filter((ring) => ring.length > 3)
      .map(toSteps),
    borders: lines.slice(land.length).map(toSteps),
  };
}

function boxAround(points: readonly Point[]): Box {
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
  return Math.abs(first.x - last.x) < 1e-6 * pole
    ? ring
    : [...ring, { x: last.x, y: pole }, { x: first.x, y: pole }, first];
}

/** Flattens what lies well outside the box, so that simplifying removes it. */
function clamp(x: number, y: number, [left, top, right, bottom]: Box, slack: number): Point {
  return {
    x: Math.max(left - slack, Math.min(right + slack, x)),
    y: Math.max(top - slack, Math.min(bottom + slack, y)),
  };
}
