import { otherEnd } from '../../base/graph.js';
import { range, sum, union } from '../../base/lists.js';
import type { Effort } from '../../milp/effort.js';
import { checkModelSize, Model, termsOf } from '../../milp/model.js';
import { withSolver } from '../../milp/solver.js';
import type { CycleTask, Prices } from './task.js';

/** A fiber, and the other fibers of a cut through it. */
export interface Cut {
  readonly fiber: number;
  readonly others: readonly number[];
}

const NOISE = 1e-7;

/**
 * Feasible prices, from a relaxation without cycles. Whatever cycles carry on a fiber, and whatever they protect there,
 * must pass each cut through it on the cut's other fibers. For rings nothing is lost: by Seymour's theorem on sums of
 * circuits, amounts that pass this test are a sum of cycles.
 */
export function cutBound(task: CycleTask, effort: Effort): { prices: Prices; cuts: Cut[] } {
  const { need, room, fibersAt, straddling, run } = task;
  let prices: Prices = { reward: need.map(() => 0), toll: room.map((free) => Number(free < 0)) };
  // Each fiber at a site has a row with all the others there.
  const nonzeros = sum(fibersAt.map(({ length }) => length * length));
  checkModelSize({ variables: need.length, rows: need.length, nonzeros }, 'Leave out --compare.');
  const model = new Model();
  const onCycles = union(fibersAt);
  const taken = range(need.length).map(() => model.variable('taken'));
  const around = straddling ? taken.map(() => model.variable('around')) : taken;
  const covers = around.map((variable, fiber) => model.atLeast('cover', [[variable, 1]], need[fiber]));
  const fits = taken.map((variable, fiber) => {
    if (straddling)
      model.atLeast(
        'return',
        [
          [around[fiber], 1],
          [variable, -1],
        ],
        0,
      );
    if (room[fiber] === Infinity) return undefined;
    return model.atLeast(
      'fit',
      [
        [model.variable('spare', { cost: 1 }), 1],
        [variable, -1],
      ],
      -room[fiber],
    );
  });
  const cuts: Cut[] = [];
  let fresh = fibersAt.flatMap((fibers) =>
    fibers.map((fiber) => ({ fiber, others: fibers.filter((f) => f !== fiber) })),
  );
  const atSites = fresh.length;
  withSolver(model, run, (solver) => {
    while (fresh.length > 0 && !effort.spent) {
      for (const cut of fresh) {
        cuts.push(cut);
        model.atLeast('cut', [...termsOf(cut.others.map((fiber) => taken[fiber])), [around[cut.fiber], -1]], 0);
      }
      const { values, duals } = effort.solve(solver, {});
      if (!values || !duals) return;
      prices = {
        reward: Float64Array.from(covers, (row) => Math.max(0, duals[row])),
        toll: Float64Array.from(fits, (row) => (row === undefined ? 0 : Math.min(1, Math.max(0, duals[row])))),
      };
      fresh = onCycles.flatMap((fiber) => {
        const others = effort.spent ? undefined : thinCut(task, values, fiber, values[around[fiber]], effort);
        return others ? [{ fiber, others }] : [];
      });
    }
  });
  return { prices, cuts: cuts.slice(atSites) };
}

/** The other fibers of a cut through `fiber` whose widths add up to less than `wanted`, by augmenting paths. */
export function thinCut(
  { plant, fibersAt }: CycleTask,
  width: Float64Array,
  fiber: number,
  wanted: number,
  effort: Effort,
): number[] | undefined {
  const flow = new Map<number, number>();
  const sign = (edge: number, site: number): number => (plant.from[edge] === site ? 1 : -1);
  const free = (edge: number, site: number): number => width[edge] - sign(edge, site) * (flow.get(edge) ?? 0);
  const [source, target] = [plant.from[fiber], plant.to[fiber]];
  for (let missing = wanted; missing > 100 * NOISE;) {
    const reachedBy = new Map([[source, fiber]]);
    for (const site of reachedBy.keys()) {
      if (reachedBy.has(target)) break;
      for (const edge of fibersAt[site]) {
        const next = otherEnd(plant, edge, site);
        if (edge !== fiber && !reachedBy.has(next) && free(edge, site) > NOISE / 100) reachedBy.set(next, edge);
      }
    }
    effort.spend(4 * reachedBy.size);
    if (!reachedBy.has(target)) {
      return [...reachedBy.keys()].flatMap((site) =>
        fibersAt[site].filter((edge) => edge !== fiber && !reachedBy.has(otherEnd(plant, edge, site))),
      );
    }
    const steps: [edge: number, from: number][] = [];
    for (let site = target; site !== source;) {
      const edge = reachedBy.get(site) as number;
      steps.push([edge, (site = otherEnd(plant, edge, site))]);
    }
    const amount = steps.reduce((least, step) => Math.min(least, free(...step)), missing);
    for (const [edge, site] of steps) flow.set(edge, (flow.get(edge) ?? 0) + sign(edge, site) * amount);
    missing -= amount;
  }
  return undefined;
}
