import { isPlan, readAmounts, readPlan } from '../analysis/plan-schema.js';
import { checkPlan, type PlanCheck } from '../analysis/plan.js';
import { CrosslayerError } from '../base/errors.js';
import { sum, union } from '../base/lists.js';
import type { Run } from '../base/run.js';
import { fiberLinks } from '../network/layers.js';
import type { Network } from '../network/network.js';
import type { PagePlan } from './data.js';

/** A saved capacity plan, checked, with every load recomputed. */
export interface Loads extends PagePlan {
  readonly check: PlanCheck;
  readonly spare: Float64Array;
  /** The most that each fiber carries in any scenario, and the cut fibers of that scenario. */
  readonly peaks: { load: number; failed: number[] }[];
  /** Summed over the plan's scenarios. */
  readonly affected: number;
  readonly restored: number;
  /** The scenarios in which a stopped run did not look for detours. */
  readonly unplanned?: number;
}

/** Undefined without a plan, and the reason if the plan cannot be read. */
export function loadsOf(network: Network, run: Run): Loads | string | undefined {
  const { result } = network.document;
  if (!isPlan(result)) return undefined;
  try {
    return { check: checkPlan(network, result, { routes: network.layers.routes, run }), ...recompute(network) };
  } catch (error) {
    if (error instanceof CrosslayerError && ['INVALID_INPUT', 'INVALID_OPTION', 'LIMIT'].includes(error.code)) {
      return error.message;
    }
    throw error;
  }
}

/** The checker has made sure that the network has every id. */
function recompute({ document, layers, fibers, links }: Network): Omit<Loads, 'check'> {
  const plan = readPlan(document.result);
  const carried = [...readAmounts(plan.carried, links.ids, ['carried'])];
  const traffic = (some: readonly number[]): number => sum(some.map((link) => carried[link]));
  const fibersOf = (ids: readonly string[]): number[] => ids.flatMap((id) => fibers.find(id) ?? []);
  const riders = fiberLinks(layers, layers.routes);
  const load = riders.map(traffic);
  const peaks: Loads['peaks'] = load.map((working) => ({ load: working, failed: [] }));
  const detours: PagePlan['detours'] = {};
  let [affected, restored] = [0, 0];
  for (const entry of plan.restoration) {
    const failed = union([fibersOf(entry.failed)]);
    const broken = new Set(failed.flatMap((fiber) => riders[fiber]));
    const around = entry.detours.map(({ link, route, carried: amount }) => {
      return { link: links.find(link) as number, route: fibersOf(route), carried: amount };
    });
    detours[failed.join()] = around;
    affected += traffic([...broken]);
    restored += sum(around.map((detour) => detour.carried));
    for (const fiber of union(around.map(({ route }) => route))) {
      const moved = sum(around.filter(({ route }) => route.includes(fiber)).map((detour) => detour.carried));
      const total = moved + traffic(riders[fiber].filter((link) => !broken.has(link)));
      if (total > peaks[fiber].load) peaks[fiber] = { load: total, failed };
    }
  }
  const spare = readAmounts(plan.spare.links, fibers.ids, ['spare', 'links']);
  return { carried, load, detours, spare, peaks, affected, restored, unplanned: plan.unplanned };
}
