import { sum } from '../base/lists.js';
import { tidy } from '../base/values.js';
import { type Route } from '../network/layers.js';
import type { Network } from '../network/network.js';
import { riskName, type Threat } from '../network/risks.js';
import { Listing } from './restoration/budget.js';
import { shortestOpenPath } from './restoration/paths.js';
import { freeWavelengthsIn, type Answer, type OutageState, type RestorationTask } from './restoration/task.js';
import type { Detour, Goal, Restoration, Spare, Traffic } from './result.js';

export function describeSpare(network: Network, spare: Float64Array): Spare {
  const needs = Array.from(spare, (amount, fiber) => {
    // A difference is only as exact as the sum that it came from.
    const capacity = network.layers.capacity[fiber];
    const short = Number(amount.toPrecision(8));
    return [
      network.fibers.ids[fiber],
      Math.abs(short - amount) < 1e-14 * (capacity + amount) ? short : tidy(amount),
    ] as const;
  }).filter(([, amount]) => amount > 0);
  return { total: tidy(sum(needs.map(([, amount]) => amount))), links: Object.fromEntries(needs) };
}

export function describeRestoration(
  network: Network,
  threat: Threat,
  goal: Goal,
  task: RestorationTask,
  answer: Answer,
): Restoration[] {
  const listing = new Listing(task.run);
  return task.states.map((cut) => {
    const detours: Detour[] = [];
    const blocked: number[] = [];
    const add = (link: number, path: Route, amount: number): void => {
      const carried = exactly(amount, task.carried[link]);
      detours.push({ link: network.links.ids[link], route: network.fiberIds(path), carried });
    };
    for (const request of cut.requests) {
      const path = answer.paths[request];
      if (path) add(task.requests[request].link, path, answer.amounts[request]);
      else if (goal === 'spare') blocked.push(task.requests[request].link);
    }
    if (goal === 'spare')
      for (const { link, path } of idleDetours(task, cut, answer, listing)) if (path) add(link, path, 0);
    return {
      risks: cut.scenario.map((risk) => riskName(network, threat.risks[risk])),
      failed: network.fiberIds(cut.fibers),
      affected: tidy(sum(cut.links.map((link) => task.carried[link]))),
      restored: tidy(sum(detours.map(({ carried }) => carried))),
      detours,
      ...(cut.unsavable.length > 0 && { unsavable: network.linkIds(cut.unsavable) }),
      ...(blocked.length > 0 && { blocked: network.linkIds(blocked) }),
    };
  });
}

/** An amount without noise, which is the user's own number where it is all of `whole`. */
export function exactly(amount: number, whole: number): number {
  return amount >= whole ? whole : Math.min(whole, tidy(amount));
}

/** Links without traffic need no capacity, and come up again wherever the other detours have left wavelengths. */
function idleDetours(
  task: RestorationTask,
  cut: OutageState,
  { paths }: Answer,
  listing: Listing,
): { link: number; path: Route | undefined }[] {
  const { layers, carried } = task;
  const idle = cut.links.filter((link) => carried[link] === 0);
  if (idle.length === 0 || task.run.isOverdue(0)) return [];
  const free = freeWavelengthsIn(task, cut) ?? new Float64Array(layers.length.length).fill(Infinity);
  for (const fiber of cut.fibers) free[fiber] = 0;
  for (const request of cut.requests) for (const fiber of paths[request] ?? []) free[fiber]--;
  return idle.map((link) => {
    if (task.run.isOverdue(free.length)) return { link, path: undefined };
    const path = shortestOpenPath(task, link, (fiber) => free[fiber] > 0);
    listing.add(path);
    for (const fiber of path ?? []) free[fiber]--;
    return { link, path };
  });
}

export function describeTraffic(
  { carried, states }: RestorationTask,
  demand: Float64Array,
  restoration: readonly Restoration[],
): Traffic {
  return {
    demand: tidy(sum(demand)),
    carried: tidy(sum(carried)),
    affected: tidy(sum(restoration.map(({ affected }) => affected))),
    restored: tidy(sum(restoration.map(({ restored }) => restored))),
    unsavable: tidy(sum(states.flatMap(({ unsavable }) => unsavable.map((link) => carried[link])))),
  };
}
