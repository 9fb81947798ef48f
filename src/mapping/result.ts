import { countingAll } from '../analysis/loss/option.js';
import type { Problem } from '../analysis/problem.js';
import { tidy } from '../base/values.js';
import type { ResultDocument } from '../network/document.js';
import { totalLength } from '../network/layers.js';
import { resultDocument, type Network } from '../network/network.js';
import { bounded } from './bound/bounded.js';
import type { Candidate } from './candidate.js';
import type { AlgorithmName } from './options.js';
import { shortestRoutes } from './shortest-paths.js';
import { passes, verdictOn, type RouteVerdict } from './verdict.js';

/** The verdict on the routes of `map`, and on their length. */
export interface Verdict extends RouteVerdict {
  /** The algorithm that was asked for. */
  algorithm: AlgorithmName;
  /** The total length of the routes, backups included. */
  length: number;
  /** No survivable routing is shorter than this. Where there is loss, no routing of the least loss is. */
  lowerBound: number;
  /** Where there is loss: no routing of these links within the limits has less. It is least if it meets this. */
  lossLowerBound?: number;
  /** Whether the routing is survivable, or `plant-limited`, and proven best. */
  optimal: boolean;
  /** From `exact`, when `survivable`: the share of the length by which the lower bound falls short of it. */
  gap?: number;
}

/** The share of the length by which a bound falls short of it: what `gap` means, as an option, a key and in print. */
export function gapBetween(length: number, bound: number): number {
  return bound < length ? (length - bound) / length : 0;
}

interface Asked {
  readonly algorithm: AlgorithmName;
  readonly augment?: boolean;
  readonly bound?: boolean;
  readonly sharePlant?: boolean;
}

/** Writes the verdict on an algorithm's proposal into a copy of the document. */
export function judge<Details extends object>(
  given: Network,
  problem: Problem,
  candidate: Candidate<Details>,
  { algorithm, augment, bound: tight, sharePlant }: Asked,
): ResultDocument<Verdict & Partial<Details>> {
  const { layers, kernel } = problem;
  const { routes, added = [] } = candidate;
  const { network, verdict } = verdictOn(given, problem, candidate, { augment });
  const { status, failures, risks, ...findings } = verdict;
  const survivable = passes(verdict);
  const { loss } = verdict;
  const length = tidy(totalLength(layers, [...routes, ...(network.layers.backups ?? [])]));
  // The tight bound is on links with one route.
  const tightens = tight && !network.layers.backups;
  const proof =
    status === 'survivable' && tightens
      ? bounded({ ...problem, threat: countingAll(problem.threat) }, candidate)
      : candidate;
  const bound = tidy(Math.max(totalLength(layers, shortestRoutes(kernel, layers)), proof.lowerBound ?? 0));
  const result: Verdict = {
    status,
    algorithm,
    failures,
    risks,
    length,
    lowerBound: survivable ? Math.min(bound, length) : bound,
    optimal: survivable && (proof.optimal ?? (length <= bound && added.length === 0)),
    ...(survivable && algorithm === 'exact' && { gap: gapBetween(length, bound) }),
    ...findings,
    ...(loss && loss.total > 0 && { lossLowerBound: Math.max(loss.plant, candidate.lossBound ?? 0) }),
    ...(problem.run.stopped && { stopped: problem.run.stopped }),
  };
  // The verdict comes first in the document, and last here, so that no detail can overwrite it.
  const detailed = { ...result, ...(candidate.details as Partial<Details>), ...result };
  return resultDocument(network, routes, detailed, { sharePlant });
}
