import type { Problem } from '../../analysis/problem.js';
import { partsWithout } from '../../base/graph.js';
import { unpack } from '../../base/lists.js';
import { Random } from '../../base/random.js';
import type { Effort } from '../../milp/effort.js';
import { isComplete, totalLength, type Route, type Routes } from '../../network/layers.js';
import type { Candidate } from '../candidate.js';
import { mostSurvivableFailures } from '../obstacles.js';
import { shortestRoutes } from '../shortest-paths.js';
import { fatalScenariosOf, survives } from '../verifier.js';
import { mayShorten, repair, workDone, type Search } from './auction.js';
import { thinnedBundles } from './bundles.js';
import { isTooCrowded } from './crowded.js';
import { kickDetours } from './kicks.js';
import { recombine } from './recombine.js';
import { openRouting, scenarioRules } from './setup.js';

/** Scenarios of several risks are too many to hold, so each becomes a rule only when it is found fatal. */
const RULES_A_ROUND = 256;
const MOST_RULE_ROUNDS = 500;
/** The work at which shortening ends: about a minute, or some seconds for a search that is only one step of a run. */
const MOST_WORK = { whole: 1e9, step: 2e8 };

export interface SearchOptions {
  /** Is charged for the search once it has ended. */
  readonly payer?: Effort;
}

/**
 * The default search. From the shortest paths, an auction mends what is fatal; kicks and recombination then shorten
 * the routes. It stops by counted effort, and proves nothing when it fails.
 */
export function search(asked: Problem, options?: SearchOptions): Candidate {
  return searchWithin(asked, Infinity, options);
}

/** The search's routes, if they survive. */
export function survivingRoutes(problem: Problem, payer: Effort): Routes | undefined {
  const { routes } = search(problem, { payer });
  return survives(problem, routes) ? routes : undefined;
}

/** As `search`, giving up once scenarios of several risks have cost `effort`, in moves times rules. */
export function searchWithin(asked: Problem, effort: number, { payer }: SearchOptions = {}): Candidate {
  const { layers, kernel, run } = asked;
  const shortest = shortestRoutes(kernel, layers);
  payer?.spend(1e5 + layers.length.length * (50 + shortest.length / 4));
  if (!isComplete(shortest) || partsWithout(layers.logical).sets > 1) return { routes: shortest };
  const problem = withinReach(asked);
  const thinned = thinnedBundles(layers);
  if (thinned) {
    const routes: (Route | undefined)[] = [...shortest];
    const found = searchWithin({ ...asked, layers: thinned.layers }, effort, { payer });
    thinned.links.forEach((link, at) => (routes[link] = found.routes[at]));
    return { routes: preferExisting(problem, routes, survives(problem, routes)) };
  }
  if (isTooCrowded(problem, shortest))
    return { routes: preferExisting(problem, shortest, survives(problem, shortest)) };
  const routing = openRouting(problem, shortest, shortest);
  try {
    const hops = shortest.reduce((total, route) => total + route.length, 0);
    const unit = totalLength(layers, shortest) / hops || 1;
    const budget = { rules: 0, left: effort, moves: 0 };
    const mostWork = payer || effort < Infinity ? MOST_WORK.step : MOST_WORK.whole;
    const state = { routing, layers, shortest, unit, budget, random: new Random(run.seed), run, mostWork };
    const secured = secure(problem, state);
    const routes = secured.survivable ? improve(problem, state, secured.routes) : secured.routes;
    payer?.spend(workDone(state));
    return { routes: preferExisting(problem, routes, secured.survivable) };
  } finally {
    routing.dispose();
  }
}

/** Where a thin cut rules out so many failures, the best answer is routes that survive as many as it allows. */
function withinReach(problem: Problem): Problem {
  const { threat } = problem;
  const failures = threat.failures === 1 ? 1 : Math.max(1, mostSurvivableFailures(problem));
  return failures === threat.failures ? problem : { ...problem, threat: { ...threat, failures } };
}

/** Repairs until every scenario is survived. Failing that, it returns routes that survive the most sizes in full. */
function secure(problem: Problem, state: Search): { survivable: boolean; routes: Route[] } {
  const { layers, threat } = problem;
  const { routing } = state;
  let fallback: { routes: Route[]; fatalSize: number } | undefined;
  for (let round = 0; ; round++) {
    const repaired = repair(state);
    if (round === 0 || !repaired) routing.shorten(true);
    routing.commit();
    const routes = unpack(routing.routes());
    if (!repaired) return { survivable: false, routes: fallback?.routes ?? routes };
    const fatal = threat.failures === 1 ? [] : fatalScenariosOf(problem, routes, RULES_A_ROUND);
    if (fatal?.length === 0) return { survivable: true, routes };
    if (!fatal || round === MOST_RULE_ROUNDS) return { survivable: false, routes };
    if (fatal[0].length > (fallback?.fatalSize ?? 0)) fallback = { routes, fatalSize: fatal[0].length };
    routing.addRules(scenarioRules(layers, threat.risks, fatal));
    state.budget.rules += fatal.length;
  }
}

/** Rounds grow with the number of detours, which is what makes a network hard. */
function improve(problem: Problem, state: Search, start: Route[]): Route[] {
  const { layers, threat, run } = problem;
  const { routing } = state;
  const detours = routing.detoured().length;
  const rounds = detours === 0 ? 0 : Math.min(8, 2 + Math.floor(detours / 8));
  let best = start;
  for (let round = 0, extra = 0; round < rounds + extra && mayShorten(state); round++) {
    const before = routing.length();
    run.report({ phase: 'shorten', done: round, total: rounds + extra, best: before });
    if (round >= 2) recombine(state);
    kickDetours(state);
    if (routing.length() >= before) continue;
    if (rounds + extra < 8) extra++;
    const { survivable, routes } = threat.failures === 1 ? current(state) : secure(problem, state);
    if (!survivable) break;
    if (totalLength(layers, routes) < totalLength(layers, best)) best = routes;
  }
  return best;
}

function current({ routing }: Search): { survivable: boolean; routes: Route[] } {
  return { survivable: true, routes: unpack(routing.routes()) };
}

/** Live lightpaths are costly to move, so the document's own routes stay unless the search has beaten them. */
function preferExisting(problem: Problem, found: Routes, survivable: boolean): Routes {
  const { layers } = problem;
  if (!isComplete(layers.routes)) return found;
  if (survivable && totalLength(layers, found) < totalLength(layers, layers.routes)) return found;
  return survives(problem, layers.routes) ? layers.routes : found;
}
