import { emptyLists } from '../../base/lists.js';
import { Model, termsOf } from '../../milp/model.js';
import type { Routes } from '../../network/layers.js';
import { fromSolver, unitOf } from '../amounts.js';
import { bottlenecksOf, fillGreedily } from './closed-forms.js';
import { tranchesOf, type Tranche, type Objective } from './objective.js';

/** The traffic of most value that fits the fibers of given routes, (6.53) to (6.58). Variable `i` is tranche `i`. */
export class Packing {
  readonly model = new Model('maximize');
  readonly tranches: readonly Tranche[];
  /** The fibers that bind each link. */
  readonly bottlenecks: readonly number[][];
  private readonly unit: number;

  constructor(
    readonly capacity: Float64Array,
    private readonly routes: Routes,
    readonly objective: Objective,
  ) {
    const { demand, wholeUnits } = objective;
    const unit = (this.unit = wholeUnits ? 1 : unitOf(demand));
    const riders = emptyLists(capacity.length);
    this.tranches = tranchesOf(objective).filter(({ link }) => routes[link]);
    this.bottlenecks = bottlenecksOf(capacity, routes, demand);
    for (const { link, size, value } of this.tranches) {
      const traits = { upper: size / unit, cost: value * unit, integer: wholeUnits };
      const variable = this.model.variable(`carried_link${link}`, traits);
      for (const fiber of this.bottlenecks[link]) riders[fiber].push(variable);
    }
    riders.forEach((variables, fiber) => {
      const room = wholeUnits ? Math.floor(capacity[fiber]) : capacity[fiber] / unit;
      if (variables.length > 0) this.model.atMost(`capacity_fiber${fiber}`, termsOf(variables), room);
    });
  }

  /** Each link's traffic in a solution, rounded down where units are whole, with any room that is left filled. */
  carriedAt(values: ArrayLike<number>): Float64Array {
    const { objective, unit } = this;
    const start = new Float64Array(objective.demand.length);
    this.tranches.forEach(({ link, size }, at) => {
      start[link] += Math.min(
        size,
        objective.wholeUnits ? Math.floor(values[at] + 1e-7) : fromSolver(values[at], unit),
      );
    });
    return fillGreedily(this.capacity, this.routes, objective, start);
  }
}
