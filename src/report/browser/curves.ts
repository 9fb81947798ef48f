import type { Layout, PageEdge, Steps } from '../data.js';

export type Point = readonly [x: number, y: number];

/** A quadratic curve in the layout's units: its start, its control point and its end. */
type Bow = readonly [Point, Point, Point];

export interface Polyline {
  points: readonly Point[];
  /** The top left and bottom right of the box around it. */
  corners: readonly [Point, Point];
}

export type Curve = Bow | Polyline;

const FIBER_FAN = 0.24;
const LINK_BOW = 0.2;
const LINK_FAN = 0.14;

/** Along its course if it has one. Else straight, unless parallel fibers have to fan out. */
export function fiberCurves(layout: Layout, fibers: readonly PageEdge[]): Curve[][] {
  const plain = curvesOf(layout, fibers, (rank, count) => (rank - (count - 1) / 2) * Math.min(FIBER_FAN, 1 / count));
  const { left = -Infinity, right = Infinity } = layout.seam ?? {};
  return plain.map((curves, fiber) => {
    const steps = layout.courses?.[fiber];
    if (!steps) return curves;
    const course = polyline(pointsOf(steps));
    const [[west], [east]] = course.corners;
    const shifts = [...(west < left ? [right - left] : []), ...(east > right ? [left - right] : [])];
    return [course, ...shifts.map((shift) => polyline(course.points.map(([x, y]) => [x + shift, y])))];
  });
}

/** Always bowed, so that a link never hides the fiber under it. */
export function linkCurves(layout: Layout, links: readonly PageEdge[]): Curve[][] {
  return curvesOf(layout, links, (rank, count) => LINK_BOW + rank * Math.min(LINK_FAN, 0.6 / count));
}

/** An edge that crosses the seam has two curves: one leaves the map on the right, and one enters it on the left. */
function curvesOf(
  layout: Layout,
  edges: readonly PageEdge[],
  bend: (rank: number, count: number) => number,
): Curve[][] {
  const { x, y, seam } = layout;
  const turn = seam ? seam.right - seam.left : Infinity;
  const counts = new Map<string, number>();
  const ranked = edges.map(({ from, to }) => {
    const ends = [from, to].sort((a, b) => x[a] - x[b] || a - b);
    const rank = counts.get(ends.join()) ?? 0;
    counts.set(ends.join(), rank + 1);
    return { ends, rank };
  });
  return ranked.map(({ ends, rank }) => {
    const [west, east] = ends;
    const bow = bend(rank, counts.get(ends.join()) ?? 1);
    if (x[east] - x[west] <= turn / 2) return [bowed([x[west], y[west]], [x[east], y[east]], bow)];
    return [0, turn].map((shift) => bowed([x[east] - shift, y[east]], [x[west] + turn - shift, y[west]], bow));
  });
}

function bowed(start: Point, end: Point, bow: number): Curve {
  const [dx, dy] = [end[0] - start[0], end[1] - start[1]];
  return [start, [start[0] + dx / 2 + bow * dy, start[1] + dy / 2 - bow * dx], end];
}

export function pointsOf(steps: Steps): Point[] {
  let [x, y] = [0, 0];
  return Array.from({ length: steps.length / 2 }, (_, at) => [
    (x += steps[2 * at]) / 100,
    (y += steps[2 * at + 1]) / 100,
  ]);
}

export function polyline(points: readonly Point[]): Polyline {
  const corner = (pick: (a: number, b: number) => number): Point =>
    points.reduce((a, b) => [pick(a[0], b[0]), pick(a[1], b[1])]);
  return { points, corners: [corner(Math.min), corner(Math.max)] };
}

function pointOn([start, control, end]: Bow, share: number): Point {
  const [a, b, c] = [(1 - share) ** 2, 2 * share * (1 - share), share ** 2];
  return [a * start[0] + b * control[0] + c * end[0], a * start[1] + b * control[1] + c * end[1]];
}

function halfway(curve: Curve): Point {
  if (!('points' in curve)) return pointOn(curve, 0.5);
  const { points } = curve;
  const lengths = points.slice(1).map(([x, y], at) => Math.hypot(x - points[at][0], y - points[at][1]));
  let [at, left] = [0, lengths.reduce((a, b) => a + b) / 2];
  while (left > lengths[at]) left -= lengths[at++];
  const [[ax, ay], [bx, by], share] = [points[at], points[at + 1], left / (lengths[at] || 1)];
  return [ax + share * (bx - ax), ay + share * (by - ay)];
}

/** The middle of an edge, on whichever side of the seam that is. */
export function middleOf(curves: readonly Curve[], { seam }: Layout): Point {
  const middles = curves.map(halfway);
  return middles.find(([x]) => !seam || (x >= seam.left && x <= seam.right)) ?? middles[0];
}

/** Opposite corners of the box around a course, which may reach far from its ends. None for any other edge. */
export function cornersOf(curves: readonly Curve[]): readonly Point[] {
  return curves.length === 1 && 'points' in curves[0] ? curves[0].corners : [];
}

/** Whether the box around a curve meets the box with these corners. */
export function meets(curve: Curve, [left, top]: Point, [right, bottom]: Point): boolean {
  const [a, b, c = a] = 'points' in curve ? curve.corners : curve;
  if (Math.max(a[0], b[0], c[0]) < left || Math.min(a[0], b[0], c[0]) > right) return false;
  return Math.max(a[1], b[1], c[1]) >= top && Math.min(a[1], b[1], c[1]) <= bottom;
}

/** The edge nearest to a point, if any is within reach. */
export function nearestEdge(edges: readonly Curve[][], [x, y]: Point, reach: number): number | undefined {
  const STEPS = 16;
  let nearest: number | undefined;
  edges.forEach((curves, edge) => {
    for (const curve of curves) {
      if (!meets(curve, [x - reach, y - reach], [x + reach, y + reach])) continue;
      const points =
        'points' in curve ? curve.points : Array.from({ length: STEPS + 1 }, (_, step) => pointOn(curve, step / STEPS));
      for (let at = 1; at < points.length; at++) {
        const distance = distanceToSegment([x, y], points[at - 1], points[at]);
        if (distance < reach) [nearest, reach] = [edge, distance];
      }
    }
  });
  return nearest;
}

function distanceToSegment([x, y]: Point, [ax, ay]: Point, [bx, by]: Point): number {
  const [dx, dy] = [bx - ax, by - ay];
  const share = Math.max(0, Math.min(1, ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1)));
  return Math.hypot(x - ax - share * dx, y - ay - share * dy);
}
