import { ascending } from '../base/lists.js';
import type { Point } from './projection.js';

/**
 * Thins lines by the method of Douglas and Peucker, so that none moves by more than `tolerance`, or by as much more as
 * it takes to leave about `most` inner points in all.
 */
export function simplify(lines: readonly (readonly Point[])[], tolerance: number, most: number): Point[][] {
  const weights = lines.map((line) => weigh(line, tolerance));
  const inner = weights.flatMap((line) => line.filter((weight) => weight > 0 && weight < Infinity));
  const least = inner.length > most ? inner.sort(ascending)[inner.length - most] : 0;
  return lines.map((line, at) => line.filter((_, point) => weights[at][point] > least));
}

/** For each point, the tolerance at which it goes. 0 if that is below `tolerance`. */
function weigh(line: readonly Point[], tolerance: number): number[] {
  const weights = line.map((_, at): number => (at === 0 || at === line.length - 1 ? Infinity : 0));
  const spans = line.length > 2 ? [[0, line.length - 1]] : [];
  for (const [first, last] of spans) {
    let [farthest, most] = [-1, tolerance];
    for (let at = first + 1; at < last; at++) {
      const distance = offSegment(line[at], line[first], line[last]);
      if (distance > most) [farthest, most] = [at, distance];
    }
    if (farthest < 0) continue;
    weights[farthest] = Math.min(most, weights[first], weights[last]);
    spans.push([first, farthest], [farthest, last]);
  }
  return weights;
}

function offSegment(point: Point, a: Point, b: Point): number {
  const dx = b.x - a.x;
  const dy = b.y - a.y;
  const share = Math.max(0, Math.min(1, ((point.x - a.x) * dx + (point.y - a.y) * dy) / (dx * dx + dy * dy || 1)));
  return Math.sqrt((point.x - a.x - share * dx) ** 2 + (point.y - a.y - share * dy) ** 2);
}

/** A line as the page holds it: see `Steps`. */
export function toSteps(line: readonly Point[]): number[] {
  const whole = line.flatMap(({ x, y }) => [Math.round(100 * x), Math.round(100 * y)]);
  return whole.map((value, at) => value - (at < 2 ? 0 : whole[at - 2]));
}
