import type { Problem } from '../analysis/problem.js';
import type { Effort } from '../milp/effort.js';
import type { Routes } from '../network/layers.js';
import type { Obstacle } from './candidate.js';
import { decide, type DecisionOptions } from './exact/core.js';
import { findObstacle, plantPartedByOneRisk } from './obstacles.js';
import { search } from './search/search.js';
import { shortestRoutes } from './shortest-paths.js';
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

/** Links times fibers from which a search that must fail takes long, and a look at the plant costs little beside any. */
const LARGE = 1e6;

/** The search, and if that fails, a look for a plain obstacle. It never starts the solver. */
export function attempt(problem: Problem, payer?: Effort): Standing {
  const { layers, kernel } = problem;
  const parted = layers.routes.length * layers.length.length >= LARGE ? plantPartedByOneRisk(problem) : undefined;
  if (parted) return { routes: shortestRoutes(kernel, layers), survivable: false, obstacle: parted };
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
