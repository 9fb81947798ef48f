import { binomial } from '../base/combinations.js';
import { CrosslayerError } from '../base/errors.js';
import { ascending, range } from '../base/lists.js';
import { checkFlag, checkInteger } from '../base/options.js';
import { Random } from '../base/random.js';
import type { Run, StopReason } from '../base/run.js';
import type { Kernel } from '../kernel/kernel.js';
import type { NetworkInput } from '../network/network.js';
import type { Scenario } from '../network/risks.js';
import { startAudit, type Audit } from './audit.js';
import type { FailureClasses } from './failure-classes.js';
import { testScenarios } from './fatal-scenarios.js';
import { DrawnLoss } from './loss/drawn-loss.js';
import { avoidable, lossOf, type Loss } from './loss/loss.js';
import { duringMaintenance, hasDown, type Maintenance } from './maintenance.js';
import type { FatalScenario } from './outage.js';
import { allHold, checkLimits, checkPlanIfReadable, type RouteChecks } from './validity.js';
import { apartAvoidably, exampleCount, VERIFY_OPTIONS, type LossFindings, type VerifyOptions } from './verify.js';

/** Options of {@link sampleSync}. */
export interface SampleOptions extends VerifyOptions {
  /** How many scenarios to draw of each size. Default 100,000. */
  samples?: number;
}

/** The estimate for scenarios of one size. */
export interface FailureEstimate {
  /** How many risks fail together. */
  size: number;
  /** How many such scenarios there are. */
  scenarios: bigint;
  /** How many were drawn, uniformly and with replacement. */
  samples: number;
  /** How many of those drawn split the routers. */
  fatal: number;
  /** The estimated share of fatal scenarios, from 0 to 1. */
  share: number;
  /** The share's 95% Wilson interval. */
  interval: [number, number];
  /** Some of the fatal ones: the worst, where `meanLoss` is counted. With `avoidableOnly`, only those with avoidable loss. */
  examples: FatalScenario[];
  /** With `allLoss` or `avoidableOnly`: the mean loss of those drawn. */
  meanLoss?: Loss;
  /** With `meanLoss`: how many of those drawn have avoidable loss. */
  avoidable?: number;
}

/** What {@link sampleSync} found. */
export interface Sampling extends RouteChecks, Pick<LossFindings, 'loss'> {
  /** False if a fatal scenario was drawn or a single risk is fatal, and else null: a sample cannot prove a network survivable. */
  survivable: false | null;
  /**
   * False if a fatal scenario was drawn, a limit is broken or the document's plan does not hold, and else null.
   * With `avoidableOnly`, only a scenario with avoidable loss counts.
   * Every result has it; it is optional only for objects that you build.
   */
  valid?: false | null;
  /** One entry for each size from 1 to `failures`. */
  failures: FailureEstimate[];
  /** Present if fewer samples were drawn than asked for. */
  stopped?: StopReason;
  /** With the option `down`. All else then speaks of the network that remains. */
  down?: Maintenance<Sampling>;
}

const BATCH = 4096;
const Z_95 = 1.959963984540054;

/** Wilson's 95% score interval for a share, which stays meaningful when no or all trials hit. */
export function wilsonInterval(hits: number, trials: number): [number, number] {
  if (trials === 0) return [0, 1];
  const middle = hits + Z_95 ** 2 / 2;
  const spread = Z_95 * Math.sqrt((hits * (trials - hits)) / trials + Z_95 ** 2 / 4);
  const scale = trials + Z_95 ** 2;
  return [hits === 0 ? 0 : (middle - spread) / scale, hits === trials ? 1 : (middle + spread) / scale];
}

/** Draws `size` distinct risks uniformly (Floyd's method). */
export function uniformScenario(random: Random, risks: number, size: number): number[] {
  const chosen: number[] = [];
  for (let top = risks - size; top < risks; top++) {
    const risk = random.below(top + 1);
    chosen.push(chosen.includes(risk) ? top : risk);
  }
  return chosen;
}

