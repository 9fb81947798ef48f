import { readPlan } from '../analysis/plan-schema.js';
import { tidy } from '../base/values.js';
import { listCell, toCsv } from '../formats/csv-text.js';
import type { ResultDocument } from '../network/document.js';
import type { Plan, Restoration } from './result.js';

/** One fiber's capacity and use. */
export interface FiberUse {
  fiber: string;
  source: string;
  target: string;
  /** Undefined where unlimited. */
  capacity?: number;
  /** The load while nothing has failed. */
  working: number;
  /** The greatest load in any scenario. */
  peak: number;
  spare: number;
  /** The first scenario with that load, if it is above the working load. */
  peakIn?: Restoration;
}

export function fiberUses({ physical, logical, result }: ResultDocument<Plan>): FiberUse[] {
  const [carried, spare] = [result.carried, result.spare.links].map((byId) => new Map(Object.entries(byId)));
  const riders = new Map(physical.links.map(({ id }) => [id, [] as string[]]));
  for (const { id, route = [] } of logical.links) for (const fiber of route) riders.get(fiber)?.push(id);
  const loadOn = (fiber: string, broken?: Set<string>): number => {
    return (riders.get(fiber) ?? []).reduce(
      (load, link) => load + (broken?.has(link) ? 0 : (carried.get(link) ?? 0)),
      0,
    );
  };
  const uses = new Map<string, FiberUse>();
  for (const { id, source, target, capacity } of physical.links) {
    const working = tidy(loadOn(id));
    uses.set(id, { fiber: id, source, target, capacity, working, peak: working, spare: spare.get(id) ?? 0 });
  }
  for (const entry of result.restoration) {
    const broken = new Set(entry.failed.flatMap((fiber) => riders.get(fiber) ?? []));
    const loads = new Map<string, number>();
    for (const detour of entry.detours) {
      for (const fiber of detour.route) loads.set(fiber, (loads.get(fiber) ?? loadOn(fiber, broken)) + detour.carried);
    }
    for (const [fiber, load] of loads) {
      const use = uses.get(fiber);
      if (use && tidy(load) > use.peak) Object.assign(use, { peak: tidy(load), peakIn: entry });
    }
  }
  return [...uses.values()];
}

/**
 * A plan's capacity table as CSV, with a row for each fiber: its capacity, its load with no failure, its peak load, the
 * spare to add, and the risks whose loss causes the peak.
 *
 * @example
 * ```ts
 * const planned = provisionSync(loadNetwork('examples/backbone.json'), { goal: 'spare' });
 * console.log(spareToCsv(planned));
 * ```
 */
export function spareToCsv(planned: ResultDocument<Plan>): string {
  const input: unknown = (planned as Partial<ResultDocument<Plan>> | undefined)?.result;
  readPlan(input);
  const rows = fiberUses(planned).map(({ fiber, source, target, capacity, working, peak, spare, peakIn }) => {
    // A saved plan need not name its risks.
    const { risks, failed = [] }: Partial<Restoration> = peakIn ?? {};
    return [fiber, source, target, capacity, working, peak, spare, listCell(risks?.map(({ id }) => id) ?? failed)];
  });
  return toCsv([['fiber', 'source', 'target', 'capacity', 'working', 'peak', 'spare', 'peak_when_lost'], ...rows]);
}
