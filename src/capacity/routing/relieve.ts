import { range, sum } from '../../base/lists.js';
import { Random } from '../../base/random.js';
import type { Routes } from '../../network/layers.js';
import { attains, excess, loadsOf } from '../amounts.js';
import { quickTraffic } from '../traffic/closed-forms.js';
import { valueOf, type Objective } from '../traffic/objective.js';
import { moveLink, type Rerouting } from './mover.js';

/** Effort is counted in attempts to move a link: so many for each link, and so many links and fibers scanned in all. */
const ATTEMPTS_A_LINK = 30;
const MOST_SCANNED = 6e6;

/**
 * Moves links off overloaded fibers, one at a time and only where the routes still survive. A move must not lower the
 * value of the traffic that fits, and at the same value it must lower the overload. Without `byValue`, only that counts.
 */
export function relieve(problem: Rerouting, start: Routes, objective: Objective, byValue: boolean): Routes {
  const { layers, run } = problem;
  const { capacity, length } = layers;
  const { demand } = objective;
  const random = new Random(run.seed);
  const meanLength = sum(length) / length.length || 1;
  const scoreOf = (routes: Routes): { value: number; overload: number; load: Float64Array } => {
    const load = loadsOf(capacity.length, routes, demand);
    const overload = sum(load.map((amount, fiber) => excess(amount, capacity[fiber])));
    return { value: byValue ? valueOf(objective, quickTraffic(capacity, routes, objective)) : 0, overload, load };
  };

  let [routes, score] = [start, scoreOf(start)];
  const isBetter = (moved: Routes): boolean => {
    const { value, overload } = scoreOf(moved);
    return attains(value, score.value) && (!attains(score.value, value) || attains(score.overload, overload));
  };
  const attempts = Math.min(ATTEMPTS_A_LINK * start.length, MOST_SCANNED / (start.length + length.length));
  for (let attempt = 0; attempt < attempts && score.overload > 0 && !run.shouldStop(); attempt++) {
    run.report({ phase: 'relieve', done: attempt, total: Math.ceil(attempts) });
    const isFull = (fiber: number): boolean => excess(score.load[fiber], capacity[fiber]) > 0;
    const crowded = range(routes.length).filter((link) => demand[link] > 0 && routes[link]?.some(isFull));
    // Now and then any link moves, which may open a way for the crowded ones.
    const link = random.below(4) === 0 ? random.below(routes.length) : random.pick(crowded);
    const others = score.load.slice();
    for (const fiber of routes[link] ?? []) others[fiber] -= demand[link];
    const [steepness, noise] = [random.below(3), random.fraction()];
    const costs = others.map((load, fiber) => {
      const after = load + demand[link];
      const lost = Math.min(1, excess(after, capacity[fiber]) / demand[link]) || 0;
      const crowding = lost > 0 ? Math.min(100, after / capacity[fiber]) : 1;
      const pressure = steepness === 0 ? 1 : steepness === 1 ? crowding : crowding * crowding * crowding;
      return (lost * pressure + 0.01 * (1 + length[fiber] / meanLength)) * (1 + noise * random.fraction());
    });
    const moved = moveLink(problem, routes, link, costs, isBetter);
    if (moved) [routes, score] = [moved, scoreOf(moved)];
  }
  return routes;
}
