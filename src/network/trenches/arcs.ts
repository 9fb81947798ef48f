import { CrosslayerError } from '../../base/errors.js';
import { formatNumber } from '../../base/text.js';
import { EARTH_RADIUS_KM, flattener, toLonLat, toVector } from '../geography.js';
import type { Course, LonLat, Vector } from '../geography.js';
import { boxIndex } from '../spatial-index.js';

/** In km. Around an arc this short, the earth is flat to a few centimeters. */
const LONGEST_ARC = 10;
/** In km: how far such an arc can bulge from its chord. */
const BULGE = LONGEST_ARC ** 2 / (8 * EARTH_RADIUS_KM);
const MOST_POINTS = 10_000_000;

/** All courses, cut into short great-circle arcs. Arc `i` runs from point `i` to point `i + 1` of the same fiber. */
export class Arcs {
  /** x, y and z of each point, on the unit sphere. */
  readonly xyz: Float64Array;
  /** For each point, its fiber, and the km from the start of that fiber's course. */
  readonly fiber: Int32Array;
  readonly along: Float64Array;
  /** Each fiber's first point, and then the number of points. */
  readonly starts: number[] = [0];
  private readonly boxes: Float64Array;
  private readonly search: ReturnType<typeof boxIndex>;

  constructor(courses: readonly (Course | undefined)[]) {
    const xyz: number[] = [];
    for (const course of courses) {
      let last: Vector | undefined;
      for (const point of course ?? []) {
        const next = toVector(point);
        if (last) extend(xyz, last, next);
        else xyz.push(...next);
        last = next;
      }
      this.starts.push(xyz.length / 3);
    }
    this.xyz = new Float64Array(xyz);
    const count = xyz.length / 3;
    this.fiber = new Int32Array(count);
    this.along = new Float64Array(count);
    this.boxes = new Float64Array(4 * count);
    const flatten = flattener(courses.find(Boolean)?.[0] ?? [0, 0]);
    for (let fiber = 0; fiber < courses.length; fiber++) {
      for (let at = this.starts[fiber], end = this.starts[fiber + 1]; at < end; at++) {
        const [a, b] = [this.vector(at), this.vector(Math.min(at + 1, end - 1))];
        const [[ax, ay], [bx, by]] = [flatten(...a), flatten(...b)];
        this.fiber[at] = fiber;
        if (at + 1 < end) this.along[at + 1] = this.along[at] + chord(a, b);
        this.boxes.set([Math.min(ax, bx), Math.min(ay, by), Math.max(ax, bx), Math.max(ay, by)], 4 * at);
      }
    }
    this.search = boxIndex(this.boxes);
  }

  vector(point: number): Vector {
    return [this.xyz[3 * point], this.xyz[3 * point + 1], this.xyz[3 * point + 2]];
  }

  /** Every arc within `km` of this one, and some more. */
  near(arc: number, km: number): number[] {
    const { boxes, fiber } = this;
    const [at, pad] = [4 * arc, km + 2 * BULGE];
    const found = this.search(boxes[at] - pad, boxes[at + 1] - pad, boxes[at + 2] + pad, boxes[at + 3] + pad);
    return found.filter((other) => fiber[other] !== fiber[arc] && fiber[other + 1] === fiber[other]);
  }

  /** The point that lies `km` along a fiber's course, to about a meter. */
  pointAt(fiber: number, km: number): LonLat {
    let at = this.starts[fiber];
    while (at + 2 < this.starts[fiber + 1] && this.along[at + 1] < km) at++;
    const share = (km - this.along[at]) / (this.along[at + 1] - this.along[at]);
    const [a, b] = [this.vector(at), this.vector(at + 1)];
    const mix = (axis: number): number => a[axis] + share * (b[axis] - a[axis]);
    const [lon, lat] = toLonLat([mix(0), mix(1), mix(2)]);
    return [Number(lon.toFixed(5)), Number(lat.toFixed(5))];
  }
}

function chord(a: Vector, b: Vector): number {
  return EARTH_RADIUS_KM * Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
}

/** Adds the points after `from` up to `to`, halving until each arc is short. A repeated point has no heading. */
function extend(xyz: number[], from: Vector, to: Vector): void {
  const km = chord(from, to);
  if (km < 1e-6) return;
  if (km <= LONGEST_ARC) {
    if (xyz.push(to[0], to[1], to[2]) <= 3 * MOST_POINTS) return;
    const size = `more than ${formatNumber(MOST_POINTS)} points, counting one at least every ${LONGEST_ARC} km`;
    throw new CrosslayerError('LIMIT', `The courses have ${size}. Split the network into regions.`);
  }
  const [x, y, z] = [from[0] + to[0], from[1] + to[1], from[2] + to[2]];
  const norm = Math.hypot(x, y, z);
  // Between opposite points of the earth, any way is as short as another.
  const middle: Vector = norm > 1e-9 ? [x / norm, y / norm, z / norm] : toVector([toLonLat(from)[0] + 90, 0]);
  extend(xyz, from, middle);
  extend(xyz, middle, to);
}
