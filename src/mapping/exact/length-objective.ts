import type { Problem } from '../../analysis/problem.js';
import type { Term } from '../../milp/model.js';
import type { RoutingModel } from '../../milp/routing/routing-model.js';
import { totalLength } from '../../network/layers.js';
import { shortestRoutes } from '../shortest-paths.js';

/** The solver cannot weigh costs that are further apart than this. */
const WIDEST_RATIO = 1e12;

/**
 * Makes the total length the objective, at the scale of the shortest paths, since fibers that no good route uses may
 * be far longer. A segment that is too long for that scale counts for less, which keeps every bound true.
 */
export function minimizeLength({ layers, kernel }: Problem, { model, paths }: RoutingModel): void {
  const least =
    totalLength(layers, shortestRoutes(kernel, layers)) ||
    layers.length.reduce((shortest, length) => Math.min(shortest, length || Infinity), Infinity);
  const terms = paths.lengthTerms().map(([arc, length]): Term => [arc, Math.min(length, WIDEST_RATIO * least)]);
  model.setObjective('minimize', terms);
  model.finestObjective = least;
}
