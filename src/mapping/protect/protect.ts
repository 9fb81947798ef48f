import type { Problem } from '../../analysis/problem.js';
import { range } from '../../base/lists.js';
import { Effort } from '../../milp/effort.js';
import { reaches } from '../../milp/routing/bounds.js';
import { totalLength, type Routes } from '../../network/layers.js';
import { degreeShortages, leastToAdd } from '../augment/shortages.js';
import type { Candidate, Obstacle } from '../candidate.js';
import { shortened } from '../exact/exact.js';
import { unroutable } from '../exact/unroutable.js';
import { leastLoss } from '../loss/least-loss.js';
import type { Depth } from '../loss/with-least-loss.js';
import { lastingObstacle } from '../obstacles.js';
import { retried, sparingTheEnd } from '../retries.js';
import { attempt, settle, type Standing } from '../settle.js';
import { ProtectionChoice } from './choice.js';
import { fewestProtected, settleChoice, type Counting } from './fewest.js';
import { GreedyProtection } from './greedy.js';
import { keepsLimits, routesAndBackups, workingFirst, type Protection } from './protection.js';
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

interface Known extends Counting {
  /** On the length with as many protected links, once the solver has sought the least. */
  readonly bound?: number;
}

/** For `auto`: with the greedy searches, about a minute in all. */
const WORK = { count: 6e8, length: 2e8 };

/** Gives the fewest of the `open` links a backup so that all survive, then seeks the least length. */
export function protect(problem: Problem, open: readonly number[], means: ProtectMeans): Candidate<ProtectDetails> {
  const once = (asked: Problem): Candidate<ProtectDetails> => protectOnce(asked, open, means);
  const answer = usesTime(problem, means)
    ? retried(sparingTheEnd(problem), once(problem), ({ details, obstacle }) => details ?? obstacle, once)
    : once(problem);
  return answer.details ? answer : { ...answer, routes: leastLoss(problem, answer.routes).routes };
}

/** Its answer has `details` if it survives. */
function protectOnce(problem: Problem, open: readonly number[], means: ProtectMeans): Candidate<ProtectDetails> {
  const { layers, run } = problem;
  const { depth, gap = 0, work = WORK } = means;
  const effortFor = (most: number): Effort => new Effort(depth === 'exact' ? Infinity : most);
  const unprotected = (given: Standing): Candidate<ProtectDetails> => ({
    ...(depth === 'exact' || given.hard
      ? shortened(problem, given, effortFor(work.length), gap)
      : { routes: given.routes }),
    details: { fewestProtected: true, protectedLowerBound: 0 },
  });
  let given = attempt(problem);
  if (given.survivable) return unprotected(given);
  const lasting = given.obstacle && beyondBackups(problem, given.obstacle, given.routes);
  if (lasting) return { routes: given.routes, obstacle: lasting };

  // Some answer comes before any proof, so that a run that is cut short has one.
  const greedy = new GreedyProtection(problem, open);
  let known: Known = {
    protection: greedy.from(given.routes),
    least: Math.max(given.obstacle ? 1 : 0, leastToAdd(degreeShortages(problem))),
  };
  // A proof with no budget may take all the time, so it comes after all that a run without a time limit would do.
  for (const count of [effortFor(work.count), ...(usesTime(problem, means) ? [new Effort()] : [])]) {
    if (!known.protection && depth !== 'search') known = { ...known, ...withAll(problem, open, given.routes, count) };
    known = holding(known, known.protection && greedy.thinned(known.protection, known.least));
    if (depth === 'search' || known.least === Infinity) break;
    given = settle(problem, { effort: count }, given);
    if (given.survivable) return unprotected(given);
    if (given.obstacle) known = { ...known, least: Math.max(1, known.least) };
    if (open.length === 0 || run.shouldStop()) break;
    known = solved(problem, open, known, { met: given.obstacle, count, length: effortFor(work.length), gap });
    if (known.least === (known.protection?.links.length ?? Infinity) || run.shouldStop()) break;
  }
  const { protection, least, bound } = known;
  if (!protection) {
    const proven = least === Infinity ? (known.obstacle ?? noHelpfulBackup(problem, given)) : undefined;
    return { routes: given.routes, obstacle: proven };
  }
  const fewest = protection.links.length === least;
  return {
    ...routesAndBackups(workingFirst(layers, protection)),
    lowerBound: bound,
    optimal: fewest && reaches(bound ?? 0, totalLength(layers, protection.routes)),
    details: { fewestProtected: fewest, protectedLowerBound: least },
  };
}

/** Whether the run goes on past its budget. */
function usesTime(problem: Problem, { depth, work }: ProtectMeans): boolean {
  return depth === 'auto' && !work && problem.run.timed;
}

/** The solver's turn at the count, and then at the length. `met` is why the links do not survive unprotected. */
function solved(
  problem: Problem,
  open: readonly number[],
  start: Known,
  { met, count, length, gap }: { met?: Obstacle; count: Effort; length: Effort; gap: number },
): Known {
  const choice = new ProtectionChoice(problem, open);
  try {
    if (met) choice.ruleOut([], met);
    // Where the given links alone could not be decided, no count can be proven.
    const counted = start.least > 0 ? fewestProtected(problem, choice, start, { effort: count, met }) : start;
    const known = holding({ ...start, least: counted.least, obstacle: counted.obstacle }, counted.protection);
    if (!known.protection || known.bound !== undefined || problem.run.shouldStop()) return known;
    return { ...known, ...shortestProtection(problem, choice, known.protection, { effort: length, gap }) };
  } finally {
    choice.dispose();
  }
}

/** With another protection, the bound on the length is void. */
function holding(known: Known, protection: Protection | undefined): Known {
  return protection === known.protection ? known : { ...known, protection, bound: undefined };
}

function beyondBackups(problem: Problem, obstacle: Obstacle, routes: Routes): Obstacle | undefined {
  return obstacle.reason === 'separate-routers' ? obstacle : lastingObstacle(problem, obstacle, routes);
}

/**
 * Wavelengths aside a backup does no harm, so if protecting every link is not enough, nothing is. Nor is anything if
 * the links do not fit even without backups.
 */
function withAll(problem: Problem, open: readonly number[], failing: Routes, effort: Effort): Partial<Counting> {
  const layers = { ...problem.layers, wavelengths: problem.layers.wavelengths.map(() => Infinity) };
  const { protection, obstacle } = settleChoice({ ...problem, layers }, open, effort);
  if (obstacle) return { least: Infinity, obstacle: noHelpfulBackup(problem, { obstacle }) };
  if (protection && keepsLimits(problem, protection)) return { protection };
  const crowded = unroutable(problem, failing, effort);
  return crowded ? { least: Infinity, obstacle: crowded } : {};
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
