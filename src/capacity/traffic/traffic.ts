import type { Run } from '../../base/run.js';
import { withSolver } from '../../milp/solver.js';
import type { Routes } from '../../network/layers.js';
import { attains } from '../amounts.js';
import type { Settings } from '../options.js';
import { approximate } from './approximation.js';
import { bottlenecksOf, quickTraffic } from './closed-forms.js';
import { fullValue, valueOf, type Objective } from './objective.js';
import { Packing } from './packing.js';

/** The traffic on each link, for given routes. */
export interface Allotment {
  readonly carried: Float64Array;
  readonly value: number;
  /** No traffic on these routes is worth more. */
  readonly bound: number;
  /** Of the approximation scheme: whether it has proven its guarantee. */
  readonly guaranteed: boolean;
}

/** The best traffic for given routes. A solver is needed only where bottlenecks share links. */
export function allot(
  capacity: Float64Array,
  routes: Routes,
  objective: Objective,
  settings: Settings,
  run: Run,
): Allotment {
  const allotment = (carried: Float64Array, bound: number, guaranteed: boolean): Allotment => {
    const value = valueOf(objective, carried);
    return { carried, value, bound: attains(value, bound) ? value : bound, guaranteed };
  };
  const quick = quickTraffic(capacity, routes, objective);
  const closed = objective.goal === 'absolute-fairness' || objective.goal === 'max-min';
  if (closed || bottlenecksOf(capacity, routes, objective.demand).every(({ length }) => length < 2)) {
    return allotment(quick, 0, true);
  }
  const packing = new Packing(capacity, routes, objective);
  return withSolver(packing.model, run, (solver) => {
    const { values, bound, status } = solver.solve({ relax: !(settings.exact && objective.wholeUnits) });
    const found = values ? packing.carriedAt(values) : quick;
    const greedy = !attains(valueOf(objective, found), valueOf(objective, quick));
    const rounded = { carried: greedy ? quick : found, bound: Math.min(bound, fullValue(objective)) };
    if (settings.method === 'approximation') {
      const scheme = approximate(packing, solver, rounded, settings, run);
      return allotment(scheme.carried, scheme.bound, scheme.guaranteed);
    }
    const solved = status === 'optimal' && (settings.exact || !objective.wholeUnits);
    return allotment(rounded.carried, solved ? 0 : rounded.bound, false);
  });
}
