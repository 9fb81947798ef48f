import { incidence } from '../../base/graph.js';
import { sum } from '../../base/lists.js';
import type { Effort } from '../../milp/effort.js';
import type { Network } from '../../network/network.js';
import { loadsOf, unitOf } from '../amounts.js';
import type { Working } from '../restoration/task.js';
import type { CycleProtection } from '../result.js';
import { generateCycles } from './generation.js';
import { cyclesAmong, type CycleTask } from './task.js';

/** Without the solver's noise, and well within the checker's tolerance. */
const rounded = (amount: number): number => Number(amount.toPrecision(11));

/** Protects each fiber's load against the cut of that fiber alone: by p-cycles with `straddling`, and else by rings. */
export function cycleCover(
  network: Network,
  { layers, routes, carried, plant, run }: Working,
  straddling: boolean,
  effort: Effort,
): CycleProtection {
  const { capacity } = layers;
  const load = loadsOf(capacity.length, routes, carried);
  const bridges = new Set(plant.bridges());
  const isLoop = (fiber: number): boolean => layers.plant.from[fiber] === layers.plant.to[fiber];
  const unit = unitOf(load);
  // No fiber's cycles need more than all loads together, and far greater numbers would upset the solver.
  const plenty = sum(load);
  const task: CycleTask = {
    plant: layers.plant,
    fibersAt: incidence(layers.plant).map((fibers) => fibers.filter((fiber) => !bridges.has(fiber) && !isLoop(fiber))),
    need: load.map((amount, fiber) => (bridges.has(fiber) ? 0 : amount / unit)),
    room: load.map((amount, fiber) =>
      capacity[fiber] - amount > 4 * plenty ? Infinity : (capacity[fiber] - amount) / unit,
    ),
    straddling,
    run,
  };
  const { amounts, bound } = generateCycles(task, plant, effort);
  const cycles = [...amounts]
    .map(([cycle, amount]) => ({ fibers: cyclesAmong(task, cycle)[0], amount: rounded(amount * unit) }))
    .sort((a, b) => b.amount - a.amount);
  const peak = load.slice();
  for (const { fibers, amount } of cycles) for (const fiber of fibers) peak[fiber] += amount;
  const spare = [...peak].flatMap((amount, fiber): [string, number][] => {
    const beyond = Number(amount.toPrecision(10)) - capacity[fiber];
    return amount - capacity[fiber] > 5e-10 * amount ? [[network.fibers.ids[fiber], rounded(beyond)]] : [];
  });
  const total = Number(sum(spare.map(([, amount]) => amount)).toPrecision(10));
  const optimal = total - bound * unit <= 1e-6 * total;
  return {
    total,
    links: Object.fromEntries(spare),
    bound: optimal ? total : rounded(Math.max(0, bound * unit)),
    optimal,
    cycles: cycles.map(({ fibers, amount }) => ({ fibers: network.fiberIds(fibers), amount })),
    unprotected: network.fiberIds([...bridges].filter((fiber) => load[fiber] > 0)),
  };
}
