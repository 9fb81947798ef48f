import type { Run } from '../../base/run.js';
import type { Kernel } from '../../kernel/kernel.js';
import type { Layers } from '../../network/layers.js';
import type { Threat } from '../../network/risks.js';

/** Links to route so that they survive a threat. */
export interface RoutingTask {
  readonly layers: Layers;
  readonly threat: Threat;
  readonly kernel: Kernel;
  readonly run: Run;
}

/** A routing that may be fractional. */
export interface Usage {
  /** For each fiber, the links on it and how much of each. */
  readonly riders: readonly (readonly (readonly [number, number])[])[];
  /** How much of each link exists. Default: all of it. */
  readonly presence?: readonly number[];
}

/** Shares smaller than this are the solver's noise. */
export const NOISE = 1e-6;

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
