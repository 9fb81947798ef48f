// Exact answers on loss. The model starts as bare routes, and gains a row for each outage that a solution meets.
import { riskLosses } from '../../analysis/loss/loss.js';
import { ScenarioLosses } from '../../analysis/loss/scenario-losses.js';
import { outageOf, partsAfter } from '../../analysis/outage.js';
import type { Problem } from '../../analysis/problem.js';
import { range, sum } from '../../base/lists.js';
import type { Effort } from '../../milp/effort.js';
import { fitsSolver, Model, termsOf, type Variable } from '../../milp/model.js';
import { Lightpaths, sizeWithArcs } from '../../milp/routing/lightpaths.js';
import { addLimitRows, forbidTooLong } from '../../milp/routing/limit-rows.js';
import { Solver } from '../../milp/solver.js';
import type { Routes } from '../../network/layers.js';
import { linksLeaving } from '../obstacles.js';
import { shortestRoutes } from '../shortest-paths.js';
import { forcedOutages, singleRisks, type ForcedOutage } from './forced.js';
import { strandedIn } from './stranded.js';

const SCENARIOS_A_ROUND = 64;

/** The best routes under the objective, a proof that no routes meet the rows, or neither within the effort. */
export type Solved = Routes | 'infeasible' | 'undecided';

/** Routes with no avoidable loss: the shortest, or within `gap` of that. */
export function solveAvoidable(problem: Problem, effort: Effort, gap = 0): Solved {
  return (
    withModel(problem, effort, (routing) => {
      routing.model.setObjective('minimize', routing.paths.lengthTerms());
      return routing.solve(gap, (routes) => {
        const scenarios = new ScenarioLosses(problem, routes).findAvoidable(SCENARIOS_A_ROUND);
        for (const forced of forcedOutages(problem, routes, scenarios ?? [])) {
          for (const routers of strandedIn(
            problem.layers,
            outageOf(routes, problem.threat.risks, forced.scenario),
          ).flat()) {
            const down = routing.down(linksLeaving(problem.layers, routers), forced);
            routing.model.atMost('joined', termsOf(down), down.length - 1);
          }
        }
        return scenarios?.length === 0;
      });
    }) ?? 'undecided'
  );
}

/**
 * Routes of the least loss, and `shortest` if no others of that loss are shorter. Loss only grows as more links go down,
 * so a scenario loses at least as much again whenever the same links between its parts are down.
 */
export function solveLeastLoss(problem: Problem, effort: Effort): { routes: Routes; shortest: boolean } | undefined {
  const { layers, threat, kernel } = problem;
  return withModel(problem, effort, (routing) => {
    const { model } = routing;
    const forced = forcedOutages(problem, shortestRoutes(kernel, layers), singleRisks(problem));
    const beyond = forced.map(() => model.variable('loss'));
    const accepts = (routes: Routes, values: Float64Array): boolean => {
      const { rows } = model.size;
      riskLosses(layers, routes, threat.risks).forEach(({ total }, risk) => {
        const more = total - forced[risk].loss.total;
        if (more < values[beyond[risk]] + 1e-4) return;
        const parts = partsAfter(layers, outageOf(routes, threat.risks, [risk]));
        const down = routing.down(
          [...new Set(parts.flatMap((routers) => linksLeaving(layers, routers)))],
          forced[risk],
        );
        model.atLeast('loss', [[beyond[risk], 1], ...termsOf(down, -more)], more * (1 - down.length));
      });
      return model.size.rows === rows;
    };
    model.setObjective('minimize', termsOf(beyond));
    const routes = routing.solve(0, accepts);
    if (typeof routes === 'string') return undefined;
    const least = sum(
      riskLosses(layers, routes, threat.risks).map(({ total }, risk) => total - forced[risk].loss.total),
    );
    model.atMost('least_loss', termsOf(beyond), least);
    model.setObjective('minimize', routing.paths.lengthTerms());
    const shortest = routing.solve(0, accepts);
    return typeof shortest === 'string' ? { routes, shortest: false } : { routes: shortest, shortest: true };
  });
}

function withModel<Result>(
  problem: Problem,
  effort: Effort,
  use: (routing: RoutingModel) => Result,
): Result | undefined {
  const arcs = 2 * problem.layers.routes.length * problem.layers.length.length;
  if (!fitsSolver(sizeWithArcs(arcs)) || !effort.affords(arcs) || problem.run.shouldStop()) return undefined;
  const routing = new RoutingModel(problem, effort);
  try {
    return use(routing);
  } finally {
    routing.solver.dispose();
  }
}

class RoutingModel {
  readonly model = new Model();
  readonly solver: Solver;
  readonly paths: Lightpaths;
  private readonly shortest: Routes;
  private readonly downs = new Map<string, Variable>();

  constructor(
    private readonly problem: Problem,
    private readonly effort: Effort,
  ) {
    const { layers: given, kernel, run } = problem;
    const shortest = (this.shortest = shortestRoutes(kernel, given));
    // A link that no fibers can carry is pinned to none.
    const pinned = given.pinned.map((own, link) => (shortest[link] ? own : 1));
    const layers = { ...given, pinned, routes: range(pinned.length).map((link) => given.routes[link] ?? []) };
    this.paths = new Lightpaths(this.model, layers, { simple: false }, () => run.shouldStop());
    addLimitRows(this.model, { ...problem, layers }, this.paths);
    this.solver = new Solver(this.model, run);
  }

  /** For each of the links that can keep clear of the outage, a variable that is 1 if it does not. */
  down(links: readonly number[], { scenario, fibers, links: forced }: ForcedOutage): Variable[] {
    return links
      .filter((link) => !forced.includes(link))
      .map((link) => {
        const key = `${link} ${scenario.join()}`;
        const known = this.downs.get(key);
        if (known !== undefined) return known;
        const down = this.model.variable('down', { upper: 1 });
        for (const fiber of fibers)
          this.model.atLeast('down', [[down, 1], ...termsOf(this.paths.use(link, fiber), -1)], 0);
        this.downs.set(key, down);
        return down;
      });
  }

  /** Solves again and again until `accepts` has no row to add. */
  solve(gap: number, accepts: (routes: Routes, values: Float64Array) => boolean): Solved {
    const { problem, model, paths, effort } = this;
    while (!effort.spent && !problem.run.shouldStop()) {
      const { status, values } = effort.solve(this.solver, { gap });
      if (status === 'infeasible') return status;
      if (!values || (gap === 0 && status !== 'optimal')) break;
      const routes = paths.routesAt(values).map((route, link) => this.shortest[link] && route);
      if (!forbidTooLong(model, problem, paths, routes) && accepts(routes, values)) return routes;
    }
    return 'undecided';
  }
}
