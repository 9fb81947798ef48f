// What `auto` does with a time limit while the question is open.
import type { Problem } from '../analysis/problem.js';

const [KEPT_SHARE, KEPT_SECONDS] = [0.05, 2];

/** The problem without the end of its time limit, which is kept for making the best of routes that fail. */
export function sparingTheEnd(problem: Problem): Problem {
  const seconds = problem.run.secondsLeft();
  return { ...problem, run: problem.run.within(seconds - Math.min(KEPT_SHARE * seconds, KEPT_SECONDS)) };
}

/**
 * The first answer that is `decided`, or else `first`. Only under a time limit does it try `again`, each time with other
 * random choices, until the run stops.
 */
export function retried<Answer>(
  problem: Problem,
  first: Answer,
  decided: (answer: Answer) => unknown,
  again: (problem: Problem) => Answer,
): Answer {
  if (decided(first) || !problem.run.timed) return first;
  for (let retry = 1; !problem.run.shouldStop(); retry++) {
    const answer = again({ ...problem, run: problem.run.retrying(retry) });
    if (decided(answer)) return answer;
  }
  return first;
}
