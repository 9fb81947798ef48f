// How the algorithm `auto` spends its effort, or else its time.
import type { Problem } from '../analysis/problem.js';
import { Effort } from '../milp/effort.js';
import type { Routes } from '../network/layers.js';
import { augment } from './augment/augment.js';
import { withBlame } from './blame.js';
import type { Candidate, Decision } from './candidate.js';
import { shortened } from './exact/exact.js';
import type { ExactDetails, Settings } from './exact/options.js';
import { findObstacle } from './obstacles.js';
import { retried, sparingTheEnd } from './retries.js';
import { attempt, settle, type Standing } from './settle.js';
import { survives } from './verifier.js';

/** What a verdict may cost without a time limit: about a minute at most. */
const DECIDING_WORK = 1e9;
/** Where links may be added, what the count of them may cost, and the part of that for the given links alone. */
const [COUNTING_WORK, GIVEN_WORK] = [7e8, 4e8];
/** What the length may cost, once a solver has had to start: a few seconds. */
const SHORTENING_WORK = 2e8;

export function auto(problem: Problem): Candidate {
  const given = problem.run.timed
    ? settleInTime(problem, attempt(problem))
    : settle(problem, { effort: new Effort(DECIDING_WORK) });
  return polished(problem, given);
}

export function autoAugmenting(problem: Problem, settings: Settings): Candidate<ExactDetails> {
  const finish = (asked: Problem, given: Standing, count: Effort): Candidate<ExactDetails> => {
    const answer = augment(asked, given, settings, { count, length: new Effort(SHORTENING_WORK) });
    return given.survivable ? { ...answer, ...polished(asked, given) } : answer;
  };
  const count = new Effort(COUNTING_WORK);
  let given = settle(problem, { effort: count.atMost(GIVEN_WORK) });
  // Links that are added without a proof are an answer too, so the proofs get all the time only if there are none.
  return retried(
    sparingTheEnd(problem),
    finish(problem, given, count),
    ({ details, obstacle }) => details ?? obstacle,
    (asked) => {
      if (!isSettled(given)) given = settle(asked, { effort: new Effort() });
      return finish(asked, given, new Effort());
    },
  );
}

/**
 * For routes that another objective has found: under a time limit, routes that survive if these do not, or the proof
 * that none do.
 */
export function autoDeciding(problem: Problem, routes: Routes): Decision {
  if (!problem.run.timed || problem.threat.avoidableOnly || problem.run.shouldStop()) return {};
  if (survives(problem, routes)) return {};
  const settled = settleInTime(problem, { routes, survivable: false, obstacle: findObstacle(problem, routes) });
  if (settled.survivable) return { routes: settled.routes };
  return { obstacle: settled.obstacle && settled.hard ? withBlame(problem, settled.obstacle) : settled.obstacle };
}

/** Goes on until the question is decided or the time is all but used. */
function settleInTime(asked: Problem, tried: Standing): Standing {
  const problem = sparingTheEnd(asked);
  // Where the problem is too large for the solvers, only a luckier search can still decide it.
  return retried(problem, settle(problem, { effort: new Effort() }, tried), isSettled, attempt);
}

function isSettled({ survivable, obstacle }: Standing): boolean {
  return survivable || obstacle !== undefined;
}

/** A solver's first routing is only the first that it found. */
function polished(problem: Problem, given: Standing): Candidate {
  return given.survivable && given.hard ? shortened(problem, given, new Effort(SHORTENING_WORK)) : given;
}
