// Tells whether limits are why nothing survives, and which: by routing without them, and putting them back one by one.
import type { Problem } from '../analysis/problem.js';
import { Effort } from '../milp/effort.js';
import type { Layers, Routes } from '../network/layers.js';
import { hasLinkLimits, limitsOf, scarceFibers } from '../network/limits/stated.js';
import { lifting, violationsOf, withoutLimits, type Violation } from '../network/limits/violations.js';
import type { Obstacle } from './candidate.js';
import { routeCore, searchWork } from './exact/core.js';
import { obstacleOf } from './limit-obstacles.js';
import { attempt, settle } from './settle.js';

/** Some seconds for the solver, and as many for the searches. The proof stands without them. */
const WORK = 3e8;
/** Where so many searches of the whole network would cost more, only the conflict's own links are routed. */
const SEARCHES = 50;
/** Less than any difference in length that matters. */
const A_HAIR = 1e-9;

type Solve = (layers: Layers, effort: Effort) => Routes | undefined;

/** The obstacle with the limits at fault, or another one if nothing survives even without limits. */
export function withBlame(problem: Problem, obstacle: Obstacle): Obstacle {
  const { layers, run } = problem;
  const blamesLimits = obstacle.reason === 'wavelengths' || !!obstacle.limits?.length;
  const limited = hasLinkLimits(layers) || scarceFibers(layers).length > 0;
  if (!limited || !(blamesLimits || obstacle.reason === 'competing-links') || run.shouldStop()) return obstacle;

  const effort = new Effort(WORK);
  const searching = new Effort(WORK);
  const small = SEARCHES * searchWork(problem) <= WORK;
  const free = small ? settle({ ...problem, layers: withoutLimits(layers) }, { effort }) : undefined;
  if (blamesLimits || free?.obstacle) return free?.obstacle ?? obstacle;
  const route: Solve = (eased, allowed) => {
    if (searching.spent) return undefined;
    const asked = { ...problem, layers: eased };
    if (!small) return routeCore(asked, obstacle.routers, { effort: allowed });
    const tried = attempt(asked, searching);
    const { routes, survivable } = allowed.spent ? tried : settle(asked, { effort: allowed }, tried);
    return survivable ? routes : undefined;
  };
  const start = free ? free.survivable && free.routes : route(withoutLimits(layers), effort);
  if (!start) return obstacle;
  const limits = leastNeeded(problem, fewestBroken(problem, start, route), route, effort);
  const { reason, fibers } = obstacleOf(limits, 'competing-links');
  return limits.length > 0
    ? { ...obstacle, reason, limits, fibers: fibers.length > 0 ? fibers : obstacle.fibers }
    : obstacle;
}

/** The limits that a survivable routing breaks, once the search can put none of them back. */
function fewestBroken(problem: Problem, start: Routes, route: Solve): Violation[] {
  const { layers, run } = problem;
  const keyOf = ({ limit, links, fibers }: Violation): string =>
    `${limit} ${limit === 'wavelengths' ? fibers[0] : limit === 'diverse' ? limitsOf(layers, links[0]).diverse : links[0]}`;
  const tried = new Set<string>();
  let broken = violationsOf(problem, start);
  while (broken.length > 1 && tried.size < 2 * SEARCHES && !run.shouldStop()) {
    const next = broken.find((violation) => !tried.has(keyOf(violation)));
    if (!next) break;
    tried.add(keyOf(next));
    const routes = route(
      lifting(
        layers,
        broken.filter((other) => other !== next),
      ),
      new Effort(0),
    );
    if (routes) broken = violationsOf(problem, routes);
  }
  return broken;
}

/** Where the length of one link is all that is at fault, tightens it again for as long as some routing survives. */
function leastNeeded(problem: Problem, start: Violation[], route: Solve, effort: Effort): Violation[] {
  const onLength = ({ limit, links }: Violation): boolean =>
    (limit === 'maxLength' || limit === 'maxStretch') && links[0] === start[0].links[0];
  let broken = start;
  for (let step = 0; step < SEARCHES && broken.length > 0 && broken.every(onLength); step++) {
    const routes = route(lifting(problem.layers, broken, (broken[0].needed ?? 0) * (1 - A_HAIR)), effort);
    if (!routes) break;
    broken = violationsOf(problem, routes);
  }
  return broken;
}
