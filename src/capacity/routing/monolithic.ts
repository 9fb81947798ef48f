import type { Problem } from '../../analysis/problem.js';
import type { Term } from '../../milp/model.js';
import type { Incumbent, RoutingOutcome } from '../../milp/routing/incumbent.js';
import { RoutingModel } from '../../milp/routing/routing-model.js';
import type { Worth } from '../traffic/worth.js';
import { addFlows } from './flows.js';

export const CURE = 'Use --method heuristic.';

/** WSRD-CC, WSRD-AF and WSRD-RWF: survivable routes and their traffic in one model. */
export function solveMonolithic(problem: Problem, worth: Worth, start?: Incumbent): RoutingOutcome {
  const routing = new RoutingModel(problem, { cure: CURE });
  if (!routing.complete) return { status: 'unfinished', best: start, bound: Infinity };
  for (const { flow, arc, most } of addFlows(routing.model, problem.layers, routing.paths, worth)) {
    const limit: Term = [arc, -most];
    routing.model.atMost('on_route', [[flow, 1], limit], 0);
  }
  return routing.solve({ start, phase: 'route' });
}
