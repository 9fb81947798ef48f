// The least length with a given number of protected links.
import type { Problem } from '../../analysis/problem.js';
import type { Effort } from '../../milp/effort.js';
import { reaches } from '../../milp/routing/bounds.js';
import { totalLength, type Routes } from '../../network/layers.js';
import { leastLength } from '../exact/least-length.js';
import { shortestRoutes } from '../shortest-paths.js';
import type { ProtectionChoice } from './choice.js';
import { betterProtection, protecting, protectionBy, type Protection } from './protection.js';

/** What a look at one choice costs before any solve, for each link. */
const CHOICE_WORK = 2000;

/** Tries each choice that is not ruled out, until the shortest paths of the others are too long already. */
export function shortestProtection(
  problem: Problem,
  choice: ProtectionChoice,
  start: Protection,
  { effort, gap }: { effort: Effort; gap: number },
): { protection: Protection; bound: number } {
  const { layers, kernel, run } = problem;
  const floor = totalLength(layers, shortestRoutes(kernel, layers));
  let [protection, bound] = [start, Infinity];
  const length = (): number => totalLength(layers, protection.routes);
  const shorten = (links: readonly number[], toBeat: Routes | number): void => {
    const found = leastLength(protecting(problem, links), { toBeat, effort, gap });
    const shorter = (twinned: Problem): Routes | undefined =>
      leastLength(twinned, { toBeat: length(), effort, gap }).routes;
    const offered = protectionBy(problem, links, shorter, found.routes);
    if (offered) protection = betterProtection(problem, protection, offered);
    bound = Math.min(bound, found.bound);
    choice.skip(links);
  };
  shorten(start.links, start.routes);
  let rest = floor;
  while (!effort.spent && !run.shouldStop()) {
    effort.spend(CHOICE_WORK * layers.routes.length);
    const next = choice.shortest(start.links.length, effort);
    rest = Math.max(rest, floor + next.bound);
    if (!next.links || reaches(rest, length() * (1 - gap))) break;
    if (!choice.rejectsAsThin(next.links)) shorten(next.links, length());
  }
  return { protection, bound: Math.min(bound, rest, length()) };
}
