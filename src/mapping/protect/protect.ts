import type { Problem } from '../../analysis/problem.js';
import { range } from '../../base/lists.js';
import { Effort } from '../../milp/effort.js';
import { reaches } from '../../milp/routing/bounds.js';
import { totalLength, type Routes } from '../../network/layers.js';
import { degreeShortages, leastToAdd } from '../augment/shortages.js';
import type { Candidate, Obstacle } from '../candidate.js';
import { shortened } from '../exact/exact.js';
import { leastLoss } from '../loss/least-loss.js';
import type { Depth } from '../loss/with-least-loss.js';
import { obstacleBeyondAugmentation } from '../obstacles.js';
import { isTimed, retried, sparingTheEnd } from '../retries.js';
import { attempt, settle, type Standing } from '../settle.js';
import { ProtectionChoice } from './choice.js';
import { fewestProtected, settleChoice, type Counting } from './fewest.js';
import { GreedyProtection } from './greedy.js';
import { keepsLimits, routesAndBackups, workingFirst } from './protection.js';
import { shortestProtection } from './shortest.js';

/** What the option `protect` adds to the result. */
export interface ProtectDetails {
  /** With `protect`, when `survivable`: whether it is proven that fewer protected links cannot survive. */
  fewestProtected?: boolean;
  /** With `protect`, when `survivable`: no routing survives with fewer newly protected links than this. */
  protectedLowerBound?: number;
}

/** What the solver may spend on the count of protected links, and then on the length. */
export interface ProtectMeans {
  readonly depth: Depth;
  readonly gap?: number;
  readonly work?: { readonly count: number; readonly length: number };
}

/** For `auto`: with the greedy searches, about a minute in all. */
const WORK = { count: 6e8, length: 2e8 };

/** Gives the fewest of the `open` links a backup so that all survive, then seeks the least length. */
export function protect(problem: Problem, open: readonly number[], means: ProtectMeans): Candidate<ProtectDetails> {
  const once = (asked: Problem): Candidate<ProtectDetails> => protectOnce(asked, open, means);
  const answer =
    means.depth === 'auto' && !means.work
      ? retried(sparingTheEnd(problem), once(problem), ({ details, obstacle }) => details ?? obstacle, once)
      : once(problem);
  return answer.details ? answer : { ...answer, routes: leastLoss(problem, answer.routes).routes };
}

/** Its answer has `details` if it survives. */
function protectOnce(problem: Problem, open: readonly number[], means: ProtectMeans): Candidate<ProtectDetails> {
  const { layers, run } = problem;
  const { depth, gap = 0, work = WORK } = means;
  const endless = depth === 'exact' || (!means.work && isTimed(problem));
  const efforts = {
    count: new Effort(endless ? Infinity : work.count),
    length: new Effort(depth === 'exact' ? Infinity : work.length),
  };
  const unprotected = (given: Standing): Candidate<ProtectDetails> => ({
    ...(depth === 'exact' || given.hard ? shortened(problem, given, efforts.length, gap) : { routes: given.routes }),
    details: { fewestProtected: true, protectedLowerBound: 0 },
  });
  const tried = attempt(problem);
  if (tried.survivable) return unprotected(tried);
  const lasting = tried.obstacle && lastingObstacle(problem, tried.obstacle, tried.routes);
  if (lasting) return { routes: tried.routes, obstacle: lasting };

  // Some answer comes before any proof, so that a run that is cut short has one.
  const greedy = new GreedyProtection(problem, open);
  const found = greedy.from(tried.routes);
  const first = found || depth === 'search' ? { protection: found } : withAll(problem, open, efforts.count);
  const given = depth === 'search' ? tried : settle(problem, { effort: efforts.count }, tried);
  if (given.survivable) return unprotected(given);
  const least = Math.max(given.obstacle ? 1 : 0, leastToAdd(degreeShortages(problem)));
  let counted: Counting = { least, ...first, protection: first.protection && greedy.thinned(first.protection, least) };

  let bound: number | undefined;
  if (depth !== 'search' && counted.least < Infinity && open.length > 0 && !run.shouldStop()) {
    const choice = new ProtectionChoice(problem, open);
    try {
      if (given.obstacle) choice.ruleOut([], given.obstacle);
      // Where the given links alone could not be decided, no count can be proven.
      if (least > 0)
        counted = fewestProtected(problem, choice, counted, { effort: efforts.count, met: given.obstacle });
      if (counted.protection && !run.shouldStop()) {
        const shortest = shortestProtection(problem, choice, counted.protection, { effort: efforts.length, gap });
        [counted, bound] = [{ ...counted, protection: shortest.protection }, shortest.bound];
      }
    } finally {
      choice.dispose();
    }
  }
  const { protection } = counted;
  if (!protection) {
    const proven = counted.least === Infinity ? (counted.obstacle ?? noHelpfulBackup(problem, given)) : undefined;
    return { routes: given.routes, obstacle: proven };
  }
  const fewest = protection.links.length === counted.least;
  return {
    ...routesAndBackups(workingFirst(layers, protection)),
    lowerBound: bound,
    optimal: fewest && reaches(bound ?? 0, totalLength(layers, protection.routes)),
    details: { fewestProtected: fewest, protectedLowerBound: counted.least },
  };
}

function lastingObstacle(problem: Problem, obstacle: Obstacle, routes: Routes): Obstacle | undefined {
  return obstacle.reason === 'separate-routers' ? obstacle : obstacleBeyondAugmentation(problem, routes);
}

/** Wavelengths aside a backup does no harm, so if protecting every link is not enough, nothing is. */
function withAll(problem: Problem, open: readonly number[], effort: Effort): Partial<Counting> {
  const layers = { ...problem.layers, wavelengths: problem.layers.wavelengths.map(() => Infinity) };
  const { protection, obstacle } = settleChoice({ ...problem, layers }, open, effort);
  if (obstacle) return { least: Infinity, obstacle: noHelpfulBackup(problem, { obstacle }) };
  return { protection: protection && keepsLimits(problem, protection) ? protection : undefined };
}

function noHelpfulBackup({ layers }: Problem, { obstacle }: Pick<Standing, 'obstacle'>): Obstacle {
  const { routers = [], links = [], fibers = [] } = obstacle ?? {};
  return {
    reason: 'no-helpful-link',
    routers: routers.length > 0 ? routers : range(layers.logical.nodes),
    links: links.filter((link) => link < layers.routes.length),
    fibers,
    protecting: true,
  };
}
