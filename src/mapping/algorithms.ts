// Ties `search`, `auto` and `exact` to `map`. Each goes one step further than the one before.
import type { Problem } from '../analysis/problem.js';
import { Effort } from '../milp/effort.js';
import { LIMIT_OPTIONS, type LimitOptions } from '../network/limits/stated.js';
import type { Algorithm } from './algorithm.js';
import { augment } from './augment/augment.js';
import { withBlame } from './blame.js';
import type { Candidate } from './candidate.js';
import { exact, shortened } from './exact/exact.js';
import { settingsOf, type ExactDetails, type ExactOptions } from './exact/options.js';
import { search } from './search/search.js';
import { attempt, settle } from './settle.js';

/** What `auto` may spend on a verdict or on the count of added links: a minute or two at most. */
const DECIDING_WORK = 1e9;
/** And on the length, once it has had to start the solver: a few seconds. */
const SHORTENING_WORK = 2e8;

const SHARED_OPTIONS = ['augment', 'candidates', ...LIMIT_OPTIONS] as const;

export const SEARCH: Algorithm<ExactOptions & LimitOptions, ExactDetails> = {
  options: SHARED_OPTIONS,
  run(problem, options, network) {
    const settings = settingsOf(options, network);
    return settings.augment ? augment(problem, attempt(problem), settings) : search(problem);
  },
};

export const AUTO: Algorithm<ExactOptions & LimitOptions, ExactDetails> = {
  options: SHARED_OPTIONS,
  run(problem, options, network) {
    const settings = settingsOf(options, network);
    const efforts = { count: new Effort(DECIDING_WORK), length: new Effort(SHORTENING_WORK) };
    const given = settle(problem, { effort: new Effort(DECIDING_WORK) });
    const answer = settings.augment ? augment(problem, given, settings, efforts) : explained(problem, given);
    // The solver's first routing is only the first that it found.
    return given.survivable && given.hard ? { ...answer, ...shortened(problem, given, efforts.length) } : answer;
  },
};

export const EXACT: Algorithm<ExactOptions & LimitOptions, ExactDetails> = {
  options: [...SHARED_OPTIONS, 'formulation', 'exportModel', 'cold', 'gap'],
  run(problem, options, network) {
    const settings = settingsOf(options, network);
    const answer = exact(problem, settings);
    return settings.augment ? answer : explained(problem, answer);
  },
};

function explained(problem: Problem, answer: Candidate<ExactDetails>): Candidate<ExactDetails> {
  return answer.obstacle ? { ...answer, obstacle: withBlame(problem, answer.obstacle) } : answer;
}
