import type { Problem } from '../analysis/problem.js';
import { CrosslayerError, documentError } from '../base/errors.js';
import { sum } from '../base/lists.js';
import { optionError } from '../base/options.js';
import type { Run } from '../base/run.js';
import { formatNumber, plural } from '../base/text.js';
import { rowLength, type Demands, type KernelTraffic } from '../kernel/traffic.js';
import type { Network } from '../network/network.js';
import { indexDemands, metricsOf } from '../network/traffic.js';
import { LocalTraffic } from './local-traffic.js';
import type { TrafficOption } from './result.js';
import type { ClassSet, Scenarios } from './scenarios.js';

/** The traffic to route, in integers. */
export interface Workload {
  readonly matrices: readonly Demands[];
  readonly metrics: Float64Array;
  /** The most routers that one matrix sends traffic to. */
  readonly destinations: number;
  /** One for each matrix, if these are quicker than the kernel. */
  readonly local?: readonly LocalTraffic[];
}

/** Destinations times routers and links. The kernel keeps about 40 bytes for each. */
const MOST_ENTRIES = 5e7;
/** Local routing is the quicker if the mean link carries traffic to no more than this share of the destinations. */
const LOCAL_SHARE = 1 / 300;
/** It keeps a number for each link on each destination's paths. */
const MOST_REACH = 2e7;
/** About what the kernel takes to set up an entry, which it cannot break off. */
const SECONDS_AN_ENTRY = 3e-8;
/** In the units of `workOf`: about an hour of one core. */
const MOST_WORK = 1e11;
/** For each thread, between two looks at the clock. */
const WORK_A_BATCH = 8e6;
/** Rows that stay in the cache are quickest to read back, but each thread needs a few to be worth starting. */
const DOUBLES_A_BATCH = 2 ** 15;
const LEAST_ROWS = 64;

/** `layer` is where the user wrote the links, for messages. */
export function workloadOf(network: Network, options: TrafficOption, layer?: string): Workload {
  const matrices = matricesOf(network, options);
  const { nodes } = network.layers.logical;
  const destinations = matrices.reduce((most, { target }) => Math.max(most, distinct(target, nodes)), 0);
  return { matrices, metrics: metricsOf(network, layer), destinations };
}

/** The workload, with the way to route it chosen. */
export function prepared({ layers, run }: Problem, workload: Workload): Workload {
  const { matrices, metrics, destinations } = workload;
  const { nodes, from } = layers.logical;
  const fitsKernel = destinations * (nodes + from.length) <= MOST_ENTRIES;
  if (fitsKernel && destinations * LOCAL_SHARE < 1) return workload;
  const mostReach = Math.min(
    MOST_REACH / matrices.length,
    fitsKernel ? LOCAL_SHARE * destinations * from.length : Infinity,
  );
  const poll = (steps: number): void => {
    if (run.isOverdue(steps)) throw outOfTime(run);
  };
  const local: LocalTraffic[] = [];
  for (const demands of matrices) {
    const traffic = LocalTraffic.of(layers.logical, metrics, demands, mostReach, poll);
    if (!traffic) break;
    local.push(traffic);
  }
  if (local.length === matrices.length) return { ...workload, local };
  if (fitsKernel) return { ...workload, local: undefined };
  const paths = `the paths from ${plural(nodes, 'router')} to ${plural(destinations, 'destination')}`;
  const cure = 'Merge the traffic of access routers into their core routers, or simulate one region at a time.';
  throw new CrosslayerError('LIMIT', `It would take gigabytes to hold ${paths}. ${cure}`);
}

/** One of the matrices, routed with nothing failed. Dispose of it. */
export function openMatrix({ kernel, layers, run }: Problem, workload: Workload, matrix: number): KernelTraffic {
  const { local, destinations, metrics, matrices } = workload;
  if (local) return local[matrix];
  const seconds = SECONDS_AN_ENTRY * destinations * (layers.logical.nodes + metrics.length);
  if (seconds > run.secondsLeft() + 0.5) throw outOfTime(run);
  return kernel.traffic(layers.logical, metrics, matrices[matrix]);
}

export function outOfTime(run: Run): CrosslayerError {
  return run.stopError('routing traffic', 'Raise the limit, or test fewer failures.');
}

