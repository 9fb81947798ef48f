// Checks a saved plan's p-cycles and rings from the definitions. It shares no code with the column generation.
import { incidence } from '../base/graph.js';
import { invert, range, sum } from '../base/lists.js';
import { fiberLinks, type Layers, type Routes } from '../network/layers.js';
import { namesOf } from '../network/names.js';
import type { Network } from '../network/network.js';
import type { PlantCuts } from './plan-cuts.js';
import { planError, readAmounts, type SavedPlan } from './plan-schema.js';

const SCHEMES = { pCycles: 'p-cycles', ringCover: 'rings' } as const;

const exceeds = (amount: number, limit: number): boolean => amount - limit > 1e-8 * amount;
const shown = (amount: number): number => Number(amount.toPrecision(9));

/** A sentence for each way in which the cycles do not protect every fiber's load at full demand, or do not fit. */
export function cycleFaults(network: Network, routes: Routes, { protection }: SavedPlan, cuts: PlantCuts): string[] {
  if (!protection) return [];
  const { layers, fibers, document } = network;
  const { from, to } = layers.plant;
  const load = fiberLinks(layers, routes).map((links) => sum(links.map((link) => layers.demand[link] || 0)));
  // Each fiber is listed at its end that has fewer, so that a cycle through a hub need not look at all of the hub's.
  const fibersAt = incidence(layers.plant);
  const quieterEnd = (fiber: number): number[] => [
    fibersAt[from[fiber]].length < fibersAt[to[fiber]].length ? from[fiber] : to[fiber],
  ];
  const listedAt = invert(range(load.length).map(quieterEnd), layers.plant.nodes);
  const faults: string[] = [];
  for (const key of ['pCycles', 'ringCover'] as const) {
    const cover = protection[key];
    if (!cover) continue;
    const fault = (problem: string): number => faults.push(`The ${SCHEMES[key]} ${problem}.`);
    const find = (id: string): number => {
      const fiber = fibers.find(id);
      if (fiber === undefined) throw planError(['protection', key], `the network has no fiber ${JSON.stringify(id)}.`);
      return fiber;
    };
    const [taken, saved] = [load.slice(), load.map(() => 0)];
    cover.cycles.forEach(({ fibers: ids, amount }, at) => {
      const own = new Set(ids.map(find));
      const sites = own.size === ids.length ? sitesAround(layers, [...own]) : undefined;
      if (!sites) fault(`include one, number ${at + 1}, that is not a simple cycle`);
      if (!sites) return;
      for (const fiber of own) {
        taken[fiber] += amount;
        saved[fiber] += amount;
      }
      for (const site of key === 'pCycles' ? sites : []) {
        for (const fiber of listedAt[site]) {
          if (!own.has(fiber) && sites.has(from[fiber]) && sites.has(to[fiber])) saved[fiber] += 2 * amount;
        }
      }
    });
    const spare = readAmounts(cover.links, fibers.ids, ['protection', key, 'links']);
    const excused = new Set(cover.unprotected.map(find));
    load.forEach((amount, fiber) => {
      const name = (): string => `fiber ${namesOf(document).fiber(fibers.ids[fiber])}`;
      const room = layers.capacity[fiber] + spare[fiber];
      if (exceeds(taken[fiber], room))
        fault(`bring ${name()} to ${shown(taken[fiber])}, but it has room for ${shown(room)}`);
      if (!exceeds(amount, saved[fiber])) return;
      if (excused.has(fiber) && cuts.isBridge(fiber)) return;
      fault(`protect ${shown(saved[fiber])} of the ${shown(amount)} on ${name()}`);
    });
    if (exceeds(sum(spare), cover.total) || exceeds(cover.total, sum(spare)))
      fault(`are said to add ${shown(cover.total)}, but add ${shown(sum(spare))}`);
  }
  return faults;
}

/** The sites, if the fibers in this order lead back to where they began and visit no site twice. */
function sitesAround({ plant: { from, to } }: Layers, cycle: readonly number[]): Set<number> | undefined {
  if (cycle.length < 2) return undefined;
  for (const start of [from[cycle[0]], to[cycle[0]]]) {
    const sites = new Set<number>();
    let site = start;
    for (const fiber of cycle)
      sites.add((site = from[fiber] === site ? to[fiber] : to[fiber] === site ? from[fiber] : -1));
    if (site === start && sites.size === cycle.length) return sites;
  }
  return undefined;
}
