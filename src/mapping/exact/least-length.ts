import type { Problem } from '../../analysis/problem.js';
import { sum } from '../../base/lists.js';
import type { Effort } from '../../milp/effort.js';
import { checkModelSize, fitsSolver } from '../../milp/model.js';
import { hasWholeLengths, reaches, tighten } from '../../milp/routing/bounds.js';
import { lengthBound } from '../../milp/routing/length-bound.js';
import { sizeWithArcs } from '../../milp/routing/lightpaths.js';
import { RoutingModel } from '../../milp/routing/routing-model.js';
import { Separator } from '../../milp/routing/separator.js';
import { corridorsOf } from '../../milp/routing/tolls.js';
import { isComplete, totalLength, type Route, type Routes } from '../../network/layers.js';
import { ownViolations } from '../../network/limits/violations.js';
import { shortestRoutes } from '../shortest-paths.js';
import { minimizeLength } from './length-objective.js';

export interface Shortening {
  /** The best survivable routing: the start, or one below the ceiling. */
  readonly routes?: Routes;
  /** No survivable routing is shorter. */
  readonly bound: number;
  /** Whether nothing is shorter than `routes`, or without them than the ceiling. */
  readonly proven: boolean;
}

export interface ShorteningOptions {
  /** Survivable routes to beat, or only a length. */
  readonly toBeat: Routes | number;
  readonly effort: Effort;
  /** The share of the length by which the bound may fall short. Default 0. */
  readonly gap?: number;
  /** If set, a proof that is too large for the solver is refused with this sentence, and not merely left unfinished. */
  readonly refusal?: string;
}

/** A model of up to this many arcs is solved at once, without trying narrower corridors first. */
const FEW_ARCS = 1500;
const NARROWINGS = 5;

/**
 * The shortest survivable routing. A Lagrangian bound often proves the start optimal. Otherwise its multipliers show
 * the few segments that a shorter routing can use, and the model is built on those alone: first for routings just
 * above the bound, then wider.
 */
export function leastLength(problem: Problem, { toBeat, effort, gap = 0, refusal }: ShorteningOptions): Shortening {
  const { layers, kernel, run } = problem;
  const whole = hasWholeLengths(layers);
  const shortest = shortestRoutes(kernel, layers);
  let routes = typeof toBeat === 'number' ? undefined : toBeat;
  let ceiling = typeof toBeat === 'number' ? toBeat : totalLength(layers, toBeat);
  let bound = totalLength(layers, shortest);
  const outcome = (): Shortening => {
    const proven = reaches(bound, ceiling);
    return { routes, bound: proven ? ceiling : bound, proven };
  };
  const closed = (): boolean => reaches(bound, ceiling * (1 - gap));
  const take = (found?: Routes): void => {
    if (found && totalLength(layers, found) < ceiling) [routes, ceiling] = [found, totalLength(layers, found)];
  };
  if (closed() || !isComplete(shortest)) return outcome();
  // If a link's shortest route breaks a limit of its own, so does every other.
  if (shortest.some((route, link) => ownViolations(layers, link, route).length > 0))
    return { routes, bound: ceiling, proven: true };

  const separator = new Separator(problem);
  const known = routes as readonly Route[] | undefined;
  const relaxed = lengthBound(problem, { shortest, known, ceiling, separator, effort });
  take(relaxed.routes);
  bound = tighten(relaxed.bound, whole);

  const fullSlack = (): number => ceiling - Number(whole) - relaxed.bound + (whole ? 1e-3 : 0);
  const within = (slack: number): ReturnType<typeof corridorsOf> =>
    corridorsOf(layers, relaxed.tolls, { slack, kept: routes }, () => run.shouldStop());
  for (let narrowing = NARROWINGS; narrowing >= 0 && !closed() && !effort.spent; narrowing--) {
    let corridors = within(fullSlack());
    if (!corridors) break;
    if (refusal) checkModelSize(sizeWithArcs(arcsIn(corridors)), refusal);
    if (arcsIn(corridors) <= FEW_ARCS) narrowing = 0;
    const slack = fullSlack() / 2 ** narrowing;
    if (narrowing > 0) corridors = within(slack);
    if (!corridors || !fitsSolver(sizeWithArcs(arcsIn(corridors))) || !effort.affords(arcsIn(corridors))) break;

    const routing = new RoutingModel(problem, { corridors, separator, simple: false });
    minimizeLength(problem, routing);
    // A routing that leaves the corridors is at least this long.
    const outside = narrowing === 0 ? ceiling : tighten(relaxed.bound + slack, whole);
    const start = routes && { routes, objective: ceiling };
    const onProgress = (best = ceiling, inside = bound): void =>
      run.report({ phase: 'solve', best, bound: Math.max(bound, Math.min(inside, outside)) });
    const solved = routing.solve({ start, cutoff: ceiling, whole, gap, effort, onProgress });
    take(solved.best?.routes);
    bound = Math.max(bound, Math.min(solved.bound, outside));
  }
  return outcome();
}

function arcsIn(corridors: readonly (readonly unknown[])[]): number {
  return sum(corridors.map(({ length }) => length));
}
