import { describeScenario, type FatalScenario } from '../analysis/outage.js';
import type { Problem } from '../analysis/problem.js';
import type { StopReason } from '../base/run.js';
import { tidy } from '../base/values.js';
import type { ResultDocument } from '../network/document.js';
import { isComplete, overloadedFibers, totalLength } from '../network/layers.js';
import { resultDocument, withAddedLinks, type Network } from '../network/network.js';
import type { RiskKind } from '../network/risks.js';
import type { Candidate, Obstacle } from './candidate.js';
import { describeConflict, type Conflict } from './conflict.js';
import { BEYOND_AUGMENTATION, findObstacle } from './obstacles.js';
import type { AlgorithmName } from './options.js';
import { shortestRoutes } from './shortest-paths.js';
import { assertWellFormed, fatalScenariosOf, GRACE_SECONDS } from './verifier.js';

/** `survivable`: the verifier confirmed it. `infeasible`: proven impossible. `unknown`: neither found nor refuted. */
export type Status = 'survivable' | 'infeasible' | 'unknown';

/** The verdict on a routing. */
export interface Verdict {
  /** Whether the routes survive. */
  status: Status;
  /** The algorithm that was asked for. */
  algorithm: AlgorithmName;
  /** How many risks may fail together. */
  failures: number;
  /** What can fail. */
  risks: RiskKind[];
  /** The total length of the routes. */
  length: number;
  /** No survivable routing is shorter than this. */
  lowerBound: number;
  /** Whether the routing is survivable and proven best. */
  optimal: boolean;
  /** From `exact`, when `survivable`: the share of the length by which the lower bound falls short of it. */
  gap?: number;
  /** The ids of the links that this run added, if any. */
  added?: string[];
  /** With `infeasible`: why. */
  conflict?: Conflict;
  /** Unless `survivable`: up to ten of the smallest scenarios that the routes do not survive. */
  fatal?: FatalScenario[];
  /** The fibers that carry more links than they have wavelengths, if any. */
  overloaded?: string[];
  /** Present if the run was cut short, in which case another run may give another result. */
  stopped?: StopReason;
}

const FATAL_SHOWN = 10;

/** Passes an algorithm's proposal through the verifier, and writes the verdict into a copy of the document. */
export function judge<Details extends object>(
  given: Network,
  asked: Problem,
  candidate: Candidate<Details>,
  { algorithm, augment = false }: { algorithm: AlgorithmName; augment?: boolean },
): ResultDocument<Verdict & Partial<Details>> {
  const { routes, added = [] } = candidate;
  const { threat, kernel, run } = asked;
  const network = withAddedLinks(given, added);
  const { layers } = network;
  assertWellFormed(layers, routes);
  const checking = run.withGrace(GRACE_SECONDS);
  const fatal = fatalScenariosOf({ ...asked, layers, run: checking }, routes, FATAL_SHOWN);
  const overloaded = overloadedFibers(layers, routes);
  const survivable = fatal?.length === 0 && overloaded.length === 0 && isComplete(routes);
  const obstacle = survivable ? undefined : obstacleFor({ ...asked, run: checking }, candidate, augment);

  const length = tidy(totalLength(layers, routes));
  const shortest = totalLength(given.layers, shortestRoutes(kernel, given.layers));
  const bound = tidy(Math.max(shortest, candidate.lowerBound ?? 0));
  const stopped = run.stopped ?? checking.stopped;
  const verdict: Verdict = {
    status: survivable ? 'survivable' : obstacle ? 'infeasible' : 'unknown',
    algorithm,
    failures: threat.failures,
    risks: [...threat.kinds],
    length,
    lowerBound: survivable ? Math.min(bound, length) : bound,
    optimal: survivable && (candidate.optimal ?? (length <= bound && added.length === 0)),
    ...(survivable && algorithm === 'exact' && { gap: bound < length ? (length - bound) / length : 0 }),
    ...(added.length > 0 && { added: network.links.ids.slice(given.links.ids.length) }),
    ...(obstacle && { conflict: describeConflict(given, threat, obstacle) }),
    ...(fatal?.length && { fatal: fatal.map((scenario) => describeScenario(network, routes, threat.risks, scenario)) }),
    ...(overloaded.length > 0 && { overloaded: network.fiberIds(overloaded) }),
    ...(stopped && { stopped }),
  };
  return resultDocument(network, routes, { ...verdict, ...(candidate.details as Partial<Details>) });
}

function obstacleFor(problem: Problem, { routes, obstacle }: Candidate, augment: boolean): Obstacle | undefined {
  if (obstacle) return obstacle;
  const plain = findObstacle(problem, routes.slice(0, problem.layers.routes.length));
  return plain && (!augment || BEYOND_AUGMENTATION.includes(plain.reason)) ? plain : undefined;
}
