import { sum } from '../../base/lists.js';
import { Random } from '../../base/random.js';
import { attains } from '../amounts.js';
import type { Settings } from '../options.js';
import { solveDetours } from './restore-model.js';
import { searchDetours, widestDetours, type Detours } from './restore-search.js';
import type { Answer, Cut, RestorationTask } from './task.js';

/** Effort is counted in packings of a cut: so many at most, and so many fibers scanned in all. */
const MOST_ROUNDS = 16;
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
    return { ...detours, optimal };
  };

  const cuts = states.filter((cut) => cut.requests.length > 0);
  const found = cuts.map((cut, done) => {
    run.report({ phase: 'restore', done, total: cuts.length });
    return restore(cut);
  });
  // Proofs come last, so that a stop still leaves every cut with the heuristic's detours.
  for (let done = 0; exact && done < cuts.length && !run.shouldStop(); done++) {
    run.report({ phase: 'prove', done, total: cuts.length });
    if (!found[done].optimal) found[done] = solveDetours(task, cuts[done], found[done]);
  }
  return {
    paths: found.flatMap(({ paths }) => paths),
    amounts: found.flatMap(({ amounts }) => amounts),
    optimal: found.every(({ optimal }) => optimal),
  };
}
