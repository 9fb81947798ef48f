// Where one fiber runs beside others. Each arc gets a plane of its own, in which it lies on the x axis. The points
// within reach of another arc form a convex shape there, which the axis meets in one interval.
import { EARTH_RADIUS_KM } from '../geography.js';
import type { Arcs } from './arcs.js';

/** Two arcs run parallel if their headings differ by less than 5 degrees. This is the sine of that. */
const PARALLEL = Math.sin((5 * Math.PI) / 180);
/** Traces wobble, so only this share of a stretch needs to run parallel. */
const LEAST_PARALLEL_SHARE = 0.25;
/** In km. Rounding must not break a stretch where two arcs meet. */
const SEAM = 1e-6;

/** A part of one fiber's course, in km from its start, that is near the fiber `other` all along. */
export interface Stretch {
  other: number;
  start: number;
  end: number;
  /** For how many km of it the two run parallel. */
  parallel: number;
}

/** The stretches of at least `least` km that stay within `reach` km of another fiber, crossings and meetings aside. */
export function stretchesBeside(arcs: Arcs, fiber: number, reach: number, least: number): Stretch[] {
  const found: Stretch[] = [];
  const open = new Map<number, Stretch>();
  const close = (stretch: Stretch): void => {
    const length = stretch.end - stretch.start;
    // Straight lines that are not parallel part within this distance.
    const longestCrossing = (2 * reach) / PARALLEL;
    if (length >= least && (length > longestCrossing || stretch.parallel >= LEAST_PARALLEL_SHARE * length)) {
      found.push(stretch);
    }
  };
  arcs.eachNear(fiber, reach, (arc, others) => {
    for (const piece of piecesBeside(arcs, arc, others, reach)) {
      const stretch = open.get(piece.other);
      if (stretch && piece.start <= stretch.end + SEAM) {
        stretch.end = Math.max(stretch.end, piece.end);
        stretch.parallel += piece.parallel;
        continue;
      }
      if (stretch) close(stretch);
      open.set(piece.other, piece);
    }
  });
  open.forEach(close);
  return found;
}

/** The part of an arc that is near each arc of another fiber, in the order of their starts. */
function piecesBeside(arcs: Arcs, arc: number, others: readonly number[], reach: number): Stretch[] {
  const { xyz, along } = arcs;
  const [[ax, ay, az], [bx, by, bz]] = [arcs.vector(arc), arcs.vector(arc + 1)];
  const length = along[arc + 1] - along[arc];
  // The plane's axes, scaled so that a product with a point of the unit sphere is in km.
  const scale = EARTH_RADIUS_KM ** 2 / length;
  const [ux, uy, uz] = [(bx - ax) * scale, (by - ay) * scale, (bz - az) * scale];
  const [nx, ny, nz] = [ay * uz - az * uy, az * ux - ax * uz, ax * uy - ay * ux];
  const pieces: Stretch[] = [];
  for (const other of others) {
    const at = 3 * other;
    const px = xyz[at] - ax;
    const py = xyz[at + 1] - ay;
    const pz = xyz[at + 2] - az;
    const qx = xyz[at + 3] - ax;
    const qy = xyz[at + 4] - ay;
    const qz = xyz[at + 5] - az;
    const y0 = px * nx + py * ny + pz * nz;
    const y1 = qx * nx + qy * ny + qz * nz;
    const farSide = px * px + py * py + pz * pz > 1e-4;
    if (farSide || Math.min(y0, y1) > reach || Math.max(y0, y1) < -reach) continue;
    const piece = withinReach(px * ux + py * uy + pz * uz, y0, qx * ux + qy * uy + qz * uz, y1, reach, length);
    if (!piece) continue;
    piece.other = arcs.fiber[other];
    piece.start += along[arc];
    piece.end += along[arc];
    pieces.push(piece);
  }
  return pieces.sort((a, b) => a.start - b.start);
}

/** The part of the x axis, from 0 to `length`, that is within reach of a segment: of its side, or of one of its ends. */
function withinReach(
  x0: number,
  y0: number,
  x1: number,
  y1: number,
  reach: number,
  length: number,
): Stretch | undefined {
  const size = Math.sqrt((x1 - x0) ** 2 + (y1 - y0) ** 2);
  const cos = (x1 - x0) / size;
  const sin = (y1 - y0) / size;
  // At x0 + t, the distance along the segment is t cos - y0 sin, and that across it is t sin + y0 cos.
  const t0 = (y0 * sin) / cos;
  const t1 = (y0 * sin + size) / cos;
  const t2 = (-reach - y0 * cos) / sin;
  const t3 = (reach - y0 * cos) / sin;
  let start = x0 + Math.max(Math.min(t0, t1), Math.min(t2, t3));
  let end = x0 + Math.min(Math.max(t0, t1), Math.max(t2, t3));
  if (!(start <= end)) [start, end] = [Infinity, -Infinity];
  const parallel = Math.abs(sin) < PARALLEL ? Math.max(0, Math.min(end, length) - Math.max(start, 0)) : 0;
  for (let tip = 0; tip < 2; tip++) {
    const half = Math.sqrt(reach ** 2 - (tip ? y1 : y0) ** 2);
    if (Number.isNaN(half)) continue;
    start = Math.min(start, (tip ? x1 : x0) - half);
    end = Math.max(end, (tip ? x1 : x0) + half);
  }
  if (start >= length || end <= 0) return undefined;
  return { other: -1, start: Math.max(start, 0), end: Math.min(end, length), parallel };
}
