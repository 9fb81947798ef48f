// How the algorithm `auto` spends its effort, or else its time.
import type { Problem } from '../analysis/problem.js';
import { Effort } from '../milp/effort.js';
import { augment } from './augment/augment.js';
import type { Candidate } from './candidate.js';
import { shortened } from './exact/exact.js';
import type { ExactDetails, Settings } from './exact/options.js';
import { search } from './search/search.js';
import { attempt, settle, type Standing } from './settle.js';
import { survives } from './verifier.js';

/** What a verdict may cost without a time limit: about a minute at most. */
const DECIDING_WORK = 1e9;
/** Where links may be added, what the count of them may cost, and the part of that for the given links alone. */
const [COUNTING_WORK, GIVEN_WORK] = [7e8, 4e8];
/** What the length may cost, once a solver has had to start: a few seconds. */
const SHORTENING_WORK = 2e8;
/** The end of a time limit is kept for making the best of routes that fail. */
const [KEPT_SHARE, KEPT_SECONDS] = [0.05, 2];

export function auto(problem: Problem): Candidate {
  const timed = problem.run.secondsLeft() < Infinity;
  const given = timed
    ? settleInTime(problem, attempt(problem))
    : settle(problem, { effort: new Effort(DECIDING_WORK) });
  return polished(problem, given);
}

export function autoAugmenting(problem: Problem, settings: Settings): Candidate<ExactDetails> {
  const { run } = problem;
  const finish = (given: Standing, count: Effort): Candidate<ExactDetails> => {
    const answer = augment(problem, given, settings, { count, length: new Effort(SHORTENING_WORK) });
    return given.survivable ? { ...answer, ...polished(problem, given) } : answer;
  };
  const count = new Effort(COUNTING_WORK);
  const given = settle(problem, { effort: count.atMost(GIVEN_WORK) });
  const answer = finish(given, count);
  // Links that are added without a proof are an answer too, so the proof gets all the time only if there are none.
  if (answer.details || answer.obstacle || run.secondsLeft() === Infinity || run.shouldStop()) return answer;
  // Where the given links are decided, it is the choice of links that lacked effort.
  const settled = settleInTime(problem, given);
  return run.shouldStop() || !(settled.survivable || settled.obstacle) ? answer : finish(settled, new Effort());
}

/** Goes on until the question is decided or the time is all but used. */
function settleInTime(asked: Problem, tried: Standing): Standing {
  const seconds = asked.run.secondsLeft();
  const problem = { ...asked, run: asked.run.within(seconds - Math.min(KEPT_SHARE * seconds, KEPT_SECONDS)) };
  const given = settle(problem, { effort: new Effort() }, tried);
  if (given.survivable || given.obstacle) return given;
  // The problem is too large for the solvers, so only a luckier search can still decide it.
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
