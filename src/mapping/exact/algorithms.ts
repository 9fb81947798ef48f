// Ties `search`, `auto` and `exact` to `map`. Each goes one step further than the one before.
import { range } from '../../base/lists.js';
import { Effort } from '../../milp/effort.js';
import { reaches } from '../../milp/routing/task.js';
import { totalLength } from '../../network/layers.js';
import type { Algorithm } from '../algorithm.js';
import type { Candidate, Problem } from '../problem.js';
import { search } from '../search/search.js';
import { shortestRoutes } from '../shortest-paths.js';
import { augment } from './augment/augment.js';
import { leastLength } from './least-length.js';
import { settingsOf, type ExactDetails, type ExactOptions, type Settings } from './options.js';
import { attempt, settle, type Standing } from './settle.js';
import { solveWhole, wantsWholeModel, wholeModel } from './whole-model.js';

/** What `auto` may spend on a verdict or on the count of added links: a minute or two at most. */
const DECIDING_WORK = 1e9;
/** And on the length, once it has had to start the solver: a few seconds. */
const SHORTENING_WORK = 2e8;

export const SEARCH: Algorithm<ExactOptions, ExactDetails> = {
  options: ['augment', 'candidates'],
  run(problem, options, network) {
    const settings = settingsOf(options, network);
    return settings.augment ? augment(problem, attempt(problem), settings) : search(problem);
  },
};

export const AUTO: Algorithm<ExactOptions, ExactDetails> = {
  options: ['augment', 'candidates'],
  run(problem, options, network) {
    const settings = settingsOf(options, network);
    const efforts = { count: new Effort(DECIDING_WORK), length: new Effort(SHORTENING_WORK) };
    const given = settle(problem, { effort: new Effort(DECIDING_WORK) });
    const answer = settings.augment ? augment(problem, given, settings, efforts) : given;
    // The solver's first routing is only the first that it found.
    return given.survivable && given.hard ? { ...answer, ...shortened(problem, given, efforts.length) } : answer;
  },
};

export const EXACT: Algorithm<ExactOptions, ExactDetails> = {
  options: ['augment', 'candidates', 'formulation', 'exportModel', 'cold', 'gap'],
  run: (problem, options, network) => exact(problem, settingsOf(options, network)),
};

function exact(problem: Problem, settings: Settings): Candidate<ExactDetails> {
  const effort = new Effort();
  const whole = wantsWholeModel(settings);
  if (whole && !settings.augment) return byWholeModel(problem, settings, settings.cold ? undefined : attempt(problem));

  // With a time limit, the best routing and a bound are an answer even if a proof would not fit.
  const endless = problem.run.secondsLeft() === Infinity;
  const refusal = endless
    ? 'Set a time limit to get the best routing and a bound, or use the algorithm auto.'
    : undefined;
  const given = settle(problem, { effort, refusal });
  const answer: Candidate<ExactDetails> = settings.augment
    ? augment(problem, given, settings, { count: effort, length: effort })
    : given;
  if (answer.added) return answer;
  if (whole) {
    const solved = byWholeModel(problem, settings, given);
    return given.survivable ? { ...answer, ...solved } : answer;
  }
  return given.survivable ? { ...answer, ...shortened(problem, given, effort, settings.gap, refusal) } : answer;
}

function shortened(problem: Problem, given: Standing, effort: Effort, gap?: number, refusal?: string): Candidate {
  const { routes = given.routes, bound, proven } = leastLength(problem, { toBeat: given.routes, effort, gap, refusal });
  return { routes, lowerBound: bound, optimal: proven };
}

function byWholeModel(problem: Problem, settings: Settings, tried?: Standing): Candidate {
  const { layers, kernel } = problem;
  if (tried?.obstacle && settings.exportModel === undefined) return tried;
  const effort = new Effort();
  const start = tried?.survivable ? tried.routes : undefined;
  const { status, best, bound } = solveWhole(problem, wholeModel(problem, settings), { start, effort, settings });
  if (status === 'infeasible') {
    const { routes, obstacle } = settle(problem, { effort }, tried);
    const all = { routers: range(layers.logical.nodes), links: range(layers.routes.length), fibers: [] };
    return { routes, obstacle: obstacle ?? { reason: 'competing-links', ...all } };
  }
  const routes = best?.routes ?? start;
  if (routes) return { routes, lowerBound: bound, optimal: reaches(bound, totalLength(layers, routes)) };
  return { routes: tried?.routes ?? shortestRoutes(kernel, layers), lowerBound: bound, obstacle: tried?.obstacle };
}
