import { limitKeys, type BrokenLimit } from '../analysis/broken-limits.js';
import {
  avoidable,
  riskLosses,
  routesAllItCan,
  totalLoss,
  fatalAmong,
  type FatalAlone,
  type Loss,
} from '../analysis/loss/loss.js';
import { countingAll } from '../analysis/loss/option.js';
import { mostAvoidableFirst, ScenarioLosses, worstFirst } from '../analysis/loss/scenario-losses.js';
import { describeScenario, type FatalScenario } from '../analysis/outage.js';
import type { Problem } from '../analysis/problem.js';
import { sharedBackupKey, type SharedBackup } from '../analysis/shared-backups.js';
import type { StopReason } from '../base/run.js';
import { protectedLinks } from '../network/backups.js';
import { isComplete, withLinks, type Routes } from '../network/layers.js';
import { limitOptionsOf } from '../network/limits/stated.js';
import { violationsOf } from '../network/limits/violations.js';
import { withBackups } from '../network/network.js';
import { withAddedLinks, type Network } from '../network/network.js';
import type { RiskKind, Scenario } from '../network/risks.js';
import type { Candidate, Obstacle } from './candidate.js';
import { describeConflict, type Conflict } from './conflict.js';
import { unroutableWithinLimits } from './limit-obstacles.js';
import { avoidableObstacle } from './loss/stranded.js';
import { findObstacle, obstacleBeyondAugmentation } from './obstacles.js';
import { assertWellFormed, fatalScenariosOf, GRACE_SECONDS } from './verifier.js';

/** `survivable`: the verifier confirmed it. `infeasible`: proven impossible. `unknown`: neither found nor refuted. */
export type Status = 'survivable' | 'infeasible' | 'unknown';

/**
 * A result under `avoidableOnly`, whose status may also be `plant-limited`: the verifier found no avoidable loss, but the
 * plant forces some. `infeasible` then means that every routing has avoidable loss.
 */
export type OrPlantLimited<Result> = Omit<Result, 'status'> & {
  /** As without the option, or `plant-limited`. */
  status: Status | 'plant-limited';
};

/** Whether the routes are all that was asked for. */
export function passes({ status }: OrPlantLimited<object>): boolean {
  return status === 'survivable' || status === 'plant-limited';
}

/** What every operation that returns routes says of them. */
export interface RouteVerdict {
  /** Whether the routes survive, within all their limits. */
  status: Status;
  /** How many risks may fail together. */
  failures: number;
  /** What can fail. */
  risks: RiskKind[];
  /** The option of that name, if it was given. */
  maxLength?: number;
  /** The option of that name, if it was given. */
  maxStretch?: number;
  /** The option of that name, if it was on. */
  avoidableOnly?: true;
  /** Summed over the single risks. Every result has it; it is optional only for objects that you build. */
  loss?: Loss;
  /** Where there is loss: how many single risks are fatal, by whether the plant forces all of their loss. */
  fatalAlone?: FatalAlone;
  /** The ids of the links that this run added, if any. */
  added?: string[];
  /** The ids of the links that this run gave a `backup`, if any. */
  protected?: string[];
  /** The protected links whose backup shares a risk with their route, if any. */
  sharedBackups?: SharedBackup[];
  /** With `infeasible`: why. */
  conflict?: Conflict;
  /** Unless `survivable`: up to ten of the smallest scenarios that count against the routes, worst first. */
  fatal?: FatalScenario[];
  /** The fibers that carry more links than they have wavelengths, if any. */
  overloaded?: string[];
  /** Every limit that the routes break, if any. */
  brokenLimits?: BrokenLimit[];
  /** Present if the run was cut short, in which case another run may give another result. */
  stopped?: StopReason;
}

const FATAL_SHOWN = 10;
/** Only a call with `avoidableOnly` can get it, and the signatures that take that option say so. */
const PLANT_LIMITED = 'plant-limited' as Status;

/**
 * The only place that calls routes survivable. It passes a proposal through the verifier, and failing that looks for a
 * proof that nothing survives. `explain` may replace that look, where the routes were not free to change. The network
 * that it returns has the added links and the backups.
 */
