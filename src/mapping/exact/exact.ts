import type { Problem } from '../../analysis/problem.js';
import { range } from '../../base/lists.js';
import { Effort } from '../../milp/effort.js';
import { reaches } from '../../milp/routing/bounds.js';
import { totalLength } from '../../network/layers.js';
import { augment } from '../augment/augment.js';
import type { Candidate } from '../candidate.js';
import { attempt, settle, type Standing } from '../settle.js';
import { shortestRoutes } from '../shortest-paths.js';
import { leastLength } from './least-length.js';
import { type ExactDetails, type Settings } from './options.js';
import { solveWhole, wantsWholeModel, wholeModel } from './whole-model.js';

/** The shortest survivable routing, or a proof that there is none. */
export function exact(problem: Problem, settings: Settings): Candidate<ExactDetails> {
  const effort = new Effort();
  const whole = wantsWholeModel(settings);
  if (whole && !settings.augment) return byWholeModel(problem, settings, settings.cold ? undefined : attempt(problem));

  // With a time limit, the best routing and a bound are an answer even if a proof would not fit.
  const endless = !problem.run.timed;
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

export function shortened(
  problem: Problem,
  given: Standing,
  effort: Effort,
  gap?: number,
  refusal?: string,
): Candidate {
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
