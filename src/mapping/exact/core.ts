// Decides a problem on which the search has failed, by solving exactly for a small core of routers.
import type { Problem } from '../../analysis/problem.js';
import { distancesFrom } from '../../base/distances.js';
import { ascending, range, union } from '../../base/lists.js';
import type { Effort } from '../../milp/effort.js';
import type { Layers, Route, Routes } from '../../network/layers.js';
import type { Decision, Obstacle } from '../candidate.js';
import { search, survivingRoutes } from '../search/search.js';
import { survives } from '../verifier.js';
import { anyRouting, type Refusal } from './any-routing.js';
import { linksAt, relax, soundCore, type Relaxation } from './relaxation.js';
import { troublesOf } from './troubles.js';

export interface DecisionOptions {
  readonly effort: Effort;
  /** If set, a core that is too large for the solver is refused with this sentence, and not merely left undecided. */
  readonly refusal?: string;
}

type Core = readonly number[];
/** The routes of a core's links, if it can survive. */
type Answer = Route[] | Refusal;

const MOST_TROUBLES = 64;
const MOST_SEEDS = 4;
const FIRST_CORE = 8;
const SITES_A_ROUTER = 3;
/** What making a proven conflict smaller may cost: for one failure, for several, and for one try among those. */
const SHRINKING_WORK = { single: 1e9, several: 6e7, trial: 8e6 };
/** Time to name the fibers of a conflict that was proven just before a stop. */
const NAMING_SECONDS = 0.05;

/** About what a search that fails costs, in units of effort. */
export function searchWork({ layers }: Problem): number {
  return 1e6 + 20 * layers.routes.length * layers.length.length;
}

/** `failing` is the search's best routing. Cores grow from where it fails until one is infeasible, or all is routed. */
export function decide(problem: Problem, failing: Routes, options: DecisionOptions): Decision {
  const { layers, run } = problem;
  const { nodes } = layers.logical;
  const orders = growthOrders(problem, failing);
  const open = (): boolean => !run.shouldStop() && !options.effort.spent;
  for (let size = FIRST_CORE; open(); size = Math.ceil(1.5 * size)) {
    const whole = 1.2 * size >= nodes;
    for (const order of whole ? orders.slice(0, 1) : orders) {
      run.report({ phase: 'core', done: Math.min(size, nodes), total: nodes });
      const core = soundCore(problem, whole ? order : order.slice(0, size));
      if (!open() || (!whole && searchCore(problem, core, options))) continue;
      const answer = (problem.threat.failures > 1 ? examineUnguided : examine)(problem, core, options);
      if (answer === 'undecided') return {};
      if ('reason' in answer) return { obstacle: answer };
      const routes = routeAround(problem, core, answer, options.effort);
      if (routes) return { routes };
    }
    if (whole) break;
  }
  return {};
}

/** For a core that the search cannot route: a conflict among its routers, or else routes for its links. */
function examine(problem: Problem, core: Core, options: DecisionOptions): Obstacle | Route[] | 'undecided' {
  const { run } = problem;
  const { effort } = options;
  const defeatsSearch = (fewer: Core): boolean =>
    !run.shouldStop() && !effort.spent && !searchCore(problem, fewer, options);
  // The search is a cheap guide to the routers that matter, but only the solver's word counts: half of the time and
  // of the effort is kept for it.
  const [guiding, kept] = [run.within(run.secondsLeft() / 2), effort.left / 2];
  const mayGuide = (): boolean => !guiding.shouldStop() && effort.left >= kept;
  let suspects = shrink(core, (fewer) => mayGuide() && defeatsSearch(fewer));
  const minimal = mayGuide();
  let answer = solveCore(problem, suspects, options);
  if (answer === 'infeasible' && minimal) return obstacleAt(problem, suspects);
  if (typeof answer !== 'string' && suspects.length < core.length) {
    [suspects, answer] = [core, solveCore(problem, core, options)];
  }
  if (answer !== 'infeasible') return answer;
  const shrinking = { effort: effort.atMost(SHRINKING_WORK.single) };
  const least = shrink(
    suspects,
    (fewer) => !shrinking.effort.spent && defeatsSearch(fewer) && solveCore(problem, fewer, shrinking) === 'infeasible',
  );
  return obstacleAt(problem, least);
}

/** The same against several failures, where a search that fails costs more than a proof. */
function examineUnguided(problem: Problem, core: Core, options: DecisionOptions): Obstacle | Route[] | 'undecided' {
  const prove = (routers: Core, means: DecisionOptions): Answer =>
    answerBy(problem, routers, (reduced) => anyRouting(reduced, means));
  const answer = prove(core, options);
  if (answer !== 'infeasible') return answer;
  const shrinking = options.effort.atMost(SHRINKING_WORK.several);
  const stillFails = (fewer: Core): boolean =>
    !shrinking.spent && prove(fewer, { effort: shrinking.atMost(SHRINKING_WORK.trial) }) === 'infeasible';
  return obstacleAt(problem, shrink(core, stillFails));
}

