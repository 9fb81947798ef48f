import { CrosslayerError } from '../../base/errors.js';
import { formatNumber } from '../../base/text.js';
import { EARTH_RADIUS_KM, flattener, toLonLat, toVector } from '../geography.js';
import type { Course, LonLat, Vector } from '../geography.js';
import { boxIndex } from '../spatial-index.js';

/** In km. Around an arc this short, the earth is flat to a few centimeters. */
const LONGEST_ARC = 10;
/** In km: how far such an arc can bulge from its chord. */
const BULGE = LONGEST_ARC ** 2 / (8 * EARTH_RADIUS_KM);
/** A search of the index costs more than sorting out what it finds for several arcs in a row. */
const ARCS_A_SEARCH = 8;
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
        const flat = flatten(xyz[3 * at], xyz[3 * at + 1], xyz[3 * at + 2]);
        this.fiber[at] = fiber;
        for (let side = 0; side < 4; side++) this.boxes[4 * at + side] = flat[side % 2];
        if (at === this.starts[fiber]) continue;
        this.along[at] = this.along[at - 1] + chord(this.vector(at - 1), this.vector(at));
        for (let side = 0; side < 4; side++) {
          const before = 4 * (at - 1) + side;
          this.boxes[before] = (side < 2 ? Math.min : Math.max)(this.boxes[before], flat[side % 2]);
        }
      }
    }
    this.search = boxIndex(this.boxes);
  }

  vector(point: number): Vector {
    return [this.xyz[3 * point], this.xyz[3 * point + 1], this.xyz[3 * point + 2]];
  }

  /** Visits each arc of a fiber that may be within `km` of other fibers' arcs, with all of those and some more. */
  eachNear(fiber: number, km: number, visit: (arc: number, others: number[]) => void): void {
    const { boxes, fiber: owner } = this;
    const pad = km + 2 * BULGE;
    const last = this.starts[fiber + 1] - 1;
    for (let first = this.starts[fiber]; first < last; first += ARCS_A_SEARCH) {
      const end = Math.min(last, first + ARCS_A_SEARCH);
      const side = (offset: number, pick: (a: number, b: number) => number): number => {
        let extreme = boxes[4 * first + offset];
        for (let arc = first + 1; arc < end; arc++) extreme = pick(extreme, boxes[4 * arc + offset]);
        return extreme;
      };
      const found = this.search(
        side(0, Math.min) - pad,
        side(1, Math.min) - pad,
        side(2, Math.max) + pad,
        side(3, Math.max) + pad,
      ).filter((other) => owner[other] !== fiber && owner[other + 1] === owner[other]);
      for (let arc = first; arc < end && found.length > 0; arc++) {
        const others = found.filter(
          (other) =>
            boxes[4 * other] <= boxes[4 * arc + 2] + pad &&
            boxes[4 * other + 1] <= boxes[4 * arc + 3] + pad &&
            boxes[4 * other + 2] >= boxes[4 * arc] - pad &&
            boxes[4 * other + 3] >= boxes[4 * arc + 1] - pad,
        );
        if (others.length > 0) visit(arc, others);
      }
    }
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
