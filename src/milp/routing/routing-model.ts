import type { Problem } from '../../analysis/problem.js';
import { withLinks, type Layers, type RouterPair, type Routes } from '../../network/layers.js';
import { withinLimits } from '../../network/limits/violations.js';
import { Model } from '../model.js';
import { withSolver, type Solver } from '../solver.js';
import { protect, type Formulation, type Protection } from './formulations.js';
import { numericalError, IncumbentAndBound, type RoutingOutcome, type RoutingSolveOptions } from './incumbent.js';
import { Lightpaths, type LightpathOptions } from './lightpaths.js';
import { addLimitRows, forbidTooLong } from './limit-rows.js';
import { Separator } from './separator.js';
import { NOISE } from './usage.js';

export interface RoutingModelOptions extends Omit<LightpathOptions, 'firstOptional'> {
  /** Default `'cutset'`. */
  formulation?: Formulation;
  /** Links that may be added. They follow the given links, and `paths.presence` has their variables. */
  candidates?: readonly RouterPair[];
  /** What an earlier model of the same problem, with the same candidates, has learned. */
  separator?: Separator;
}

/** Rounds of rows at the LP stage that may pass without raising the bound. */
const PATIENCE = 30;

/**
 * Routes that survive, as a model with no objective. Set one on `model`, with any more variables and rows over
 * `paths`, and call `solve`.
 */
export class RoutingModel {
  readonly model: Model;
  /** The problem's layers with the candidates. */
  readonly layers: Layers;
  readonly paths: Lightpaths;
  /** False if the run stopped while the model was built, so that it lacks rows or variables. */
  readonly complete: boolean;
  private readonly problem: Problem;
  private readonly separator: Separator;
  private readonly protection: Protection;
  private readonly formulation: Formulation;

  /** @throws `LIMIT` if the model would not fit in the solver's memory. */
  constructor(given: Problem, options: RoutingModelOptions = {}) {
    const { formulation = 'cutset', candidates = [], cure } = options;
    const layers = (this.layers = withLinks(given.layers, candidates));
    const problem = (this.problem = { ...given, layers });
    const model = (this.model = new Model('minimize', cure));
    const firstOptional = given.layers.routes.length;
    this.formulation = formulation;
    this.paths = new Lightpaths(model, layers, { ...options, firstOptional }, () => problem.run.shouldStop());
    addLimitRows(model, problem, this.paths);
    this.separator = options.separator ?? new Separator(problem);
    this.protection = protect(formulation, { problem, model, paths: this.paths, separator: this.separator });
    this.complete = !problem.run.stopped;
  }

  /**
   * Tests a solution, which may be fractional, and adds rows that it breaks. `routes` is there only if they survive within their limits.
   * This is the step to call from a loop of one's own, such as Benders'.
   */
  check(values: ArrayLike<number>): { routes?: Routes; rowsAdded: boolean } {
    const routes = this.paths.routesAt(values);
    const fatal = this.separator.fatalOutages(routes);
    if (!fatal) return { rowsAdded: false };
    const whole = this.paths.arcs.every((arcs) =>
      arcs.every(({ variable }) => values[variable] < NOISE || values[variable] > 1 - NOISE),
    );
    const forbidden = whole && forbidTooLong(this.model, this.problem, this.paths, routes);
    const rowsAdded = this.protection.mend(this.paths.usageAt(values), fatal) || forbidden;
    return fatal.length === 0 && withinLimits(this.problem, routes) ? { routes, rowsAdded } : { rowsAdded };
  }

  /** Solves, verifies and adds rows until the answer survives. The model then has the true optimum by itself. */
  solve(options: RoutingSolveOptions = {}): RoutingOutcome {
    const state = new IncumbentAndBound(this.model, options);
    withSolver(this.model, this.problem.run, (solver) => {
      if (this.formulation === 'cutset') this.relax(solver, state);
      this.branch(solver, state);
    });
    return state.outcome();
  }

  /** LPs resume from their basis, so rows are far cheaper to find here than by branching again and again. */
  private relax(solver: Solver, state: IncumbentAndBound): void {
    const { integer } = this.model.variables;
    for (let stalled = 0; stalled < PATIENCE && this.goesOn(state);) {
      const solution = state.effort.solve(solver, { relax: true });
      stalled = state.raise(solution) ? 0 : stalled + 1;
      const { values } = solution;
      if (!values) return;
      const { routes, rowsAdded } = this.check(values);
      if (routes && values.every((value, at) => !integer[at] || Math.abs(value - Math.round(value)) < NOISE)) {
        const rounded = values.map((value, at) => (integer[at] ? Math.round(value) + 0 : value));
        state.offer(routes, rounded, true);
      }
      if (!rowsAdded) return;
    }
  }

  private branch(solver: Solver, state: IncumbentAndBound): void {
    const { gap, settings, firstOnly } = state.options;
    while (this.goesOn(state)) {
      this.protection.anticipate();
      const { best } = state;
      const seen: Float64Array[] = [];
      const solution = state.effort.solve(solver, {
        gap,
        start: best && this.paths.valuesOf(best.routes),
        settings: { ...(firstOnly && { mip_max_improving_sols: 1 }), ...settings },
        onSolution: (values) => {
          // Verified at once, so that a stop loses nothing.
          const routes = this.paths.routesAt(values);
          if (this.separator.fatalOutages(routes)?.length === 0 && withinLimits(this.problem, routes))
            state.offer(routes, values, false);
          else seen.push(values);
        },
        onBound: (bound) => {
          state.raise({ status: 'unfinished', bound });
          this.report(state);
        },
      });
      state.raise(solution);
      if (!solution.values || this.problem.run.shouldStop()) return;
      const { routes, rowsAdded } = this.check(solution.values);
      if (routes) return state.offer(routes, solution.values, solution.status === 'optimal');
      if (!rowsAdded && !this.problem.run.shouldStop()) throw numericalError('a solution that breaks its rows');
      for (const values of seen) this.check(values);
    }
  }

  private goesOn(state: IncumbentAndBound): boolean {
    this.report(state);
    return !state.over() && !this.problem.run.shouldStop();
  }

  private report(state: IncumbentAndBound): void {
    const { phase, onProgress } = state.options;
    const { best, bound } = state.outcome();
    const proven = Number.isFinite(bound) ? bound : undefined;
    onProgress?.(best?.objective, proven);
    if (phase) this.problem.run.report({ phase, best: best?.objective, bound: proven });
  }
}
