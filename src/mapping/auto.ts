// How the algorithm `auto` spends its effort, or else its time.
import type { Problem } from '../analysis/problem.js';
import { Effort } from '../milp/effort.js';
import { augment } from './augment/augment.js';
import type { Candidate } from './candidate.js';
import { shortened } from './exact/exact.js';
import type { ExactDetails, Settings } from './exact/options.js';
import { search } from './search/search.js';
import { settle, type Standing } from './settle.js';
import { survives } from './verifier.js';

/** What a verdict may cost without a time limit: about a minute at most. */
const DECIDING_WORK = 1e9;
/** Where links may be added, the verdict on the given ones and the count of the added ones share that. */
const [GIVEN_WORK, COUNTING_WORK] = [4e8, 6e8];
/** What the length may cost, once a solver has had to start: a few seconds. */
const SHORTENING_WORK = 2e8;

export function auto(problem: Problem): Candidate {
  const timed = problem.run.secondsLeft() < Infinity;
  const given = settle(problem, { effort: new Effort(timed ? Infinity : DECIDING_WORK) });
  return polished(problem, timed ? searchOn(problem, given) : given);
}

export function autoAugmenting(problem: Problem, settings: Settings): Candidate<ExactDetails> {
  const { run } = problem;
  const finish = (given: Standing, count: Effort): Candidate<ExactDetails> => {
    const answer = augment(problem, given, settings, { count, length: new Effort(SHORTENING_WORK) });
    return given.survivable ? { ...answer, ...polished(problem, given) } : answer;
  };
  // Links that are added without a proof are an answer too, so the proof gets all the time only if there are none.
  const given = settle(problem, { effort: new Effort(GIVEN_WORK) });
  const answer = finish(given, new Effort(COUNTING_WORK));
  if (answer.details || answer.obstacle || run.secondsLeft() === Infinity || run.shouldStop()) return answer;
  const settled = settle(problem, { effort: new Effort() }, given);
  return finish(searchOn(problem, settled), new Effort());
}

/** Where the problem is too large for the solvers, only a luckier search can still decide it. */
function searchOn(problem: Problem, given: Standing): Standing {
  if (given.survivable || given.obstacle) return given;
  for (let retry = 1; !problem.run.shouldStop(); retry++) {
    const { routes } = search(problem, { retry });
    if (survives(problem, routes)) return { routes, survivable: true };
  }
  return given;
}

/** A solver's first routing is only the first that it found. */
function polished(problem: Problem, given: Standing): Candidate {
  return given.survivable && given.hard ? shortened(problem, given, new Effort(SHORTENING_WORK)) : given;
}
