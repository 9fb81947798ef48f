import { CrosslayerError } from '../base/errors.js';
import { Run, type RunOptions } from '../base/run.js';
import { generateNetwork } from '../generators/generate.js';
import { currentKernel } from '../kernel/select.js';
import { ALGORITHM_NAMES, mapSync, unhonoredLinks, type MapResult } from '../mapping/map.js';
import type { MapOptions } from '../mapping/options.js';
import { SMART_ALGORITHMS, type SmartAlgorithmName } from '../mapping/smart/algorithms.js';
import { survivabilityIndexSync } from '../mapping/smart/survivability-index.js';
import type { Status } from '../mapping/verdict.js';
import { assertWellFormed } from '../mapping/verifier.js';
import type { ResultDocument } from '../network/document.js';
import { isComplete, totalLength } from '../network/layers.js';
import { createNetwork, resultDocument, type Network } from '../network/network.js';
import { threatOf } from '../network/risks.js';
import type { StudyTask } from './tasks.js';

/** One algorithm on one instance with one seed. */
export interface StudyRun {
  /** The instance's name. */
  instance: string;
  /** The algorithm's label. */
  algorithm: string;
  /** The seed of the instance, if it is generated, and of the algorithm. */
  seed: number;
  /** The verdict of `map`, or `refused` if the algorithm does not apply. Table 4.1 only samples, and has none. */
  status?: Status | 'refused';
  /** With `refused`: why. */
  reason?: string;
  /** The total length of the routes. */
  length?: number;
  /** How many links were added. */
  added?: number;
  /** The survivability index, from 0 to 1, by number of failures. Empty unless every link has a route within its limits. */
  survived: Record<number, number>;
}

type Mapped = ResultDocument<Partial<MapResult>>;

/** The result depends on the task alone. Undefined if `limits` cut it short. */
export function runStudyTask(task: StudyTask, limits: Omit<RunOptions, 'seed'> = {}): StudyRun | undefined {
  const { instance, algorithm, seed, source, options, scenarioSizes, samples } = task;
  const run = new Run(limits);
  const settings = (): RunOptions => {
    return { seed, threads: run.threads, stopFlag: run.stopFlag, timeLimit: limits.timeLimit && run.secondsLeft() };
  };
  const network = createNetwork('document' in source ? source.document : generateNetwork({ ...source.generate, seed }));
  try {
    const mapped: Mapped = (task.unjudged ? mapUnjudged : mapSync)(network, { ...options, ...settings() });
    const routed = createNetwork(mapped);
    const survived: StudyRun['survived'] = {};
    // Routes that survive only by breaking a link's limit would flatter the algorithm.
    const overLimit = mapped.result.brokenLimits?.some(({ limit }) => limit !== 'wavelengths');
    for (const failures of isComplete(routed.layers.routes) && !overLimit ? scenarioSizes : []) {
      survived[failures] = survivabilityIndexSync(routed, {
        failures,
        risks: options.risks,
        samples,
        ...settings(),
      }).index;
    }
    if (run.shouldStop()) return undefined;
    const { status, length, added = [] } = mapped.result;
    return { instance, algorithm, seed, ...(status && { status }), length, added: added.length, survived };
  } catch (error) {
    if (!(error instanceof CrosslayerError)) throw error;
    if (error.code === 'TIME_LIMIT' || error.code === 'ABORTED') return undefined;
    if (!isRefusal(error, options, network)) throw error;
    return { instance, algorithm, seed, status: 'refused', reason: error.message, survived: {} };
  }
}

/** Whether the algorithm does not apply to this instance, which need not end the study. */
function isRefusal({ code }: CrosslayerError, { algorithm = 'auto' }: MapOptions, network: Network): boolean {
  if (code !== 'INVALID_OPTION') return code === 'PRECONDITION';
  return ALGORITHM_NAMES.includes(algorithm) && unhonoredLinks(algorithm, network).length > 0;
}

/** The routes of a SMART algorithm that adds no link, with no claim that they survive. */
function mapUnjudged(network: Network, options: MapOptions): Mapped {
  const { layers } = network;
  const problem = { layers, threat: threatOf(layers, options), kernel: currentKernel(), run: new Run(options) };
  const { routes } = SMART_ALGORITHMS[options.algorithm as SmartAlgorithmName].run(problem, options, network);
  assertWellFormed(layers, routes);
  return resultDocument(network, routes, { length: totalLength(layers, routes) });
}
