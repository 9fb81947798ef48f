import { otherEnd } from '../../base/graph.js';
import { range, union } from '../../base/lists.js';
import type { Effort } from '../../milp/effort.js';
import { Model, termsOf, type Term, type Variable } from '../../milp/model.js';
import { Solver } from '../../milp/solver.js';
import { thinCut, type Cut } from './cut-bound.js';
import { cyclesAmong, LEAST_PROFIT, profitOf, type Cycle, type CycleTask, type Prices } from './task.js';

/** Branch and bound costs this many times what its iterations would in a linear program. */
const BRANCHING = 6;
/** The answer is mostly that there is no cycle, so time spent on looking for one is lost. */
const PROVING = {
  mip_heuristic_effort: 0,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_allow_restart: false,
  mip_pscost_minreliable: 0,
  mip_allow_cut_separation_at_nodes: false,
};

/**
 * Finds a profitable cycle, or proves that there is none. It chooses cycles that share no site. That a fiber straddles
 * only where both its ends lie on the same one is enforced by cuts, which are added as they are violated.
 */
export class CycleModel {
  private readonly model = new Model('maximize');
  private readonly solver: Solver;
  private readonly fibers: number[];
  private readonly taken: Variable[];
  /** Whether one cycle has both ends of the fiber. */
  private readonly spanned: Variable[];

  constructor(
    private readonly task: CycleTask,
    cuts: readonly Cut[],
  ) {
    const { model } = this;
    const { need, fibersAt, straddling, run } = task;
    this.solver = new Solver(model, run);
    this.fibers = union(fibersAt);
    this.taken = range(need.length).map(() => model.binary('taken'));
    this.spanned = straddling ? this.taken.map(() => model.variable('spanned', { upper: 1 })) : this.taken;
    for (const fibers of fibersAt) {
      const visited = model.binary('visited');
      model.equal('degree', [...termsOf(fibers.map((fiber) => this.taken[fiber])), [visited, -2]], 0);
      for (const fiber of fibers)
        model.atMost(
          'end',
          [
            [this.spanned[fiber], 1],
            [visited, -1],
          ],
          0,
        );
    }
    if (straddling)
      for (const fiber of this.fibers)
        model.atMost(
          'on',
          [
            [this.taken[fiber], 1],
            [this.spanned[fiber], -1],
          ],
          0,
        );
    for (const cut of cuts) this.addCut(cut);
  }

  /** Some profitable cycles: none only if none exists. Undefined if the effort or the time ran out first. */
  profitable(prices: Prices, effort: Effort): Cycle[] | undefined {
    const { task, model, taken, spanned, fibers } = this;
    const { reward, toll } = prices;
    // As in the search, a fiber on a p-cycle is credited with two units and then charged one.
    const terms = fibers.flatMap((fiber): Term[] => [
      [spanned[fiber], 2 * reward[fiber]],
      [taken[fiber], -reward[fiber] - toll[fiber]],
    ]);
    model.setObjective('maximize', terms);
    for (let relax = true; !effort.spent;) {
      const part = effort.atMost(effort.left / BRANCHING);
      const before = part.left;
      const found: Cycle[] = [];
      const onSolution = (values: Float64Array): void => {
        for (const cycle of this.cyclesIn(values)) if (profitOf(task, prices, cycle) > LEAST_PROFIT) found.push(cycle);
      };
      const { status, values, objective } = part.solve(this.solver, { relax, onSolution, settings: PROVING });
      if (!relax && before < Infinity) effort.spend((BRANCHING - 1) * (before - part.left));
      if (!relax && values) onSolution(values);
      if (found.length > 0) return found;
      if (status !== 'optimal' || !values) return undefined;
      if (objective <= LEAST_PROFIT) return [];
      const cuts: Cut[] = relax ? this.thinCuts(values, effort) : this.cutsAround(values);
      // Each of the chosen cycles is then below the least profit, though their sum is not.
      if (!relax && cuts.length === 0) return [];
      for (const cut of cuts) this.addCut(cut);
      relax = cuts.length > 0;
    }
    return undefined;
  }

  dispose(): void {
    this.solver.dispose();
  }

  private cyclesIn(values: Float64Array): Cycle[] {
    return cyclesAmong(
      this.task,
      this.fibers.filter((fiber) => values[this.taken[fiber]] > 0.5),
    );
  }

  private thinCuts(values: Float64Array, effort: Effort): Cut[] {
    return this.fibers.flatMap((fiber) => {
      const wanted = 2 * values[this.spanned[fiber]] - values[this.taken[fiber]];
      const others = thinCut(this.task, values, fiber, wanted - 0.01, effort);
      return others ? [{ fiber, others }] : [];
    });
  }

  /** For each chosen cycle that a fiber is said to span to another: the cuts through the fibers that leave it. */
  private cutsAround(values: Float64Array): Cut[] {
    const { plant, fibersAt } = this.task;
    return this.cyclesIn(values).flatMap((cycle) => {
      const sites = new Set(cycle.flatMap((fiber) => [plant.from[fiber], plant.to[fiber]]));
      const leaving = [...sites].flatMap((site) => fibersAt[site].filter((f) => !sites.has(otherEnd(plant, f, site))));
      const wrong = leaving.filter((fiber) => values[this.spanned[fiber]] > 1e-4);
      return wrong.map((fiber) => ({ fiber, others: leaving.filter((other) => other !== fiber) }));
    });
  }

  private addCut({ fiber, others }: Cut): void {
    const crossing = termsOf([fiber, ...others].map((one) => this.taken[one]));
    this.model.atLeast('cut', [...crossing, [this.spanned[fiber], -2]], 0);
  }
}
