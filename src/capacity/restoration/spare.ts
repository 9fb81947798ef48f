import { sum } from '../../base/lists.js';
import type { Effort } from '../../milp/effort.js';
import type { Routes } from '../../network/layers.js';
import { attains } from '../amounts.js';
import type { Settings } from '../options.js';
import { unlessTooLarge } from '../too-large.js';
import { solveSpare, type SparePaths } from './spare-model.js';
import { searchSpare } from './spare-search.js';
import { spareFor, type Answer, type Task } from './task.js';
import { widestSpare } from './widest.js';

export interface SpareAnswer extends Answer, SparePaths {
  readonly spare: Float64Array;
}

/** A path at full traffic for every request, and the capacity to add for them. `effort` bounds the proof. */
export function leastSpare(
  task: Task,
  { method, exact }: Pick<Settings, 'method' | 'exact'>,
  thoroughness = 1,
  effort?: Effort,
): SpareAnswer {
  const paths: Routes = method === 'widest-path' ? widestSpare(task) : searchSpare(task, thoroughness);
  const answerOf = (found: SparePaths): SpareAnswer => {
    const spare = spareFor(task, found.paths);
    const amounts = task.requests.map(({ amount }, request) => (found.paths[request] ? amount : 0));
    return { ...found, spare, amounts, optimal: found.fullest && attains(found.bound, sum(spare)) };
  };
  const first = answerOf({ paths, bound: sum(spareFor(task, [])), fullest: !paths.includes(undefined) });
  if (!exact || first.optimal || task.run.shouldStop()) return first;
  const solved = unlessTooLarge(task.run, () => solveSpare(task, first, effort));
  return solved ? answerOf(solved) : { ...first, tooLarge: true };
}
