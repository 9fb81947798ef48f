import type { Problem } from '../../analysis/problem.js';
import type { Effort } from '../../milp/effort.js';
import { fitsSolver, Model } from '../../milp/model.js';
import { Lightpaths, sizeWithArcs } from '../../milp/routing/lightpaths.js';
import { addLimitRows } from '../../milp/routing/limit-rows.js';
import { withSolver } from '../../milp/solver.js';
import { isComplete, type Routes } from '../../network/layers.js';
import { violationsOf } from '../../network/limits/violations.js';
import type { Obstacle } from '../candidate.js';
import { obstacleOf } from '../limit-obstacles.js';

/**
 * The solver's proof that the links break a limit on every routing, survivable or not. No added link or backup can mend
 * that. `routes` are the best that were found, and the limits that they break are blamed.
 */
export function unroutable(problem: Problem, routes: Routes, effort: Effort): Obstacle | undefined {
  const { layers, run } = problem;
  // The model routes every link, so it would blame the limits for a link whose ends no fibers join.
  if (!isComplete(routes)) return undefined;
  const limits = violationsOf(problem, routes);
  const arcs = 2 * routes.length * layers.length.length;
  if (limits.length === 0 || !fitsSolver(sizeWithArcs(arcs)) || !effort.affords(arcs)) return undefined;
  const model = new Model();
  const paths = new Lightpaths(model, layers, { simple: false }, () => run.shouldStop());
  addLimitRows(model, problem, paths);
  model.setObjective('minimize', paths.lengthTerms());
  const { status } = withSolver(model, run, (solver) => effort.solve(solver, { gap: 1 }));
  return status === 'infeasible' ? obstacleOf(limits, 'competing-links') : undefined;
}
