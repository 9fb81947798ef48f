import { range } from '../../base/lists.js';
import type { Routes } from '../../network/layers.js';
import { excess, loadsOf, narrowest, take } from '../amounts.js';
import { tranchesOf, type Objective } from './objective.js';

/** Absolute fairness on given routes, (6.44): the fullest fiber sets the share for all. */
export function equalShares(capacity: Float64Array, routes: Routes, demand: Float64Array): Float64Array {
  if (demand.some((amount, link) => amount > 0 && !routes[link])) return new Float64Array(demand.length);
  const share = loadsOf(capacity.length, routes, demand).reduce((least, load, fiber) => {
    return excess(load, capacity[fiber]) > 0 ? Math.min(least, capacity[fiber] / load) : least;
  }, 1);
  return demand.map((amount) => share * amount);
}

/** Max-min fairness on given routes: all links rise together, and each stops at its demand or at a full fiber. */
export function waterFilling(capacity: Float64Array, routes: Routes, demand: Float64Array): Float64Array {
  const room = capacity.slice();
  const carried = new Float64Array(demand.length);
  let rising = range(demand.length).filter((link) => routes[link] && demand[link] > 0);
  const sharers = loadsOf(
    room.length,
    rising.map((link) => routes[link]),
    rising.map(() => 1),
  );
  while (rising.length > 0) {
    const fair = room.map((left, fiber) => (sharers[fiber] > 0 ? left / sharers[fiber] : Infinity));
    const limits = rising.map((link) => narrowest(fair, routes[link] ?? []));
    const level = limits.reduce((least, limit) => Math.min(least, limit));
    // A link that stops at its demand leaves the others more, so those go first.
    const content = rising.some((link) => demand[link] <= level);
    rising = rising.filter((link, at) => {
      if ((content ? demand[link] : limits[at]) > level) return true;
      carried[link] = take(room, routes[link] ?? [], Math.min(demand[link], level));
      for (const fiber of routes[link] ?? []) sharers[fiber]--;
      return false;
    });
  }
  return carried;
}

/** For each link, the fibers on its route that cannot hold all their demands. */
export function bottlenecksOf(capacity: Float64Array, routes: Routes, demand: Float64Array): number[][] {
  const load = loadsOf(capacity.length, routes, demand);
  return routes.map((route) => (route ?? []).filter((fiber) => excess(load[fiber], capacity[fiber]) > 0));
}

/**
 * Gives each link what fits of `start`, and then hands out the room that is left to the traffic that is worth most for
 * each bottleneck that it crosses. That is optimal where no link crosses two.
 */
export function fillGreedily(
  capacity: Float64Array,
  routes: Routes,
  objective: Objective,
  start?: Float64Array,
): Float64Array {
  const { demand, wholeUnits } = objective;
  const bottlenecks = bottlenecksOf(capacity, routes, demand);
  const room = wholeUnits ? capacity.map(Math.floor) : capacity.slice();
  const carried = demand.map((_, link) => (start && routes[link] ? take(room, bottlenecks[link], start[link]) : 0));
  const reached = new Float64Array(demand.length);
  const crossed = (link: number): number => Math.max(1, bottlenecks[link].length);
  for (const { link, size } of tranchesOf(objective).sort(
    (a, b) => b.value / crossed(b.link) - a.value / crossed(a.link),
  )) {
    reached[link] += size;
    if (routes[link]) carried[link] += take(room, bottlenecks[link], excess(reached[link], carried[link]));
  }
  return carried.map((amount, link) => (excess(demand[link], amount) > 0 ? amount : demand[link]));
}

/** Traffic for given routes without a solver. It is optimal for the two goals that have a closed form. */
export function quickTraffic(capacity: Float64Array, routes: Routes, objective: Objective): Float64Array {
  if (objective.goal === 'absolute-fairness') return equalShares(capacity, routes, objective.demand);
  if (objective.goal === 'max-min') return waterFilling(capacity, routes, objective.demand);
  return fillGreedily(capacity, routes, objective);
}