export function verdictOn(
  given: Network,
  asked: Problem,
  candidate: Candidate,
  { augment = false, explain = obstacleFor }: { augment?: boolean; explain?: typeof obstacleFor } = {},
): { network: Network; verdict: RouteVerdict } {
  const { routes, added = [] } = candidate;
  const { threat, run } = asked;
  const network = withBackups(withAddedLinks(given, added), candidate.backups);
  // Read back from the document, so that only a backup that is a path counts.
  const { backups } = network.layers;
  const layers = backups ? { ...withLinks(asked.layers, added), backups } : withLinks(asked.layers, added);
  const newlyProtected = protectedLinks({ backups }).filter((link) => !given.layers.backups?.[link]);
  const checking = run.withGrace(GRACE_SECONDS);
  const problem = { ...asked, layers, run: checking };
  assertWellFormed(problem.layers, routes);
  const fatal = fatalScenariosOf(problem, routes, FATAL_SHOWN);
  const violations = violationsOf(problem, routes);
  const routed = threat.avoidableOnly ? routesAllItCan(problem.layers, routes) : isComplete(routes);
  // Whether the routes that pass survive as well. Undefined if they do not pass, or if time ran out.
  const whole = fatal?.length === 0 && violations.length === 0 && routed ? survivesAll(problem, routes) : undefined;
  const lossless = fatal?.length === 0 && (whole === true || !threat.avoidableOnly);
  const losses = lossless ? [] : riskLosses(problem.layers, routes, threat.risks);
  const obstacle =
    whole !== undefined ? undefined : (candidate.obstacle ?? explain({ ...asked, run: checking }, routes, augment));
  const stopped = run.stopped ?? run.stepStopped;
  const verdict: RouteVerdict = {
    status: whole ? 'survivable' : whole === false ? PLANT_LIMITED : obstacle ? 'infeasible' : 'unknown',
    failures: threat.failures,
    risks: [...threat.kinds],
    ...limitOptionsOf(asked.layers),
    ...(threat.avoidableOnly && { avoidableOnly: true }),
    loss: totalLoss(losses),
    ...(losses.some(({ total }) => total > 0) && { fatalAlone: fatalAmong(losses) }),
    ...(added.length > 0 && { added: network.links.ids.slice(given.links.ids.length) }),
    ...(newlyProtected.length > 0 && { protected: network.linkIds(newlyProtected) }),
    ...sharedBackupKey(network, threat, routes),
    ...(obstacle && { conflict: describeConflict(given, threat, obstacle) }),
    ...(fatal?.length && {
      fatal: worstOf(problem, routes, fatal, losses).map((scenario) =>
        describeScenario(network, routes, threat.risks, scenario),
      ),
    }),
    ...limitKeys(network, threat.risks, violations),
    ...(stopped && { stopped }),
  };
  return { network, verdict };
}

function survivesAll(problem: Problem, routes: Routes): boolean | undefined {
  if (!problem.threat.avoidableOnly) return true;
  const fatal = fatalScenariosOf({ ...problem, threat: countingAll(problem.threat) }, routes);
  return fatal && fatal.length === 0;
}

/** Where single risks are fatal, the worst of them all; else the given scenarios, worst first. */
function worstOf(problem: Problem, routes: Routes, fatal: Scenario[], singles: readonly Loss[]): Scenario[] {
  const { avoidableOnly } = problem.threat;
  const known =
    fatal[0].length === 1
      ? singles.map((loss, risk) => ({ scenario: [risk], loss }))
      : new ScenarioLosses(problem, routes).of(fatal);
  return known
    .filter(({ loss }) => (avoidableOnly ? avoidable(loss) : loss.total) > 0)
    .sort(avoidableOnly ? mostAvoidableFirst : worstFirst)
    .slice(0, FATAL_SHOWN)
    .map(({ scenario }) => scenario);
}

/** A proof that needs no solver. These proofs overlook backups, so they must be given twins instead. */
export function obstacleFor(problem: Problem, routes: Routes, augment: boolean): Obstacle | undefined {
  if (problem.layers.backups) return undefined;
  if (problem.threat.avoidableOnly) {
    if (augment || routes.length > problem.layers.routes.length) return unroutableWithinLimits(problem);
    return avoidableObstacle(problem, routes, fatalScenariosOf(problem, routes, FATAL_SHOWN) ?? []);
  }
  return (augment ? obstacleBeyondAugmentation : findObstacle)(problem, routes.slice(0, problem.layers.routes.length));
}
