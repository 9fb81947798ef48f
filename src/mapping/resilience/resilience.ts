import { classifyRisks } from '../../analysis/failure-classes.js';
import { countFatal, type SizeCount } from '../../analysis/fatal-scenarios.js';
import { lossOf } from '../../analysis/loss/loss.js';
import type { Problem } from '../../analysis/problem.js';
import { binomial } from '../../base/combinations.js';
import { range } from '../../base/lists.js';
import { Random } from '../../base/random.js';
import { isComplete, totalLength, type Route, type Routes } from '../../network/layers.js';
import { totalExcess } from '../../network/limits/occupancy.js';
import { ownViolations } from '../../network/limits/violations.js';
import { leastLoss, lessened } from '../loss/least-loss.js';
import { searchWithin } from '../search/search.js';
import { shortestRoutes } from '../shortest-paths.js';
import { fatalScenariosOf, GRACE_SECONDS } from '../verifier.js';
import { anneal, descend, type Descent } from './anneal.js';
import { changeFew } from './few-changes.js';
import { Mover } from './mover.js';
import { compare, FIRST_SIZE, type Score } from './score.js';

/** The most routes that may differ from `kept`. */
export interface ChangeLimit {
  readonly kept: readonly Route[];
  readonly most: number;
}

interface Outcome {
  readonly routes: Routes;
  /** From size 1 up, as far as they were counted. */
  readonly counts?: SizeCount[];
}

/** Effort for a network of up to `SMALL` links, in the units of `Exposure`. It grows in step with larger ones. */
const ANNEALING_EFFORT = 1e9;
const DESCENT_EFFORT = 3e8;
const SMALL = 250;
/** With more links than this, starting from the least loss costs as much as all the rest, so loss waits for the end. */
const LARGE = 1000;
const SEARCH_EFFORT = 4e6;
/** For the last count: sets of classes of one size, and of two fewer, each of which costs a pass over all pairs. */
const MOST_COUNTED = 1e10;
const MOST_PASSES = 1e6;

/** Minimizes the fatal scenarios size by size, then the loss, then the length. It adds no link and proves nothing. */
export function resilience(problem: Problem, changes?: ChangeLimit): Outcome {
  const { layers, kernel, run } = problem;
  const { kept, most } = changes ?? {};
  const shortest = shortestRoutes(kernel, layers);
  if (!isComplete(shortest)) return { routes: leastLoss(problem).routes };
  const allowed = (routes: Routes): Route[] =>
    routes.map((route, link) => (route && ownViolations(layers, link, route).length === 0 ? route : shortest[link]));

  const hasLoss = (routes: Routes): boolean => lossOf(layers, routes, problem.threat.risks).total > 0;
  let start = kept ?? allowed(searchWithin(problem, SEARCH_EFFORT).routes);
  if (!kept && start.length <= LARGE && hasLoss(start)) start = allowed(leastLoss(problem, start).routes);
  const improved = improve(problem, start, most);
  // Annealing heeds only the count of fatal scenarios, and single moves win back only some of the loss.
  const polished = !kept && hasLoss(improved) ? [allowed(lessened(problem, improved, { fatalFirst: true }))] : [];
  const existing = isComplete(layers.routes) ? (kept ?? allowed(layers.routes)) : undefined;
  const best = better({ ...problem, run: run.withGrace(GRACE_SECONDS) }, [improved, ...polished], existing);
  if (!best.counts) run.markStopped();
  return best;
}

/** Where a size was too costly to score each move by, the exact counts have the last word. A tie moves nothing. */
function better(problem: Problem, found: readonly (readonly Route[])[], existing = found[0]): Outcome {
  const [improved] = found;
  const rivals = [...new Set([existing, ...found])];
  const size = sizeToCount(problem, rivals);
  // Loss and length decide only where every size is known.
  const known = (score: Score): Score => (size < problem.threat.failures ? score.slice(0, -2) : score);
  const [{ routes, counts }] = rivals
    .map((rival) => ({ routes: rival, ...scoreOf(problem, rival, size) }))
    .sort((a, b) => (a.score && b.score ? compare(known(a.score), known(b.score)) : a.routes === improved ? -1 : 1));
  return { routes, counts };
}

/** As many sizes as can be counted in seconds, and at least up to the first at which some of the routings fail. */
function sizeToCount(problem: Problem, rivals: readonly Routes[]): number {
  const { layers, threat } = problem;
  const classes = rivals.map((routes) => classifyRisks(layers, routes, threat.risks));
  const affords = (size: number): boolean =>
    classes.every(({ members, classOf, idle }) => {
      const exact = binomial(classOf.length - idle.length, size) <= Number.MAX_SAFE_INTEGER;
      return (
        exact && binomial(members.length, size) <= MOST_COUNTED && binomial(members.length, size - 2) <= MOST_PASSES
      );
    });
  let size = 1;
  while (size < threat.failures && affords(size + 1)) size++;
  if (size === threat.failures) return size;
  const firstFatal = rivals.map((routes) => {
    const fatal = fatalScenariosOf(problem, routes);
    return fatal ? (fatal.at(0)?.length ?? threat.failures) : size;
  });
  return Math.max(size, Math.min(...firstFatal));
}

function improve(problem: Problem, start: readonly Route[], most?: number): readonly Route[] {
  const { layers, threat, run } = problem;
  const links = range(start.length).filter((link) => !layers.pinned[link]);
  if (links.length === 0 || most === 0) return start;
  const random = new Random(run.seed);
  const descent = { mover: new Mover(problem, start, random), links, random, run };
  const scale = Math.max(1, links.length / SMALL);
  try {
    if (most === undefined) sizeBySize(problem, descent, scale);
    else changeFew(descent, threat.failures, most, scale * ANNEALING_EFFORT);
    return descent.mover.routes;
  } finally {
    descent.mover.dispose();
  }
}

/** Anneals at the least size that has fatal scenarios. Larger sizes and length then only break ties. */
function sizeBySize(problem: Problem, descent: Descent, scale: number): void {
  const { failures } = problem.threat;
  for (let size = 1; size <= failures; size++) {
    const flawed = (): Score | undefined => {
      const { score } = scoreOf(problem, descent.mover.routes, size);
      return score?.slice(0, FIRST_SIZE + size).some((entry) => entry > 0) ? score : undefined;
    };
    if (!flawed()) continue;
    descend(descent, size, scale * DESCENT_EFFORT);
    const score = flawed();
    // Larger scenarios are rarer, and their moves cost more than their counted effort.
    if (score) anneal(descent, score, size, (scale * ANNEALING_EFFORT) / Math.max(1, size - 1));
    if (flawed()) break;
  }
  descend(descent, failures, scale * DESCENT_EFFORT);
}

/** The exact score, with scenarios of up to `size` risks. Empty if the run was stopped. */
function scoreOf(problem: Problem, routes: readonly Route[], size: number): { score?: Score; counts?: SizeCount[] } {
  const { layers, threat, kernel, run } = problem;
  const counts = countFatal(kernel, classifyRisks(layers, routes, threat.risks), { failures: size }, run);
  if (!counts) return {};
  const fatal = range(threat.failures).map((below) => Number(counts.at(below)?.disconnecting ?? 0));
  const loss = fatal[0] > 0 ? lossOf(layers, routes, threat.risks).total : 0;
  return { score: [totalExcess(problem, routes), ...fatal, loss, totalLength(layers, routes)], counts };
}
