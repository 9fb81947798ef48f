import type { Layers } from '../../network/layers.js';

const RELATIVE_NOISE = 1e-11;

/** The best bound that follows from a computed lower bound, if the objective takes only `whole` values or not. */
export function tighten(bound: number, whole: boolean): number {
  return whole && Number.isFinite(bound) ? Math.ceil(bound - 1e-4 - RELATIVE_NOISE * Math.abs(bound)) : bound;
}

/** Whether a lower bound proves that nothing is less than `value`. */
export function reaches(bound: number, value: number): boolean {
  return value === Infinity ? bound === Infinity : bound >= value - RELATIVE_NOISE * Math.abs(value);
}

export function hasWholeLengths({ length }: Layers): boolean {
  return length.every(Number.isInteger);
}
