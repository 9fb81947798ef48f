import { documentError } from '../base/errors.js';
import { range } from '../base/lists.js';
import { tidy } from '../base/values.js';
import type { Routes } from '../network/layers.js';
import { namesOf } from '../network/names.js';
import { createNetwork, type Network } from '../network/network.js';
import { loadsOf } from './amounts.js';
import type { Settings } from './options.js';

export function hasCapacities({ layers }: Network): boolean {
  return layers.capacity.some(Number.isFinite);
}

/** Refuses a network that lacks what the goal is about. Added links need no demand. */
export function requireAmounts(network: Network, { goal, method }: Settings): void {
  const links = network.document.logical?.links ?? [];
  const missing = range(links.length).filter((link) => links[link].demand === undefined && !links[link].added);
  if (missing.length > 0) {
    const which =
      missing.length === links.length
        ? 'no link has one'
        : `there is none on ${namesOf(network.document).links(network.linkIds(missing))}`;
    const cure = 'Add "demand" to each, in the unit of the capacities; 0 is fine.';
    throw documentError(
      ['logical', 'links', missing[0], 'demand'],
      `the goal ${goal} needs a demand on every link, but ${which}. ${cure}`,
    );
  }
  if (hasCapacities(network) || method === 'widest-path') return;
  const cure =
    goal === 'spare'
      ? 'Add "capacity" to the fibers; 0 sizes a new network.'
      : 'Add "capacity" to the fibers that have a limit.';
  throw documentError(
    ['physical', 'links'],
    `the goal ${goal} needs the installed capacity, but no fiber has one. ${cure}`,
  );
}

/** Lin's heuristic takes each fiber's working load as its capacity. */
export function withWorkingCapacities(network: Network, routes: Routes, demand: Float64Array): Network {
  const document = network.toJSON();
  const load = loadsOf(document.physical.links.length, routes, demand);
  document.physical.links.forEach((fiber, at) => (fiber.capacity = tidy(load[at])));
  return createNetwork(document);
}
