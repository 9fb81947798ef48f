import { sum } from '../../base/lists.js';
import { unlessStopped } from '../../base/run.js';
import type { Routes } from '../../network/layers.js';
import { attains } from '../amounts.js';
import type { Settings } from '../options.js';
import { unlessTooLarge } from '../too-large.js';
import { Listing } from './budget.js';
import { solveDetours } from './restore-model.js';
import { DetourSearch, widestDetours, type Detours } from './restore-search.js';
import type { Answer, OutageState, RestorationTask } from './task.js';

/** Effort is counted in packings of a cut: so many at most, and so many fibers scanned in all. */
const MOST_ROUNDS = 16;
const MOST_FIBERS_SCANNED = 1e8;

/** The most traffic that the installed capacity can restore. No cut's detours bear on another's. */
export function mostRestored(task: RestorationTask, { method, exact }: Settings): Answer {
  const { requests, states, run } = task;
  const rounds = Math.min(MOST_ROUNDS, Math.floor(MOST_FIBERS_SCANNED / (requests.length * task.load.length)));
  const searcher = new DetourSearch(task, rounds);
  const restore = (cut: OutageState): Detours & { optimal: boolean } => {
    if (method === 'widest-path') {
      const detours = widestDetours(task, cut);
      return {
        ...detours,
        optimal: cut.requests.every((request, at) => detours.amounts[at] === requests[request].amount),
      };
    }
    const { paths, amounts, bound } = searcher.search(cut);
    return { paths, amounts, optimal: attains(sum(amounts), bound) };
  };

  const cuts = states.filter((cut) => cut.requests.length > 0);
  const found: ReturnType<typeof restore>[] = [];
  const listing = new Listing(run);
  unlessStopped(() => {
    for (const cut of cuts) {
      run.report({ phase: 'restore', done: found.length, total: cuts.length });
      const detours = restore(cut);
      found.push(detours);
      for (const path of detours.paths) listing.add(path);
    }
  });
  // A cut that time does not reach restores nothing, which is a poor plan but a true one.
  const unplanned = cuts.length - found.length;
  for (const { requests: own } of cuts.slice(found.length)) {
    found.push({ paths: own.map(() => undefined), amounts: own.map(() => 0), optimal: false });
  }
  let tooLarge = false;
  // Proofs come last, so that a stop still leaves every cut with the heuristic's detours.
  for (let done = 0; exact && done < cuts.length && !run.shouldStop(); done++) {
    run.report({ phase: 'prove', done, total: cuts.length });
    if (found[done].optimal) continue;
    const solved = unlessStopped(() => unlessTooLarge(run, () => solveDetours(task, cuts[done], found[done])));
    if (solved) found[done] = solved;
    else tooLarge ||= !run.isOverdue(0);
  }
  const [paths, amounts]: [Routes[number][], number[]] = [[], []];
  for (const detours of found) {
    paths.push(...detours.paths);
    amounts.push(...detours.amounts);
  }
  return { paths, amounts, optimal: found.every(({ optimal }) => optimal), tooLarge, unplanned };
}