function distinct(routers: Int32Array, count: number): number {
  const seen = new Uint8Array(count);
  for (let at = 0; at < routers.length; at++) seen[routers[at]] = 1;
  return sum(seen);
}

function matricesOf(network: Network, { traffic }: TrafficOption): Demands[] {
  if (traffic === undefined) {
    const own = network.document.traffic;
    const isEmpty = own === undefined || own === null || (Array.isArray(own) && own.length === 0);
    if (!isEmpty) return [indexDemands(network, own, ['traffic'])];
    const cure = 'Add "traffic": [{"source", "target", "amount"}], or give a file of it with --traffic.';
    throw documentError(['traffic'], `the network has no traffic. ${cure}`);
  }
  const given: unknown = traffic;
  if (!Array.isArray(given)) throw optionError('traffic', 'a list of demands, or a list of such lists', given);
  // Nothing to route always fits, which would pass for good news.
  if (given.every((matrix) => Array.isArray(matrix) && matrix.length === 0)) {
    throw optionError('traffic', 'a list with at least one demand', given);
  }
  try {
    if (!Array.isArray(given[0])) return [indexDemands(network, given, ['traffic'])];
    return given.map((matrix, at) => indexDemands(network, matrix, ['traffic', at]));
  } catch (error) {
    throw error instanceof CrosslayerError
      ? new CrosslayerError('INVALID_OPTION', `The option ${error.message}`)
      : error;
  }
}

/** About the routers that a matrix visits for one set of `size` classes. A detour is as long as the network is wide. */
export function workOf({ layers }: Problem, { destinations, local }: Workload, size: number): number {
  const { nodes, from } = layers.logical;
  const reach = local && sum(local.map((one) => one.reach)) / local.length;
  const perClass = reach === undefined ? 2 * destinations * Math.sqrt(nodes) : (reach * nodes) / (from.length || 1);
  return size * perClass + from.length / 8 + 20;
}

export function refuseTooLarge(problem: Problem, workload: Workload, scenarios: Scenarios): void {
  const { length: matrices } = workload.matrices;
  const work = scenarios.sets.map((sets, size) => matrices * sets * workOf(problem, workload, size));
  if (sum(work) <= MOST_WORK) return;
  const affordable = work.findIndex((_, size) => sum(work.slice(0, size + 1)) > MOST_WORK) - 1;
  const count = scenarios.count < 1e15 ? formatNumber(scenarios.count) : scenarios.count.toPrecision(2);
  const task = `Routing ${plural(matrices, 'matrix', 'matrices')} in ${count} scenarios would take hours or more.`;
  const cure =
    affordable > 0
      ? `Use --failures ${affordable}, and --down to add the risks that worry you most. verify tests connectivity under more failures.`
      : 'Give fewer matrices at a time, or fewer kinds of risk with --risks.';
  throw new CrosslayerError('LIMIT', `${task} ${cure}`);
}

/** How many sets the kernel gets at once. It changes no result. */
export function batchSize(problem: Problem, workload: Workload): number {
  const { run, threat, kernel } = problem;
  const budget = kernel.name === 'native' ? WORK_A_BATCH * run.threads : WORK_A_BATCH / 8;
  const byWork = budget / workOf(problem, workload, threat.failures);
  const byMemory = run.threads * Math.max(LEAST_ROWS, DOUBLES_A_BATCH / rowLength(workload.metrics.length));
  return Math.ceil(Math.min(byWork, byMemory));
}

/** Hands every batch of sets to `visit`, for one matrix after another, and minds the clock. */
export function forEachBatch(
  problem: Problem,
  workload: Workload,
  scenarios: Scenarios,
  visit: (traffic: KernelTraffic, batch: readonly ClassSet[], matrix: number) => void,
): void {
  const { run } = problem;
  const total = workload.matrices.length * sum(scenarios.sets);
  let done = 0;
  const poll = (): void => {
    if (run.shouldStop()) throw outOfTime(run);
  };
  workload.matrices.forEach((_, matrix) => {
    poll();
    const traffic = openMatrix(problem, workload, matrix);
    try {
      for (const batch of scenarios.batches(batchSize(problem, workload))) {
        poll();
        visit(traffic, batch, matrix);
        run.report({ phase: 'simulate', done: (done += batch.length), total });
      }
    } finally {
      traffic.dispose();
    }
  });
}
