import { ascending } from '../base/lists.js';
import type { Site } from '../network/document.js';
import { hasPosition } from '../network/geography.js';

export interface Point {
  x: number;
  y: number;
}

/** The sites' own coordinates on a plane where `y` grows downward. */
export interface Projection {
  points: (Point | undefined)[];
  /** For a map of the earth: the same projection, magnified. */
  globe?: (scale: number) => Globe;
}

/** A map of the earth whose left edge is at 0. */
export interface Globe {
  /** Its width. */
  turn: number;
  /** The height of one degree. */
  degree: number;
  /** Projects a line of `[lon, lat]` without a jump, so that it may run past an edge. */
  trace: (line: readonly (readonly number[])[]) => Point[];
}

/** Uses longitude and latitude or else x and y, whichever more sites have. Sites that all lie on one spot have none. */
export function project(sites: readonly Site[]): Projection {
  const plane = sites.map(({ x, y }) => (x === undefined || y === undefined ? undefined : { x, y: -y }));
  const onEarth = sites.filter(hasPosition).length >= Math.max(1, plane.filter(Boolean).length);
  const projection = onEarth ? equirectangular(sites) : { points: plane };
  const spots = new Set(projection.points.flatMap((point) => (point ? [`${point.x},${point.y}`] : [])));
  return spots.size > 1 ? projection : { points: sites.map(() => undefined) };
}

function equirectangular(sites: readonly Site[]): Projection {
  const placed = sites.filter(hasPosition);
  const latitudes = placed.map(({ lat }) => lat).sort(ascending);
  const middle = (latitudes[0] + latitudes[latitudes.length - 1]) / 2;
  const squeeze = Math.max(0.2, Math.cos((middle * Math.PI) / 180));
  const seam = seamOf(placed.map(({ lon }) => eastOf(-180, lon) - 180).sort(ascending));
  return {
    points: sites.map((site) =>
      hasPosition(site) ? { x: eastOf(seam, site.lon) * squeeze, y: -site.lat } : undefined,
    ),
    globe: (scale) => ({
      turn: 360 * squeeze * scale,
      degree: scale,
      trace(line) {
        let east = eastOf(seam, line[0][0]);
        return line.map(([lon, lat]) => {
          east += eastOf(seam + east - 180, lon) - 180;
          return { x: east * squeeze * scale, y: -lat * scale };
        });
      },
    }),
  };
}

function eastOf(meridian: number, lon: number): number {
  return (((lon - meridian) % 360) + 360) % 360;
}

/** The middle of the widest gap between sites. The gap at the antimeridian counts double, as readers expect it. */
function seamOf(longitudes: readonly number[]): number {
  const outer = longitudes[0] + 360 - longitudes[longitudes.length - 1];
  let best = { worth: 2 * outer, middle: longitudes[0] - outer / 2 };
  for (let at = 1; at < longitudes.length; at++) {
    const gap = longitudes[at] - longitudes[at - 1];
    if (gap > best.worth) best = { worth: gap, middle: longitudes[at] - gap / 2 };
  }
  return best.middle;
}
