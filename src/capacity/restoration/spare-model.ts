import { emptyLists, sum } from '../../base/lists.js';
import type { Effort } from '../../milp/effort.js';
import { checkModelSize, Model, termsOf, type Term } from '../../milp/model.js';
import { withSolver, type Solution, type SolveOptions } from '../../milp/solver.js';
import type { Routes } from '../../network/layers.js';
import { attains, commonStep, unitOf } from '../amounts.js';
import { Arcs } from './arcs.js';
import { isTooLong } from './paths.js';
import { unplacedIn } from './spare-search.js';
import { freeWavelengthsIn, loadIn, spareFor, type Task } from './task.js';

const CURE = 'Use --method heuristic.';
/** Beyond so many steps to a request, whole numbers of steps no longer help the solver. */
const MOST_STEPS = 1000;

export interface SparePaths {
  readonly paths: Routes;
  /** No paths that place as much traffic need less spare. */
  readonly bound: number;
  /** Whether it is proven that the wavelengths let no more traffic have a path. */
  readonly fullest: boolean;
}

/**
 * The least spare in all (6.33) with which every fiber holds its load in every state (6.34).
 * Where wavelengths are short, it first places the most traffic.
 */
export function solveSpare(task: Task, start: SparePaths, effort?: Effort): SparePaths {
  const { layers, requests, run } = task;
  const arcCount = 2 * requests.length * task.load.length;
  if (effort && !effort.affords(arcCount)) return start;
  checkModelSize({ variables: arcCount, rows: requests.length * layers.plant.nodes, nonzeros: 3 * arcCount }, CURE);
  const amounts = requests.map(({ amount }) => amount);
  const step = commonStep([...task.carried, ...layers.capacity.filter(Number.isFinite)]);
  const stepped = step !== undefined && amounts.every((amount) => amount <= MOST_STEPS * step);
  const unit = stepped ? step : unitOf(amounts);
  const inUnits = (amount: number): number => (stepped ? Math.round(amount / unit) : amount / unit);

  const model = new Model('minimize', CURE);
  const spare = Array.from(spareFor(task, []), (floor, fiber) => {
    return model.variable(`spare_fiber${fiber}`, { lower: inUnits(floor), integer: stepped });
  });
  const placed = requests.map(() =>
    model.variable('placed', { lower: start.fullest ? 1 : 0, upper: 1, integer: true }),
  );
  const arcs: Arcs[] = [];
  for (const [at, request] of requests.entries()) {
    if (run.shouldStop()) return start;
    arcs.push(new Arcs(model, layers.plant, request, () => true));
    arcs[at].keepLimits(model, layers);
    arcs[at].conserve(
      model,
      arcs[at].all.map(({ used }) => used),
      placed[at],
    );
  }
  for (const state of task.states) {
    const [load, free] = [loadIn(task, state), freeWavelengthsIn(task, state)];
    const traffic = emptyLists<Term>(load.length);
    for (const request of state.requests) {
      for (const { fiber, used } of arcs[request].all) traffic[fiber].push([used, inUnits(amounts[request])]);
    }
    const most = sum(state.requests.map((request) => amounts[request]));
    traffic.forEach((terms, fiber) => {
      const room = layers.capacity[fiber] - load[fiber];
      if (terms.length === 0) return;
      if (room < most) model.atMost(`capacity_fiber${fiber}`, [...terms, [spare[fiber], -1]], inUnits(room));
      if (!free || free[fiber] >= state.requests.length) return;
      model.atMost(`wavelengths_fiber${fiber}`, termsOf(terms.map(([used]) => used)), Math.max(0, free[fiber]));
    });
  }

  const valuesOf = (paths: Routes): Term[] => [
    ...arcs.flatMap((own, request) => own.valuesOf(paths[request])),
    ...placed.map((variable, request): Term => [variable, paths[request] ? 1 : 0]),
    ...Array.from(spareFor(task, paths), (amount, fiber): Term => [spare[fiber], inUnits(amount)]),
  ];
  const pathsIn = (values: Float64Array): Routes => arcs.map((own) => own.pathIn(values));
  // The solver's tolerance may let a path through that is a hair too long.
  const overlong = (paths: Routes): boolean =>
    paths.some((path, at) => path && isTooLong(layers, requests[at].link, path));
  return withSolver(model, run, (solver) => {
    const solve = (options: SolveOptions): Solution => (effort ? effort.solve(solver, options) : solver.solve(options));
    let { paths, fullest } = start;
    if (!fullest) {
      const traffic = placed.map((variable, request): Term => [variable, inUnits(amounts[request])]);
      model.setObjective('maximize', traffic);
      const { values, status, objective } = solve({ start: valuesOf(paths) });
      if (!values || overlong(pathsIn(values))) return start;
      [paths, fullest] = [pathsIn(values), status === 'optimal'];
      model.atLeast('placed', traffic, objective - 1e-7);
    }
    model.setObjective('minimize', termsOf(spare, unit));
    const { values, status, bound } = solve({ start: valuesOf(paths), phase: 'spare' });
    const found = values ? pathsIn(values) : paths;
    if (overlong(found)) return { paths, bound: start.bound, fullest };
    const [before, after] = [sum(spareFor(task, paths)), sum(spareFor(task, found))];
    const better = !attains(after, before) || unplacedIn(task, found) < unplacedIn(task, paths);
    const least = better ? after : before;
    const proven = stepped ? unit * Math.ceil(bound / unit - 1e-6) : bound;
    return {
      paths: better ? found : paths,
      bound: status === 'optimal' ? least : Math.min(least, Math.max(start.bound, proven)),
      fullest,
    };
  });
}
