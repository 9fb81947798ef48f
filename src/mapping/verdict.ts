import { limitKeys, type BrokenLimit } from '../analysis/broken-limits.js';
import { describeScenario, type FatalScenario } from '../analysis/outage.js';
import type { Problem } from '../analysis/problem.js';
import type { StopReason } from '../base/run.js';
import { isComplete, withLinks, type Routes } from '../network/layers.js';
import { limitOptionsOf } from '../network/limits/stated.js';
import { violationsOf } from '../network/limits/violations.js';
import { withAddedLinks, type Network } from '../network/network.js';
import type { RiskKind } from '../network/risks.js';
import type { Candidate, Obstacle } from './candidate.js';
import { describeConflict, type Conflict } from './conflict.js';
import { findObstacle, obstacleBeyondAugmentation } from './obstacles.js';
import { assertWellFormed, fatalScenariosOf, GRACE_SECONDS } from './verifier.js';

/** `survivable`: the verifier confirmed it. `infeasible`: proven impossible. `unknown`: neither found nor refuted. */
export type Status = 'survivable' | 'infeasible' | 'unknown';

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
  /** The ids of the links that this run added, if any. */
  added?: string[];
  /** With `infeasible`: why. */
  conflict?: Conflict;
  /** Unless `survivable`: up to ten of the smallest scenarios that the routes do not survive. */
  fatal?: FatalScenario[];
  /** The fibers that carry more links than they have wavelengths, if any. */
  overloaded?: string[];
  /** Every limit that the routes break, if any. */
  brokenLimits?: BrokenLimit[];
  /** Present if the run was cut short, in which case another run may give another result. */
  stopped?: StopReason;
}

const FATAL_SHOWN = 10;

/**
 * The only place that calls routes survivable. It passes a proposal through the verifier, and failing that looks for a
 * proof that nothing survives. `explain` may replace that look, where the routes were not free to change. The network
 * that it returns has the added links.
 */
export function verdictOn(
  given: Network,
  asked: Problem,
  candidate: Candidate,
  { augment = false, explain = obstacleFor }: { augment?: boolean; explain?: typeof obstacleFor } = {},
): { network: Network; verdict: RouteVerdict } {
  const { routes, added = [] } = candidate;
  const { threat, run } = asked;
  const network = withAddedLinks(given, added);
  const checking = run.withGrace(GRACE_SECONDS);
  const problem = { ...asked, layers: withLinks(asked.layers, added), run: checking };
  assertWellFormed(problem.layers, routes);
  const fatal = fatalScenariosOf(problem, routes, FATAL_SHOWN);
  const violations = violationsOf(problem, routes);
  const survivable = fatal?.length === 0 && violations.length === 0 && isComplete(routes);
  const obstacle = survivable
    ? undefined
    : (candidate.obstacle ?? explain({ ...asked, run: checking }, routes, augment));
  const stopped = run.stopped ?? run.stepStopped;
  const verdict: RouteVerdict = {
    status: survivable ? 'survivable' : obstacle ? 'infeasible' : 'unknown',
    failures: threat.failures,
    risks: [...threat.kinds],
    ...limitOptionsOf(asked.layers),
    ...(added.length > 0 && { added: network.links.ids.slice(given.links.ids.length) }),
    ...(obstacle && { conflict: describeConflict(given, threat, obstacle) }),
    ...(fatal?.length && { fatal: fatal.map((scenario) => describeScenario(network, routes, threat.risks, scenario)) }),
    ...limitKeys(network, threat.risks, violations),
    ...(stopped && { stopped }),
  };
  return { network, verdict };
}

function obstacleFor(problem: Problem, routes: Routes, augment: boolean): Obstacle | undefined {
  return (augment ? obstacleBeyondAugmentation : findObstacle)(problem, routes.slice(0, problem.layers.routes.length));
}