/** Tests scenarios from `draw` until there are `samples`, or the run stops after at least one batch. */
export function sampleFatal(
  kernel: Kernel,
  classes: FailureClasses,
  job: { samples: number; examples?: number; draw: () => Scenario; onFatal?: (scenarios: Scenario[]) => void },
  run: Run,
): { samples: number; fatal: number; examples: Scenario[] } {
  const examples = new Map<string, Scenario>();
  let samples = 0;
  let fatal = 0;
  while (samples < job.samples && (samples === 0 || !run.shouldStop())) {
    run.report({ phase: 'sample', done: samples, total: job.samples });
    const batch = range(Math.min(BATCH, job.samples - samples)).map(job.draw);
    const verdicts = testScenarios(kernel, classes, batch);
    job.onFatal?.(batch.filter((_, at) => verdicts[at]).map((scenario) => scenario.toSorted(ascending)));
    verdicts.forEach((isFatal, at) => {
      fatal += isFatal;
      if (!isFatal || examples.size >= (job.examples ?? 0)) return;
      const scenario = batch[at].toSorted(ascending);
      examples.set(scenario.join(), scenario);
    });
    samples += batch.length;
  }
  return { samples, fatal, examples: [...examples.values()] };
}

/**
 * Estimates the share of fatal scenarios from a seeded sample, where there are too many to count.
 *
 * @example
 * ```ts
 * const routed = mapSync(loadNetwork('examples/backbone.json'));
 * const { share, interval } = sampleSync(routed, { failures: 6, samples: 10_000 }).failures[5];
 * ```
 */
export function sampleSync(network: NetworkInput, options: SampleOptions = {}): Sampling {
  if (hasDown(options)) return duringMaintenance(sampleSync, network, options);
  const audit = startAudit(network, options, ['samples', ...VERIFY_OPTIONS]);
  const { layers, routes, kernel, classes, threat, run, describe } = audit;
  const withLoss = checkFlag('allLoss', options.allLoss) || threat.avoidableOnly;
  const wanted = checkInteger('samples', options.samples ?? 100_000, 1);
  const checks = { ...checkLimits(audit, options), ...checkPlanInTime(audit) };
  const risks = threat.risks.length;
  const random = new Random(run.seed);
  const failures = range(threat.failures).map((below): FailureEstimate => {
    const size = below + 1;
    const draw = (): Scenario => uniformScenario(random, risks, size);
    const job = { samples: size > risks ? 0 : wanted, examples: exampleCount(options), draw };
    const drawn = withLoss ? new DrawnLoss(audit, job.examples) : undefined;
    const { samples, fatal, examples } = sampleFatal(kernel, classes, { ...job, onFatal: drawn?.add }, run);
    const estimate = { share: fatal / Math.max(1, samples), interval: wilsonInterval(fatal, samples) };
    return {
      size,
      scenarios: binomial(risks, size),
      samples,
      fatal,
      ...estimate,
      examples: (drawn?.worst() ?? examples).map(describe),
      ...drawn?.figures(samples),
    };
  });
  const loss = lossOf(layers, routes, threat.risks);
  const refuted = !classes.connected || loss.total > 0 || failures.some(({ fatal }) => fatal > 0);
  const counts = threat.avoidableOnly
    ? avoidable(loss) > 0 || apartAvoidably(audit) || failures.some((size) => size.avoidable)
    : refuted;
  return {
    survivable: refuted ? false : null,
    valid: counts || !allHold(checks) ? false : null,
    loss,
    failures,
    ...checks,
    ...(run.stopped && { stopped: run.stopped }),
  };
}

/** A sample that is cut short still reports what it has. */
function checkPlanInTime(audit: Audit): RouteChecks {
  try {
    return checkPlanIfReadable(audit);
  } catch (error) {
    if (error instanceof CrosslayerError && audit.run.stopped) return {};
    throw error;
  }
}
