import type { Problem } from '../../analysis/problem.js';
import { range } from '../../base/lists.js';
import type { Routes } from '../../network/layers.js';
import { diverseSets, limitsOf, longestAllowed, scarceFibers } from '../../network/limits/stated.js';
import { isOwnEnd, ownViolations, risksMet } from '../../network/limits/violations.js';
import { termsOf, type Model, type Term } from '../model.js';
import type { Lightpaths } from './lightpaths.js';
import { modeledOutage } from './spots.js';
import { SurvivalRows } from './survival-rows.js';

/** The rows that hold routes to their limits. What a link must avoid needs none, as it has no arcs there. */
export function addLimitRows(model: Model, problem: Problem, paths: Lightpaths): void {
  const { layers, threat, run } = problem;
  const links = range(layers.routes.length);
  // No more links on a fiber than it has wavelengths: (6.17).
  for (const fiber of scarceFibers(layers)) {
    if (run.shouldStop()) return;
    model.atMost(
      `wavelengths_fiber${fiber}`,
      termsOf(links.flatMap((link) => paths.use(link, fiber))),
      layers.wavelengths[fiber],
    );
  }
  for (const link of links) {
    const longest = longestAllowed(limitsOf(layers, link));
    if (layers.pinned[link]) {
      if (ownViolations(layers, link, layers.routes[link] ?? []).length > 0) model.atMost(`pinned_link${link}`, [], -1);
    } else if (longest > 0 && longest < Infinity) {
      // In shares of the limit, because the solver's tolerance is absolute.
      model.atMost(
        `length_link${link}`,
        paths.arcs[link].map(({ variable, length }): Term => [variable, length / longest]),
        1,
      );
    }
  }
  const { loss } = new SurvivalRows(model, layers, paths);
  for (const set of diverseSets(layers)) {
    if (run.shouldStop()) return;
    const reachable = set.flatMap((link) => risksMet(problem, link, [...paths.reach(link)]));
    const seen = new Set<number>();
    for (const risk of new Set(reachable.filter((met) => seen.has(met) || !seen.add(met)))) {
      const outage = modeledOutage(threat.risks, [risk]);
      const exposed = set.filter((link) => !isOwnEnd(layers, link, threat.risks[risk]));
      model.atMost(
        `diverse_${outage.name}`,
        exposed.flatMap((link) => loss(link, outage)),
        1,
      );
    }
  }
}

/** The solver's tolerance can pass a route that is too long by a hair. This forbids such routes, and says if it found any. */
export function forbidTooLong(model: Model, { layers }: Problem, paths: Lightpaths, routes: Routes): boolean {
  const rows = model.size.rows;
  routes.forEach((route, link) => {
    if (!route || layers.pinned[link] || ownViolations(layers, link, route).length === 0) return;
    const arcs = paths.arcsAlong(link, route).map(({ variable }) => variable);
    model.atMost(`too_long_link${link}`, termsOf(arcs), arcs.length - 1);
  });
  return model.size.rows > rows;
}
