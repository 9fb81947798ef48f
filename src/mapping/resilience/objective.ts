import { countingAll } from '../../analysis/loss/option.js';
import type { Problem } from '../../analysis/problem.js';
import { range, sameList } from '../../base/lists.js';
import { checkChoice, checkInteger, refuseOption } from '../../base/options.js';
import { isComplete } from '../../network/layers.js';
import type { LimitOptions } from '../../network/limits/stated.js';
import { requireRoutes, type Network } from '../../network/network.js';
import type { Algorithm, AugmentOption, Decider } from '../algorithm.js';
import type { Candidate } from '../candidate.js';
import { resilience } from './resilience.js';

/** What `map` minimizes, and within which bounds. */
export interface ResilienceOptions extends Pick<LimitOptions, 'maxStretch'> {
  /**
   * `length`: the shortest routing that survives every scenario. `resilience`: the fewest fatal scenarios of one risk,
   * then of two, up to `failures`, then the least loss, and then the least length. Default: `length`, unless `maxStretch` or
   * `maxChanges` is given. `capacity`: no more loss than that default, then the least sum of the links' peak traffic,
   * and then the least length.
   */
  objective?: 'length' | 'resilience' | 'capacity';
  /** At most this many of the document's routes may change. Every link must have one. */
  maxChanges?: number;
}

/** The outcome for all scenarios of one size. The counts are decimal strings, so that the document stays JSON. */
export interface Survival {
  /** How many risks fail together. */
  size: number;
  /** How many such scenarios there are. */
  scenarios: string;
  /** How many of them split the routers. */
  disconnecting: string;
}

/** What the objective `resilience` adds to the result of `map`. */
export interface ResilienceDetails {
  /**
   * The exact counts for the returned routes, unless the run stopped before they were made. Past the least fatal size,
   * they end where a size has too many scenarios to count in seconds.
   */
  survival?: Survival[];
  /** The links whose routes differ from the document's, where that had a route for every link. */
  changed?: string[];
}

/** The same algorithm for the objective `length`, and the search for resilience for the other. */
export function withResilience<Options extends object, Details extends object>(
  algorithm: Algorithm<Options, Details>,
  decide?: Decider,
): Algorithm<Options & ResilienceOptions, Details | ResilienceDetails> {
  return {
    options: [...algorithm.options, 'objective', 'maxChanges'],
    run: (problem, options, network) =>
      wantsResilience(options)
        ? mostResilient(problem, options, network, decide)
        : algorithm.run(problem, options, network),
  };
}

function wantsResilience(options: ResilienceOptions & AugmentOption & { candidates?: unknown }): boolean {
  const bounded = options.maxStretch !== undefined || options.maxChanges !== undefined;
  const objective = options.objective ?? (bounded ? 'resilience' : 'length');
  const wanted = checkChoice('objective', objective, ['length', 'resilience', 'capacity']) === 'resilience';
  if (options.maxChanges !== undefined && !wanted)
    refuseOption('maxChanges does not work with the objective length', 'Use the objective resilience.');
  if (wanted && (options.augment || options.candidates !== undefined)) {
    refuseOption(
      'The objective resilience adds no links',
      'Use the objective length with augment first, then improve its result.',
    );
  }
  return wanted;
}

function mostResilient(
  problem: Problem,
  options: ResilienceOptions,
  network: Network,
  decide?: Decider,
): Candidate<ResilienceDetails> {
  const { maxChanges } = options;
  const changes =
    maxChanges === undefined
      ? undefined
      : { most: checkInteger('maxChanges', maxChanges, 0), kept: requireRoutes(network) };
  const all = { ...problem, threat: countingAll(problem.threat) };
  const found = resilience(all, changes);
  // Proofs know no limit on changes.
  const { routes: surviving, obstacle } = (!changes && decide?.(problem, found.routes)) || {};
  const { routes, counts } = surviving ? resilience({ ...all, layers: { ...all.layers, routes: surviving } }) : found;

  const before = problem.layers.routes;
  const changed =
    isComplete(before) && range(before.length).filter((link) => !sameList(before[link], routes[link] ?? []));
  const survival = counts?.map(({ size, scenarios, disconnecting }) => {
    return { size, scenarios: String(scenarios), disconnecting: String(disconnecting) };
  });
  return {
    routes,
    obstacle,
    details: { ...(survival && { survival }), ...(changed && { changed: network.linkIds(changed) }) },
  };
}
