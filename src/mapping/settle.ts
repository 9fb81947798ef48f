import type { Problem } from '../analysis/problem.js';
import type { Effort } from '../milp/effort.js';
import type { Routes } from '../network/layers.js';
import type { Obstacle } from './candidate.js';
import { decide, type DecisionOptions } from './exact/core.js';
import { findObstacle } from './obstacles.js';
import { search } from './search/search.js';
import { survives } from './verifier.js';

/** What is known of a problem. */
export interface Standing {
  /** The best routing, whether it survives or not. */
  readonly routes: Routes;
  readonly survivable: boolean;
  readonly obstacle?: Obstacle;
  /** Whether the search failed and the solver had to be asked. */
  readonly hard?: boolean;
}

/** The search, and if that fails, a look for a plain obstacle. It never starts the solver. */
export function attempt(problem: Problem, payer?: Effort): Standing {
  const { routes } = search(problem, { payer });
  if (survives(problem, routes)) return { routes, survivable: true };
  return { routes, survivable: false, obstacle: problem.run.shouldStop() ? undefined : findObstacle(problem, routes) };
}

/** Goes on to the solver if the attempt has left the question open. */
export function settle(problem: Problem, options: DecisionOptions, tried = attempt(problem)): Standing {
  if (tried.survivable || tried.obstacle || problem.run.shouldStop()) return tried;
  const { routes, obstacle } = decide(problem, tried.routes, options);
  return { routes: routes ?? tried.routes, survivable: routes !== undefined, obstacle, hard: true };
}
