import { lossOf } from '../analysis/loss/loss.js';
import { countingOnly } from '../analysis/loss/option.js';
import type { Problem } from '../analysis/problem.js';
import { range } from '../base/lists.js';
import { checkFlag, checkNumber, checkOptionNames } from '../base/options.js';
import { Run, RUN_OPTIONS } from '../base/run.js';
import { tidy } from '../base/values.js';
import { warnerFor } from '../base/warnings.js';
import { currentKernel } from '../kernel/select.js';
import { verdictOn } from '../mapping/verdict.js';
import { survives } from '../mapping/verifier.js';
import type { ResultDocument } from '../network/document.js';
import { isComplete, totalLength, type Routes } from '../network/layers.js';
import { LIMIT_OPTIONS, withLimits } from '../network/limits/stated.js';
import { withinLimits } from '../network/limits/violations.js';
import { resultDocument, withLogicalLayer, type Network, type NetworkInput } from '../network/network.js';
import { refuseBackups } from '../network/read-backups.js';
import { FAILURE_OPTIONS, threatOf } from '../network/risks.js';
import { backupsInstead } from './backups.js';
import { checkCandidates, withFibers } from './candidates.js';
import { choose } from './choose.js';
import type { Expansion } from './expansion.js';
import { nearbyCandidates } from './nearby.js';
import type { CandidateFiber, UpgradeOptions } from './options.js';
import type { UpgradeResult } from './result.js';
import { moveToward, stepsOf } from './steps.js';
import { routeFindings, Trials, type Trial } from './trial.js';

const OPTIONS = [...FAILURE_OPTIONS, ...LIMIT_OPTIONS, ...RUN_OPTIONS, 'candidateFibers', 'budget', 'protect'];

/**
 * Finds the cheapest new fibers, then the fewest new links, with which the network survives. It returns a copy of the
 * document that has them, marked `added`, and verified routes. Where the budget or the candidates fall short, it removes
 * the most loss that they can.
 *
 * @throws {@link CrosslayerError} for bad input or options. A network that cannot be helped is a result, not an error.
 * @example
 * ```ts
 * const { result } = upgradeSync(loadNetwork('examples/backbone.json'), { failures: 2 });
 * console.log(result.status, result.cost);
 * for (const { kind, source, target, cost } of result.steps) console.log(kind, source, target, cost);
 * ```
 */
export function upgradeSync(input: NetworkInput, options: UpgradeOptions = {}): ResultDocument<UpgradeResult, true> {
  checkOptionNames(options, OPTIONS);
  const budget = checkNumber('budget', options.budget ?? Infinity, 0);
  const protect = checkFlag('protect', options.protect);
  const run = new Run(options);
  const given = withLogicalLayer(input, options);
  refuseBackups(given, 'upgrade', 'Remove "backup", and let --protect choose anew.');
  const problemOn = ({ layers }: Network): Problem => ({
    layers: withLimits(layers, options),
    threat: threatOf(layers, options),
    kernel: currentKernel(),
    run,
  });
  const today = problemOn(given);
  const existing = given.fibers.ids.length;
  // The list of candidates only grows, so one of the same length is the same.
  let whole = given;
  const expand = (fibers: readonly CandidateFiber[]): Expansion => {
    if (whole.fibers.ids.length !== existing + fibers.length) whole = withFibers(given, fibers);
    return { ...problemOn(whole), existing, costs: fibers.map(({ cost = 0 }) => cost) };
  };
  const { candidates, assumption } =
    options.candidateFibers === undefined
      ? nearbyCandidates(given, expand)
      : { candidates: checkCandidates(given, options.candidateFibers, warnerFor(input, options)) };

  const expansion = expand(candidates);
  const trials = new Trials(given, expansion, candidates);
  const { trial: chosen, findings } = choose(whole, expansion, trials, budget);
  const withBackups = protect ? backupsInstead(given, trials, chosen) : undefined;
  const trial = withBackups?.trial ?? chosen;
  const { network } = trial;
  const problem = trials.problemOn(network);
  const live = given.layers.routes;
  const { routes, verdict } = withLiveRoutes(trial, problem, live);
  const unchanged = trial.links === 0 && trial.selection.length === 0;
  const interim = unchanged ? routes : trials.byMap([], { algorithm: 'search' }).network.layers.routes;
  const steps = stepsOf(network, problem, { existing, live, interim, final: routes });
  const stopped = run.stopped ?? run.stepStopped;
  const result: UpgradeResult = {
    ...findings,
    cost: trial.cost,
    ...verdict,
    ...(budget < Infinity && { budget }),
    addedFibers: network.fibers.ids.slice(existing),
    ...(trial.links > 0 && { added: network.linkIds(range(routes.length).slice(live.length)) }),
    candidates: candidates.length,
    ...(assumption && { assumption }),
    length: tidy(totalLength(problem.layers, routes)),
    ...(isComplete(live) && { lossBefore: lossOf(given.layers, live, today.threat.risks) }),
    loss: lossOf(problem.layers, routes, problem.threat.risks),
    steps,
    ...(stopped && { stopped }),
  };
  return withBackups?.finish(routes, result) ?? resultDocument(network, routes, result);
}

/** Lightpaths in service are costly to move, so each keeps the document's route if that does no harm. */
function withLiveRoutes(trial: Trial, problem: Problem, live: Routes): Pick<Trial, 'verdict'> & { routes: Routes } {
  const { layers, threat, run } = problem;
  const found = { routes: layers.routes, verdict: trial.verdict };
  const survivable = trial.status === 'survivable';
  if (!survivable && threat.failures > 1) return found;
  const loss = (some: Routes): number => lossOf(layers, some, threat.risks).total;
  const harmless = (moved: Routes, held: Routes): boolean =>
    !run.shouldStop() &&
    (survivable ? survives(problem, moved) : withinLimits(problem, moved) && loss(moved) <= loss(held));
  const routed = range(live.length).filter((link) => live[link]);
  const routes = moveToward(found.routes, live, routed, harmless);
  if (routes === found.routes) return found;
  const asked = { ...problem, threat: countingOnly(threat, { avoidableOnly: !survivable }) };
  const { verdict } = verdictOn(trial.network, asked, { routes }, { explain: () => undefined });
  // The trial's status stands, so these routes must earn the same from the verifier.
  const expected = survivable || trial.status === 'plant-limited' ? trial.status : 'unknown';
  return verdict.status === expected ? { routes, verdict: routeFindings(verdict) } : found;
}
