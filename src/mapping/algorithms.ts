// Ties `search`, `auto` and `exact` to `map`. Each goes one step further than the one before.
import type { Problem } from '../analysis/problem.js';
import { LIMIT_OPTIONS, type LimitOptions } from '../network/limits/stated.js';
import type { Algorithm } from './algorithm.js';
import { augment } from './augment/augment.js';
import { auto, autoAugmenting } from './auto.js';
import { withBlame } from './blame.js';
import type { Candidate } from './candidate.js';
import { exact } from './exact/exact.js';
import { settingsOf, type ExactDetails, type ExactOptions } from './exact/options.js';
import { search } from './search/search.js';
import { attempt } from './settle.js';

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
    return settings.augment ? autoAugmenting(problem, settings) : explained(problem, auto(problem));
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
