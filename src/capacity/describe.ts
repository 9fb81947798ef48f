import { sum } from '../base/lists.js';
import { linkSites, type Route } from '../network/layers.js';
import type { Network } from '../network/network.js';
import { riskName, type Threat } from '../network/risks.js';
import { tidy } from './amounts.js';
import { channelsIn, type Answer, type Cut, type RestorationTask } from './restoration/task.js';
import type { Goal, Restoration, Spare, Traffic } from './result.js';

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
  return task.states.map((cut) => {
    const all = cut.requests.map((request) => {
      return { link: task.requests[request].link, path: answer.paths[request], amount: answer.amounts[request] };
    });
    const blocked = goal === 'spare' ? all.filter(({ path }) => !path).map(({ link }) => link) : [];
    if (goal === 'spare')
      all.push(
        ...idleDetours(
          task,
          cut,
          all.flatMap(({ path }) => path ?? []),
        ),
      );
    const detours = all.flatMap(({ link, path, amount }) => {
      return path
        ? [
            {
              link: network.links.ids[link],
              route: network.fiberIds(path),
              carried: exactly(amount, task.carried[link]),
            },
          ]
        : [];
    });
    return {
      risks: cut.scenario.map((risk) => riskName(network, threat.risks[risk])),
      failed: network.fiberIds(cut.fibers),
      affected: tidy(sum(cut.freed.map((link) => task.carried[link]))),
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
  cut: Cut,
  taken: Route,
): { link: number; path: Route | undefined; amount: 0 }[] {
  const { layers, plant, carried } = task;
  const idle = cut.freed.filter((link) => carried[link] === 0);
  if (idle.length === 0) return [];
  const free = channelsIn(task, cut) ?? new Float64Array(layers.length.length).fill(Infinity);
  for (const fiber of cut.fibers) free[fiber] = 0;
  for (const fiber of taken) free[fiber]--;
  return idle.map((link) => {
    const costs = layers.length.map((length, fiber) => (free[fiber] > 0 ? length : Infinity));
    const path = plant.shortestPath(...linkSites(layers, link), costs);
    for (const fiber of path ?? []) free[fiber]--;
    return { link, path, amount: 0 };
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
