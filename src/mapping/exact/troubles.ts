import { outageOf, partsAfter } from '../../analysis/outage.js';
import type { Problem } from '../../analysis/problem.js';
import { union } from '../../base/lists.js';
import { type Routes } from '../../network/layers.js';
import { violationsOf } from '../../network/limits/violations.js';
import { fatalScenariosOf } from '../verifier.js';

/** A place where a routing fails. */
export interface Trouble {
  readonly fibers: readonly number[];
  /** The ends of the links that are at fault. */
  readonly routers: readonly number[];
}

/** Up to `most` fatal scenarios, and as many broken limits. */
export function troublesOf(problem: Problem, routes: Routes, most: number): Trouble[] {
  const { layers, threat } = problem;
  const { from, to } = layers.logical;
  const endsOf = (links: readonly number[]): number[] => union(links.map((link) => [from[link], to[link]]));
  const fatal = (fatalScenariosOf(problem, routes, most) ?? []).map((scenario): Trouble => {
    const outage = outageOf(routes, threat.risks, scenario);
    const { fibers, links } = outage;
    const parts = partsAfter(layers, outage);
    const partOf = new Map(parts.flatMap((routers, part) => routers.map((router) => [router, part] as const)));
    const crossing = links.filter((link) => partOf.get(from[link]) !== partOf.get(to[link]));
    return { fibers, routers: crossing.length > 0 ? endsOf(crossing) : (parts.at(-1) ?? []) };
  });
  const broken = violationsOf(problem, routes).slice(0, most);
  return [...fatal, ...broken.map(({ fibers, links }) => ({ fibers, routers: endsOf(links) }))];
}
