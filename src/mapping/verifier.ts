import { classifyRisks } from '../analysis/failure-classes.js';
import { findFatal } from '../analysis/fatal-scenarios.js';
import { ScenarioLosses } from '../analysis/loss/scenario-losses.js';
import type { Problem } from '../analysis/problem.js';
import { CrosslayerError } from '../base/errors.js';
import { sameList } from '../base/lists.js';
import { memo } from '../base/memo.js';
import { routeFault, type Layers, type Routes } from '../network/layers.js';
import { withinLimits } from '../network/limits/violations.js';
import type { Scenario, Threat } from '../network/risks.js';

/** Time to verify a routing that a stopped algorithm had not yet checked. */
export const GRACE_SECONDS = 1;

/** Routes that have passed, so that they can still be returned as verified once time has run out. */
const passed = memo<Threat, WeakMap<Routes, Layers>>();

/**
 * Up to `most` fatal scenarios of the least size; under `avoidableOnly`, only those with avoidable loss. None means that
 * the routes pass. Undefined if the run was stopped.
 */
export function fatalScenariosOf(problem: Problem, routes: Routes, most = 1): Scenario[] | undefined {
  const { layers, threat, kernel, run } = problem;
  const known = passed.get(threat) ?? passed.set(threat, new WeakMap());
  if (known.get(routes) === layers) return [];
  const classes = classifyRisks(layers, routes, threat.risks);
  let fatal = findFatal(kernel, classes, { failures: threat.failures, most }, run);
  if (threat.avoidableOnly && fatal?.length) fatal = new ScenarioLosses(problem, routes, classes).findAvoidable(most);
  if (fatal?.length === 0) known.set(routes, layers);
  return fatal;
}

/** Whether the routes keep to their limits and are proven to survive every scenario. */
export function survives(problem: Problem, routes: Routes): boolean {
  return withinLimits(problem, routes) && fatalScenariosOf(problem, routes)?.length === 0;
}

/** A route with a gap would dodge failures that a real lightpath meets, so no verdict is given on one. */
export function assertWellFormed(layers: Layers, routes: Routes): void {
  const sound = (link: number): boolean => {
    const route = routes[link];
    if (layers.pinned[link]) return route !== undefined && sameList(route, layers.routes[link] ?? []);
    return route === undefined || !routeFault(layers, link, route);
  };
  if (routes.length === layers.pinned.length && layers.pinned.every((_, link) => sound(link))) return;
  throw new CrosslayerError('INTERNAL', 'An algorithm broke a route or moved a pinned one. Please report this bug.');
}
