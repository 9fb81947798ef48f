import type { Problem } from '../../analysis/problem.js';
import type { Term } from '../../milp/model.js';
import type { Incumbent, RoutingOutcome } from '../../milp/routing/incumbent.js';
import { RoutingModel } from '../../milp/routing/routing-model.js';
import type { Objective } from '../traffic/objective.js';
import { addFlows } from './flows.js';

export const CURE = 'Use --method heuristic.';

/** Survivable routes and their traffic in one model (the dissertation's WSRD-CC, WSRD-AF and WSRD-RWF). */
export function solveMonolithic(problem: Problem, objective: Objective, start?: Incumbent): RoutingOutcome {
  const routing = new RoutingModel(problem, { cure: CURE });
  if (!routing.complete) return { status: 'unfinished', best: start, bound: Infinity };
  for (const { flow, arc, most } of addFlows(routing.model, problem.layers, routing.paths, objective)) {
    const limit: Term = [arc, -most];
    routing.model.atMost('on_route', [[flow, 1], limit], 0);
  }
  return routing.solve({ start, phase: 'route' });
}
