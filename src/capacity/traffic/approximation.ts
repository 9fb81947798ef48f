import type { Run } from '../../base/run.js';
import type { Solver } from '../../milp/solver.js';
import { attains, narrowest } from '../amounts.js';
import type { Settings } from '../options.js';
import { valueOf } from './objective.js';
import type { Packing } from './packing.js';

export interface Approximation {
  carried: Float64Array;
  bound: number;
  guaranteed: boolean;
}

/**
 * The scheme of Frieze and Clarke for whole units. It guesses the most valuable units of the best solution, and completes each
 * guess by rounding an LP down. That loses at most one unit for each row, none worth more than any that was guessed.
 * It ends as soon as the LP's bound proves the guarantee, which is mostly before the first guess.
 */
export function approximate(
  packing: Packing,
  solver: Solver,
  rounded: Omit<Approximation, 'guaranteed'>,
  { epsilon, budget }: Pick<Settings, 'epsilon' | 'budget'>,
  run: Run,
): Approximation {
  const { model, tranches, objective } = packing;
  const units = Math.ceil(Math.min(model.size.rows, tranches.length) * (1 / epsilon - 1));
  let { carried } = rounded;
  const proven = (): boolean => attains(valueOf(objective, carried), (1 - epsilon) * rounded.bound);
  let tried = 0;
  for (const { guess, last, complete } of guesses(packing, units)) {
    if (proven()) break;
    if (tried++ >= budget || run.shouldStop()) return { ...rounded, carried, guaranteed: false };
    tranches.forEach(({ size }, at) => model.setBounds(at, guess[at], at < last ? guess[at] : size));
    const values = complete ? solver.solve({ relax: true }).values : guess;
    const found = values && packing.carriedAt(values);
    if (found && valueOf(objective, found) > valueOf(objective, carried)) carried = found;
  }
  const bound = Math.min(rounded.bound, run.stopped ? Infinity : valueOf(objective, carried) / (1 - epsilon));
  return { carried, bound, guaranteed: proven() || !run.stopped };
}

/** Every choice of up to `units` units that fits. `last` is its least valuable tranche. The array is reused. */
function* guesses(
  { tranches, bottlenecks, capacity }: Packing,
  units: number,
): Generator<{ guess: number[]; last: number; complete: boolean }> {
  const room = capacity.map(Math.floor);
  const guess = tranches.map(() => 0);
  const chosen: number[] = [];
  const shift = (at: number, step: number): void => {
    guess[at] += step;
    for (const fiber of bottlenecks[tranches[at].link]) room[fiber] -= step;
  };
  for (let at = 0; ;) {
    if (at === tranches.length || chosen.length === units) {
      const last = chosen.pop();
      if (last === undefined) return;
      shift(last, -1);
      at = last + 1;
    } else if (guess[at] < tranches[at].size && narrowest(room, bottlenecks[tranches[at].link]) >= 1) {
      chosen.push(at);
      shift(at, 1);
      yield { guess, last: at, complete: chosen.length === units };
    } else at++;
  }
}
