import type { Problem } from '../../analysis/problem.js';
import { tidy } from '../../base/values.js';
import { Model, type Term, type Variable } from '../../milp/model.js';
import { numericalError, type Incumbent, type RoutingOutcome } from '../../milp/routing/incumbent.js';
import { RoutingModel } from '../../milp/routing/routing-model.js';
import { Solver } from '../../milp/solver.js';
import { withinLimits } from '../../network/limits/violations.js';
import { attains } from '../amounts.js';
import type { BendersRound } from '../result.js';
import { fullValue, type Objective } from '../traffic/objective.js';
import { addFlows, type Flow } from './flows.js';
import { CURE } from './monolithic.js';

/** The master counts the value in thousandths of the most that it can be, and cuts must be broken by `SLACK` of those. */
const SCALE = 1000;
const SLACK = 1e-5;
/** Cuts are cheap to find on the master's relaxation. So many rounds of it may pass without lowering the bound. */
const PATIENCE = 40;
/** How far the running mean moves toward each solution. */
const PULL = 0.1;

/**
 * Benders decomposition of stage 1, section 7.2.3. The master chooses routes and guesses the value of their traffic.
 * A scenario that splits the routers gives a feasibility cut, and the duals of the flow subproblem an optimality cut.
 */
export function solveBenders(
  problem: Problem,
  objective: Objective,
  start?: Incumbent,
): RoutingOutcome & { rounds: BendersRound[] } {
  const routing = new RoutingModel(problem, { cure: CURE });
  if (!routing.complete) return { status: 'unfinished', best: start, bound: Infinity, rounds: [] };
  const benders = new Benders(problem, objective, routing, start);
  try {
    return benders.solve();
  } finally {
    benders.dispose();
  }
}

class Benders {
  private readonly master: Solver;
  private readonly subproblem: Solver;
  private readonly flows: Flow[];
  private readonly guess: Variable;
  /** The value of a unit of the guess. */
  private readonly step: number;
  private readonly rounds: BendersRound[] = [];
  private readonly center: Float64Array;
  private bound: number;

  constructor(
    private readonly problem: Problem,
    objective: Objective,
    private readonly routing: RoutingModel,
    private best?: Incumbent,
  ) {
    const { model, paths } = routing;
    this.bound = fullValue(objective);
    this.step = this.bound / SCALE || 1;
    this.guess = model.variable('value', { upper: this.bound / this.step });
    model.setObjective('maximize', [[this.guess, 1]]);
    this.center = new Float64Array(model.size.variables).fill(1);
    this.master = new Solver(model, problem.run);
    this.subproblem = new Solver(new Model('maximize', CURE), problem.run);
    this.flows = addFlows(this.subproblem.model, problem.layers, paths, objective);
  }

  solve(): RoutingOutcome & { rounds: BendersRound[] } {
    const { problem, routing, rounds } = this;
    for (let stalled = 0; !this.closed() && !problem.run.shouldStop();) {
      const relax = stalled < PATIENCE;
      const seen: Float64Array[] = [];
      const { status, values, bound } = this.master.solve({
        relax,
        start: !relax && this.best ? routing.paths.valuesOf(this.best.routes) : undefined,
        onSolution: (found) => seen.push(found),
      });
      if (status === 'infeasible') {
        if (this.best) throw numericalError('no solution where one is known');
        return { status, bound: -Infinity, rounds };
      }
      const before = this.bound;
      this.bound = Math.min(before, bound * this.step);
      if (!values) break;
      const cuts = { feasibilityCuts: 0, optimalityCuts: 0 };
      for (const solution of [...seen.slice(0, -1), values]) this.examine(solution, cuts);
      const stuck = cuts.feasibilityCuts + cuts.optimalityCuts === 0;
      if (relax) stalled = stuck ? PATIENCE : attains(this.bound, before) ? stalled + 1 : 0;
      const best = this.best?.objective ?? 0;
      if (this.closed()) this.bound = best;
      rounds.push({ best: tidy(best), bound: tidy(this.bound), ...cuts });
      problem.run.report({ phase: 'benders', done: rounds.length, best, bound: this.bound });
      if (stuck && !relax && !this.closed() && !problem.run.shouldStop())
        throw numericalError('a solution that breaks its cuts');
    }
    return { status: this.closed() ? 'optimal' : 'unfinished', best: this.best, bound: this.bound, rounds };
  }

  dispose(): void {
    this.master.dispose();
    this.subproblem.dispose();
  }

  private closed(): boolean {
    return this.best !== undefined && this.bound - this.best.objective <= 2 * SLACK * this.step;
  }

  /** Adds the cuts that a solution of the master breaks, and keeps its routes if they are the best that survive. */
  private examine(values: Float64Array, cuts: Pick<BendersRound, 'feasibilityCuts' | 'optimalityCuts'>): void {
    const { routing, step } = this;
    const { model, paths } = routing;
    const rows = model.size.rows;
    const { routes } = routing.check(values);
    cuts.feasibilityCuts += model.size.rows - rows;
    const shareAt = (arc: Variable): number => Math.min(1, Math.max(0, values[arc]));
    // Cuts made at the master's own solutions are weak. Those made near a running mean of them hold over a wide region.
    for (const share of [(arc: Variable): number => this.center[arc], shareAt]) {
      const cut = this.valueAt(share);
      if (!cut) return;
      const most = cut.slopes.reduce((total, [arc, slope]) => total + slope * shareAt(arc), cut.intercept);
      if (values[this.guess] <= most / step + SLACK) continue;
      const terms = cut.slopes.map(([arc, slope]): Term => [arc, -slope / step]);
      model.atMost('optimality', [[this.guess, 1], ...terms], cut.intercept / step);
      cuts.optimalityCuts++;
    }
    for (const { arc } of this.flows) this.center[arc] += PULL * (shareAt(arc) - this.center[arc]);
    // Routes read off a fractional solution may survive and yet break a limit.
    if (!routes || !withinLimits(this.problem, routes)) return;
    const taken = new Map(paths.valuesOf(routes));
    const objective = this.valueAt((arc) => taken.get(arc) ?? 0)?.value;
    if (objective !== undefined && !(this.best && attains(this.best.objective, objective)))
      this.best = { routes, objective };
  }

  /** The subproblem's value at these shares of the arcs, and a plane that touches it there and is nowhere below it. */
  private valueAt(share: (arc: Variable) => number): { value: number; intercept: number; slopes: Term[] } | undefined {
    const { subproblem, flows } = this;
    for (const { flow, arc, most } of flows) subproblem.model.setBounds(flow, 0, most * share(arc));
    const { objective: value, reducedCosts } = subproblem.solve({ relax: true });
    if (!reducedCosts) return undefined;
    const slopes = flows
      .map(({ flow, arc, most }): Term => [arc, most * reducedCosts[flow]])
      .filter(([, slope]) => slope > 1e-9 * this.step);
    return { value, intercept: slopes.reduce((rest, [arc, slope]) => rest - slope * share(arc), value), slopes };
  }
}
