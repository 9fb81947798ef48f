import { ascending } from '../base/lists.js';
import type { Routes } from '../network/layers.js';

/** Differences below this share of an amount come from rounding. */
export const ROUNDING = 1e-12;

/** How far `amount` is above `limit`, or 0 where that is only rounding. */
export function excess(amount: number, limit: number): number {
  return amount - limit > ROUNDING * amount ? amount - limit : 0;
}

/** Whether `value` is as great as `bound`, within what a solver can tell apart. */
export function attains(value: number, bound: number): boolean {
  return value >= bound - 1e-9 * Math.abs(bound);
}

/** The traffic on each fiber. */
export function loadsOf(fibers: number, routes: Routes, amounts: ArrayLike<number>): Float64Array {
  const load = new Float64Array(fibers);
  routes.forEach((route, at) => {
    for (const fiber of route ?? []) load[fiber] += amounts[at];
  });
  return load;
}

/** The least room on a route. */
export function narrowest(room: ArrayLike<number>, route: readonly number[]): number {
  let least = Infinity;
  for (const fiber of route) least = Math.min(least, room[fiber]);
  return least;
}

/** Takes up to `wanted` out of the room along a route, and returns how much that was. */
export function take(room: Float64Array, route: readonly number[], wanted: number): number {
  const most = narrowest(room, route);
  const amount = excess(wanted, most) > 0 ? most : Math.max(0, wanted);
  for (const fiber of route) if (room[fiber] < Infinity) room[fiber] = excess(room[fiber], amount);
  return amount;
}

/** A power of two near the typical amount. The solver's tolerances are absolute, so models count in this unit. */
export function unitOf(amounts: Iterable<number>): number {
  const sizes = [...amounts].filter((amount) => amount > 0).sort(ascending);
  return sizes.length === 0 ? 1 : 2 ** Math.floor(Math.log2(sizes[sizes.length >> 1]) - 3);
}

/** A solver's value in the user's unit, without the solver's noise. */
export function fromSolver(value: number, unit: number): number {
  if (value < 1e-9) return 0;
  const short = Number((value * unit).toPrecision(7));
  return Math.abs(short - value * unit) < 1e-10 * short ? short : value * unit;
}

/** The greatest step of which all the amounts are multiples, if they have at most three decimals. */
export function commonStep(amounts: readonly number[]): number | undefined {
  const isWhole = (value: number): boolean => value < 2 ** 53 && Math.abs(value - Math.round(value)) <= 1e-15 * value;
  const scale = [1, 1000].find((factor) => amounts.every((amount) => isWhole(amount * factor)));
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  return (scale && amounts.reduce((step, amount) => divisor(step, Math.round(amount * scale)), 0) / scale) || undefined;
}
