import { lossOf, routesAllItCan } from '../../analysis/loss/loss.js';
import type { Problem } from '../../analysis/problem.js';
import { sum } from '../../base/lists.js';
import { totalLength, type Routes } from '../../network/layers.js';
import { totalExcess } from '../../network/limits/occupancy.js';
import { compare, type Score } from '../resilience/score.js';
import { shortestRoutes } from '../shortest-paths.js';
import { forcedOutages, singleRisks } from './forced.js';
import { LocalSearch } from './local-search.js';
import { routePieces } from './pieces.js';
import { Rerouter } from './rerouter.js';

/** In routers and links passed over: about a second. */
export const LOSS_EFFORT = 2e8;

/** Routes, and a loss that no routing of the same links goes below. */
export interface LeastLoss {
  readonly routes: Routes;
  readonly lossBound: number;
}

/**
 * Seeks the least loss over the single risks within the limits, and then the least length. It is no worse than `start`,
 * and the document's own routes stay unless it beats them.
 */
export function leastLoss(problem: Problem, start?: Routes): LeastLoss {
  const { layers, kernel } = problem;
  const shortest = shortestRoutes(kernel, layers);
  const forced = forcedOutages(problem, shortest, singleRisks(problem));
  const lossBound = sum(forced.map(({ loss }) => loss.total));
  const existing = routesAllItCan(layers, layers.routes) ? [layers.routes] : [];
  const known = bestOf(problem, [...existing, start ?? shortest]);
  const ideal = [0, lossBound, totalLength(layers, shortest)];
  const unbeatable = (routes: Routes): boolean => compare(lossScore(problem, routes), ideal) <= 0;
  if (problem.threat.failures === 1 && unbeatable(known)) return { routes: known, lossBound };

  const pieces = routePieces(problem);
  const [excess, loss] = lossScore(problem, pieces);
  // The default search may have secured a piece against several failures, which a shorter route would undo.
  if (problem.threat.failures > 1 && excess === 0 && loss === lossBound) return { routes: pieces, lossBound };
  const first = bestOf(problem, [known, pieces]);
  return {
    routes: unbeatable(first) ? first : bestOf(problem, [first, lessened(problem, first, { forced })]),
    lossBound,
  };
}

/** The local search alone. With `fatalFirst`, fewer fatal single risks go before less loss. */
export function lessened(
  problem: Problem,
  start: Routes,
  { forced = forcedOutages(problem, start, singleRisks(problem)), effort = LOSS_EFFORT, fatalFirst = false } = {},
): Routes {
  const rerouter = new Rerouter(problem, start, fatalFirst);
  try {
    rerouter.table.add(forced);
    const search = new LocalSearch(rerouter, effort);
    search.descend();
    new LocalSearch(rerouter, effort / 5).breakOut();
    search.kickAround();
    new LocalSearch(rerouter, effort / 5).descend();
    return rerouter.routes;
  } finally {
    rerouter.dispose();
  }
}

/** How far the routes break their limits, their loss, and their length. */
export function lossScore(problem: Problem, routes: Routes): Score {
  const { layers, threat } = problem;
  const excess = totalExcess(
    problem,
    routes.map((route) => route ?? []),
  );
  return [excess, lossOf(layers, routes, threat.risks).total, totalLength(layers, routes)];
}

/** Of equals, the first. */
export function bestOf(problem: Problem, rivals: readonly Routes[]): Routes {
  if (rivals.length === 1) return rivals[0];
  return rivals
    .map((routes) => ({ routes, score: lossScore(problem, routes) }))
    .sort((a, b) => compare(a.score, b.score))[0].routes;
}
