// Routes with no avoidable loss, or a proof that there are none.
import { plantInPieces } from '../../analysis/loss/loss.js';
import { ScenarioLosses } from '../../analysis/loss/scenario-losses.js';
import type { Problem } from '../../analysis/problem.js';
import { range } from '../../base/lists.js';
import type { Effort } from '../../milp/effort.js';
import type { Routes } from '../../network/layers.js';
import { withinLimits } from '../../network/limits/violations.js';
import type { Scenario } from '../../network/risks.js';
import type { Obstacle } from '../candidate.js';
import { settle } from '../settle.js';
import { forcedOutages, singleRisks } from './forced.js';
import { bestOf, leastLoss, lessened, LOSS_EFFORT } from './least-loss.js';
import { LocalSearch } from './local-search.js';
import { solveAvoidable } from './loss-model.js';
import { againstSurvivableRisks } from './pieces.js';
import { Rerouter } from './rerouter.js';
import { avoidableObstacle } from './stranded.js';

/** What is known of whether routes can end all avoidable loss. */
export interface Clearance {
  readonly routes: Routes;
  /** Whether these routes do, within their limits. */
  readonly clear: boolean;
  readonly obstacle?: Obstacle;
}

const SCENARIOS_A_ROUND = 256;
const MOST_ROUNDS = 200;
/** Shorter routes may fail in scenarios that the search has not met, so each try needs another pass of the verifier. */
const SHORTENINGS = 3;
/** The gap at which the solver ends, where the question is only whether there are such routes. */
const ANY_LENGTH = 0.5;

export function failingScenarios(problem: Problem, routes: Routes): Scenario[] | undefined {
  return new ScenarioLosses(problem, routes).findAvoidable(SCENARIOS_A_ROUND);
}

/**
 * Goes on from routes that are the best known for the single risks. A larger scenario joins the local search when it is
 * found to have avoidable loss. On failure the routes are still `start`.
 */
export function clearBySearch(problem: Problem, start: Routes, effort = 4 * LOSS_EFFORT): Clearance {
  let failing = failingScenarios(problem, start);
  const fits = withinLimits(problem, start);
  if (!failing || (failing.length === 0 && fits)) return { routes: start, clear: failing !== undefined };
  const first = { routes: start, clear: false, obstacle: avoidableObstacle(problem, start, failing) };
  if (first.obstacle || !fits || failing[0].length < 2) return first;

  const rerouter = new Rerouter(problem, start);
  try {
    rerouter.table.add(forcedOutages(problem, start, singleRisks(problem)));
    const search = new LocalSearch(rerouter, effort);
    let best: Routes | undefined;
    for (let round = 0, shortenings = 0; failing && round < MOST_ROUNDS; round++) {
      if (failing.length === 0) {
        best = bestOf(problem, [...(best ? [best] : []), [...rerouter.routes]]);
        if (shortenings++ === SHORTENINGS) break;
        search.descend();
        new LocalSearch(rerouter, effort / 16).kickAround();
      } else {
        const forced = forcedOutages(problem, rerouter.routes, failing);
        if (forced.some(({ loss }) => loss.total > loss.plant)) break;
        rerouter.table.add(forced);
        if (!search.breakOut()) break;
      }
      failing = failingScenarios(problem, rerouter.routes);
    }
    if (best) return { routes: best, clear: true };
    return { routes: start, clear: false, obstacle: avoidableObstacle(problem, rerouter.routes, failing ?? []) };
  } finally {
    rerouter.dispose();
  }
}

/** Goes on to the solver if the search has left the question open. */
export function clearBySolver(problem: Problem, tried: Clearance, effort: Effort): Clearance {
  const { layers, run } = problem;
  if (tried.clear || tried.obstacle || run.shouldStop()) return tried;
  let { routes } = tried;
  // Cores of a few routers decide far larger networks than the whole model does, but they need a plant in one piece.
  if (!plantInPieces(layers)) {
    const relaxed = settle(againstSurvivableRisks(problem), { effort });
    if (relaxed.obstacle) return { routes, clear: false, obstacle: relaxed.obstacle };
    if (relaxed.survivable) {
      routes = bestOf(problem, [routes, lessened(problem, relaxed.routes)]);
      const again = routes === tried.routes ? tried : clearBySearch(problem, routes);
      if (again.clear || again.obstacle) return again;
    }
  }
  const solved = solveAvoidable(problem, effort, ANY_LENGTH);
  if (solved === 'undecided') return { routes, clear: false };
  if (solved !== 'infeasible') return { routes: solved, clear: true };
  const all = { routers: range(layers.logical.nodes), links: range(routes.length), fibers: [] };
  return { routes, clear: false, obstacle: { reason: 'competing-links', ...all } };
}

/** Where the solver cannot take the problem, only a luckier search can still decide it. Goes on until the run stops. */
export function clearByRetries(asked: Problem, tried: Clearance): Clearance {
  let best = tried;
  for (let retry = 1; !best.clear && !best.obstacle && !asked.run.shouldStop(); retry++) {
    const problem = { ...asked, run: asked.run.retrying(retry) };
    best = clearBySearch(problem, bestOf(problem, [leastLoss(problem).routes, best.routes]));
  }
  return best;
}
