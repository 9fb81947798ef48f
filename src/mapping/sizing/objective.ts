// Ties the objective `capacity` to `map`.
import type { Problem } from '../../analysis/problem.js';
import { range, sameList, sum } from '../../base/lists.js';
import { refuseOption } from '../../base/options.js';
import { unlessStopped } from '../../base/run.js';
import { tidy } from '../../base/values.js';
import { isComplete, totalLength, type Route } from '../../network/layers.js';
import { requireRoutes, type Network } from '../../network/network.js';
import type { TrafficOption } from '../../traffic/result.js';
import { Scenarios } from '../../traffic/scenarios.js';
import { prepared, workloadOf, workOf, type Workload } from '../../traffic/workload.js';
import type { Algorithm, Decider } from '../algorithm.js';
import type { Candidate } from '../candidate.js';
import type { ResilienceDetails, ResilienceOptions } from '../resilience/objective.js';
import { shortestRoutes } from '../shortest-paths.js';
import { MOST_LOADS, tooLargeToSearch } from './effects.js';
import { leastCapacity } from './least-capacity.js';

/** What the routes need in IP capacity, beside the routes that `map` gives without the objective. */
export interface Sizing {
  /** The sum of the links' peaks, as {@link simulateSync} finds them. */
  capacity: number;
  /** The same on the default's routes. */
  defaultCapacity: number;
  /** The share of that which is saved. */
  saving: number;
  /** The total length of the default's routes. */
  defaultLength: number;
  /** How much longer the routes are in all, in the unit of the fibers' lengths. */
  extraLength: number;
}

/** What the objective `capacity` adds to the result of `map`. */
export interface SizingDetails {
  /** Absent if some link has no route, or time ran out before the traffic was first routed. */
  sizing?: Sizing;
}

type Options = ResilienceOptions & TrafficOption & { augment?: boolean; candidates?: unknown };

/** In the units of `workOf`: about a minute for routing the traffic once, which the search must do many times over. */
const MOST_WORK = 2e9;

/** The same algorithm, whose routes for the objective `capacity` are the start of a search for less. */
export function withSizing<Own extends object, Details extends object>(
  algorithm: Algorithm<Own & ResilienceOptions, Details>,
  decide?: Decider,
): Algorithm<Own & Options, Details | SizingDetails> {
  return {
    options: [...algorithm.options, 'traffic'],
    run(problem, options, network) {
      if (options.objective !== 'capacity') {
        if (options.traffic === undefined) return algorithm.run(problem, options, network);
        refuseOption('traffic has no meaning without the objective capacity', 'Add --objective capacity.');
      }
      if (options.augment || options.candidates !== undefined) {
        refuseOption('The objective capacity adds no links', 'Use the objective length with augment first.');
      }
      const given = workloadOf(network, options);
      const run = problem.run.within(problem.run.secondsLeft() / 2);
      const workload = unlessStopped(() => prepared(problem, given));
      if (workload) refuseTooLargeToSearch(problem, workload);
      const usual = algorithm.run({ ...problem, run }, { ...options, objective: undefined }, network);
      if (!workload) return { ...usual, optimal: false };
      const answer = improved(problem, workload, usual, options, network);
      if (!decide || answer.obstacle || options.maxChanges !== undefined) return answer;
      const { routes, obstacle } = decide(problem, answer.routes);
      return routes ? improved(problem, workload, { routes }, options, network) : { ...answer, obstacle };
    },
  };
}

/** Single failures are no more than the network has parts, so there a time limit is enough to bound the search. */
function refuseTooLargeToSearch(problem: Problem, workload: Workload): void {
  const { layers, threat, kernel, run } = problem;
  if (threat.failures === 1 && run.timed) return;
  const scenarios = new Scenarios(layers, shortestRoutes(kernel, layers), threat);
  const sets = sum(scenarios.sets);
  const work = workload.matrices.length * sets * workOf(problem, workload, threat.failures);
  if (work > MOST_WORK || (threat.failures > 1 && sets * layers.routes.length > MOST_LOADS))
    throw tooLargeToSearch(problem);
}

function improved(
  problem: Problem,
  workload: Workload,
  usual: Candidate<object>,
  { maxChanges }: Options,
  network: Network,
): Candidate<SizingDetails & ResilienceDetails> {
  const { layers } = problem;
  const { routes: start } = usual;
  if (!isComplete(start)) return usual;
  const changes = maxChanges === undefined ? undefined : { most: maxChanges, kept: requireRoutes(network) };
  const found = leastCapacity(problem, workload, start, changes);
  if (!found) return { ...usual, optimal: false };
  const { routes } = found;
  const defaultLength = totalLength(layers, start);
  const sizing = {
    capacity: tidy(found.capacity),
    defaultCapacity: tidy(found.startCapacity),
    saving: found.startCapacity > 0 ? tidy(1 - tidy(found.capacity) / tidy(found.startCapacity)) : 0,
    defaultLength: tidy(defaultLength),
    extraLength: tidy(totalLength(layers, routes) - defaultLength),
  };
  const differ = (before: readonly Route[]): number[] =>
    range(routes.length).filter((link) => !sameList(before[link], routes[link]));
  const changed = isComplete(layers.routes) && { changed: network.linkIds(differ(layers.routes)) };
  return { ...usual, routes, optimal: false, details: { sizing, ...changed } };
}