/** For a few separate places where the routing fails, all routers from the nearest to the farthest. */
function growthOrders(problem: Problem, failing: Routes): number[][] {
  const { logical } = problem.layers;
  const orders: number[][] = [];
  for (const { routers } of troublesOf(problem, failing, MOST_TROUBLES)) {
    const covered = orders.some((order) => order.slice(0, FIRST_CORE).some((router) => routers.includes(router)));
    if (covered || orders.length === MOST_SEEDS) continue;
    const near = distancesFrom(logical, (link) => 1 + (failing[link]?.length ?? 0))(routers).order;
    orders.push([...new Set([...near, ...range(logical.nodes)])]);
  }
  return orders;
}

/** Drops routers, the last first and in ever smaller batches, while `holds` stays true. */
function shrink(core: Core, holds: (fewer: Core) => boolean): Core {
  let kept = core;
  for (let batch = Math.ceil(core.length / 4); ; batch = Math.ceil(batch / 3)) {
    for (let end = kept.length; end > 0; end -= batch) {
      const fewer = [...kept.slice(0, Math.max(0, end - batch)), ...kept.slice(end)];
      if (fewer.length > 0 && holds(fewer)) kept = fewer;
    }
    if (batch <= 1) return kept;
  }
}

/** The core on the plant near it, then on ever more of the plant, and last on all of it. */
function* relaxationsOf(problem: Problem, core: Core): Generator<Relaxation> {
  const { plant, routerSite } = problem.layers;
  const sites = distancesFrom(plant, () => 1)(core.map((router) => routerSite[router])).order;
  for (let size = SITES_A_ROUTER * core.length; 1.5 * size < sites.length; size *= 2) {
    yield relax(problem, core, sites.slice(0, size));
  }
  yield relax(problem, core);
}

/** Widens the plant while the routes that `solve` finds go through the contracted rest. */
function answerBy(problem: Problem, core: Core, solve: (reduced: Problem) => Routes | Refusal): Answer {
  for (const relaxation of relaxationsOf(problem, core)) {
    const routes = problem.run.shouldStop() ? 'undecided' : solve(relaxation.problem);
    const answer = typeof routes === 'string' ? routes : relaxation.lift(routes);
    if (answer) return answer;
  }
  return 'undecided';
}

/** Whether the search can route the core's links. */
function searchCore(problem: Problem, core: Core, { effort }: DecisionOptions): boolean {
  return answerBy(problem, core, (reduced) => survivingRoutes(reduced, effort) ?? 'undecided') !== 'undecided';
}

function solveCore(problem: Problem, core: Core, options: DecisionOptions): Answer {
  return answerBy(problem, core, (reduced) => survivingRoutes(reduced, options.effort) ?? anyRouting(reduced, options));
}

/** Whether the solver proves that the core's links cannot survive. */
export function coreFails(problem: Problem, core: Core, options: DecisionOptions): boolean {
  return solveCore(problem, core, options) === 'infeasible';
}

/** Routes for the core's links alone, beside the pinned ones, if the search or the solver finds any that survive. */
export function routeCore(problem: Problem, core: Core, options: DecisionOptions): Routes | undefined {
  const held = solveCore(problem, core, options);
  return typeof held === 'string' ? undefined : pinning(problem.layers, linksAt(problem.layers, core), held).routes;
}

/** Holds the core's links to the routes that the solver found, and lets the search route the others. */
function routeAround(problem: Problem, core: Core, held: readonly Route[], payer: Effort): Routes | undefined {
  const { layers } = problem;
  if (core.length === layers.logical.nodes) return held;
  const { routes } = search({ ...problem, layers: pinning(layers, linksAt(layers, core), held) }, { payer });
  return survives(problem, routes) ? routes : undefined;
}

/** The layers with these links pinned too, and with no route on the links that stay free. */
function pinning(layers: Layers, links: readonly number[], held: readonly Route[]): Layers {
  const pinned = layers.pinned.slice();
  const routes = layers.routes.map((route, link) => (pinned[link] ? route : undefined));
  links.forEach((link, at) => ([pinned[link], routes[link]] = [1, held[at]]));
  return { ...layers, pinned, routes };
}

/** Names the fibers at which the best routing of an infeasible core fails. */
function obstacleAt(asked: Problem, core: Core): Obstacle {
  const problem = { ...asked, run: asked.run.withGrace(NAMING_SECONDS) };
  const { layers } = problem;
  const routers = soundCore(problem, core).toSorted(ascending);
  const links = linksAt(layers, routers);
  let fibers: number[] = [];
  for (const { problem: reduced, fibers: original } of relaxationsOf(problem, core)) {
    const troubles = troublesOf(reduced, search(reduced).routes, MOST_TROUBLES);
    fibers = union(troubles.map((trouble) => trouble.fibers)).map((fiber) => original[fiber]);
    if (fibers.length > 0 || problem.run.shouldStop()) break;
  }
  return { reason: 'competing-links', routers, links, fibers };
}
