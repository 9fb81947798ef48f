// A lower bound on the total length, by Lagrangian ascent. Whatever the tolls on rows that all survivable routings keep,
// no such routing is shorter than the links' cheapest routes under those tolls, less the tolls on what the rows allow.
import type { Problem } from '../../analysis/problem.js';
import { sum } from '../../base/lists.js';
import { Random } from '../../base/random.js';
import type { KernelGraph } from '../../kernel/graph.js';
import { reaches, tighten } from '../../milp/routing/bounds.js';
import { costAlong } from '../../milp/routing/tolls.js';
import { isComplete, linkSites, totalLength, type Layers, type Route, type Routes } from '../../network/layers.js';
import { limitsOf } from '../../network/limits/stated.js';
import { shortestRoutes } from '../shortest-paths.js';
import { RouteMix, type Choice } from './route-mix.js';
import { RowFinder } from './row-finder.js';

const ITERATIONS_A_ROUND = 40;
const MOST_ROUNDS = 60;
/** Steps, of some 10 ns each, that no one waits for. Past them, the ascent goes on only while it pays. */
const FREE_STEPS = 2e6;
/** With these for each fiber of each route, it costs about as much as the search. */
const [LEAST_STEPS, STEPS_A_HOP] = [6e6, 2000];
/** Shares of the length: a gap that is close enough, and a round's gain that is too little. */
const [SMALL_GAP, SMALL_GAIN] = [1e-3, 2e-4];
/** Rounds in a row that may gain too little, while steps are free and after. */
const [FREE_PATIENCE, PATIENCE] = [8, 3];
/** A new toll's first step, as a share of the mean detour. */
const FIRST_STEP = 0.1;

/**
 * No survivable routing is shorter than this. `survivable` is one: routes for the problem's links and then for any added
 * ones. The bound holds for every routing that adds as many links, whichever they are.
 */
export function ascentBound(problem: Problem, survivable: Routes): number {
  const { layers, kernel, run } = problem;
  const shortest = shortestRoutes(kernel, layers);
  let best = totalLength(layers, shortest);
  const ceiling = totalLength(layers, survivable.slice(0, shortest.length));
  if (!isComplete(shortest) || !isComplete(survivable) || reaches(best, ceiling)) return best;

  const mix = new RouteMix(layers, shortest, survivable);
  const finder = new RowFinder(problem, mix, survivable.length - shortest.length);
  const floor = (FIRST_STEP * (ceiling - best)) / mix.choices.filter(({ length }) => length > 1).length;
  const random = new Random(run.seed);
  const grain = grainOf(layers);
  const mostSteps = LEAST_STEPS + STEPS_A_HOP * sum(survivable.map(({ length }) => length));
  const plant = kernel.graph(layers.plant, layers.length);
  try {
    for (let round = 0, stalled = 0; round < MOST_ROUNDS && !reaches(best, ceiling); round++) {
      run.report({ phase: 'ascent', best: ceiling, bound: best });
      if (run.shouldStop()) break;
      finder.learnFrom(mix.choices.map((choices) => drawn(choices, random)));
      finder.addBrokenRows();
      mix.improve(ITERATIONS_A_ROUND, floor);
      const bound = priced(problem, plant, mix);
      stalled = bound > best + SMALL_GAIN * ceiling ? 0 : stalled + 1;
      if (bound > best) best = grain > 0 ? Math.max(best, tighten(bound / grain, true) * grain) : bound;
      const steps = mix.steps + finder.steps;
      if (steps < FREE_STEPS ? stalled >= FREE_PATIENCE : stalled >= PATIENCE || best > ceiling * (1 - SMALL_GAP))
        break;
      if (steps > mostSteps) break;
    }
    return best;
  } finally {
    plant.dispose();
  }
}

/** One of a link's routes, each as likely as its share. */
function drawn(choices: readonly Choice[], random: Random): Route {
  let left = choices.length > 1 ? random.fraction() : 0;
  for (const { route, share } of choices) if ((left -= share) < 0) return route;
  return choices[0].route;
}

/** The bound that the mix's tolls give. Each link's cheapest route joins the mix. */
function priced({ layers, run }: Problem, plant: KernelGraph, mix: RouteMix): number {
  const { tolls, most } = mix;
  const costs = layers.length.slice();
  let bound = 0;
  for (let row = 0; row < most.length; row++) bound -= tolls[row] * most[row];
  for (let link = 0; link < mix.choices.length; link++) {
    const shortest = mix.choices[link][0];
    const cost = mix.costOf(shortest);
    if (layers.pinned[link] || cost === shortest.length) {
      bound += cost;
      continue;
    }
    if (run.shouldStop()) return -Infinity;
    const { avoid } = limitsOf(layers, link);
    for (const { row, fiber, weight } of mix.terms[link]) costs[fiber] += weight * tolls[row];
    for (const fiber of avoid) costs[fiber] = Infinity;
    // Routes that are too long count too, which only lowers the bound.
    const route = plant.shortestPath(...linkSites(layers, link), costs) ?? shortest.route;
    bound += costAlong(costs, route);
    for (const { fiber } of mix.terms[link]) costs[fiber] = layers.length[fiber];
    for (const fiber of avoid) costs[fiber] = layers.length[fiber];
    mix.addChoice(link, route);
    mix.steps += 3 * mix.terms[link].length + 10 * Math.min(layers.plant.nodes, 10 + 2 * route.length ** 2);
  }
  return bound;
}

/** A power of ten of which every length is a multiple, and so every total too. 0 if there is none. */
function grainOf({ length }: Layers): number {
  const fits = (scale: number): boolean => length.every((one) => Math.round(one * scale) / scale === one);
  return 1 / ([1, 10, 100, 1000].find(fits) ?? Infinity);
}
