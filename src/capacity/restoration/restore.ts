import { sum } from '../../base/lists.js';
import { Random } from '../../base/random.js';
import type { Route } from '../../network/layers.js';
import { attains } from '../amounts.js';
import type { Settings } from '../options.js';
import { solveDetours } from './restore-model.js';
import { searchDetours, widestDetours, type Detours } from './restore-search.js';
import type { Answer, Cut, RestorationTask } from './task.js';

/** Effort is counted in packings of a cut: so many at most, and so many fibers scanned in all. */
const MOST_ROUNDS = 32;
const MOST_FIBERS_SCANNED = 1e8;

/** The most traffic that the installed capacity can restore. No cut's detours bear on another's. */
export function mostRestored(task: RestorationTask, { method, exact }: Settings): Answer {
  const { requests, states, run } = task;
  const random = new Random(run.seed);
  const rounds = Math.min(MOST_ROUNDS, Math.floor(MOST_FIBERS_SCANNED / (requests.length * task.load.length)));
  const restore = (cut: Cut): Detours & { optimal: boolean } => {
    if (method === 'widest-path') {
      const detours = widestDetours(task, cut);
      return {
        ...detours,
        optimal: cut.requests.every((request, at) => detours.amounts[at] === requests[request].amount),
      };
    }
    const detours = searchDetours(task, cut, random, rounds);
    const optimal = attains(sum(detours.amounts), detours.bound);
    return exact && !optimal && !run.shouldStop() ? solveDetours(task, cut, detours) : { ...detours, optimal };
  };

  const answer = { paths: [] as (Route | undefined)[], amounts: [] as number[], optimal: true };
  states.forEach((cut, done) => {
    if (cut.requests.length === 0) return;
    run.report({ phase: 'restore', done, total: states.length });
    const { paths, amounts, optimal } = restore(cut);
    answer.paths.push(...paths);
    answer.amounts.push(...amounts);
    answer.optimal &&= optimal;
  });
  return answer;
}
