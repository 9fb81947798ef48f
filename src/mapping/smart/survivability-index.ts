import { startAudit, type AuditOptions } from '../../analysis/audit.js';
import { countFatal } from '../../analysis/fatal-scenarios.js';
import { sampleFatal, uniformScenario, wilsonInterval } from '../../analysis/sample.js';
import { binomial } from '../../base/combinations.js';
import { checkInteger } from '../../base/options.js';
import { Random } from '../../base/random.js';
import type { StopReason } from '../../base/run.js';
import type { NetworkInput } from '../../network/network.js';
import { ratio } from './bounds.js';

/** Options of {@link survivabilityIndexSync}. */
export interface SurvivabilityIndexOptions extends AuditOptions {
  /** Estimates the index from this many random scenarios. Default: count them all. */
  samples?: number;
}

/** What {@link survivabilityIndexSync} found. */
export interface SurvivabilityIndex {
  /** How many risks fail together. */
  failures: number;
  /** How many scenarios of exactly that size there are. */
  scenarios: bigint;
  /** The share of them that the routers survive, from 0 to 1. It is 1 where there is no scenario. */
  index: number;
  /** For an estimate: how many scenarios were drawn. */
  samples?: number;
  /** For an estimate: the index's 95% Wilson interval. */
  interval?: [number, number];
  /** Present if fewer samples were drawn than asked for. */
  stopped?: StopReason;
}

/**
 * The share of the scenarios of exactly `failures` risks in which the routers stay connected (Lin, section 4.3).
 *
 * @throws {@link CrosslayerError} `LIMIT` or `TIME_LIMIT` if there are too many to count; give `samples` then.
 * @example
 * ```ts
 * const routed = mapSync(loadNetwork('examples/backbone.json'));
 * const exact = survivabilityIndexSync(routed, { failures: 2 }).index;
 * const { index, interval } = survivabilityIndexSync(routed, { failures: 6, samples: 5000 });
 * ```
 */
export function survivabilityIndexSync(
  network: NetworkInput,
  options: SurvivabilityIndexOptions = {},
): SurvivabilityIndex {
  const { kernel, classes, threat, run } = startAudit(network, options, ['samples']);
  const wanted = options.samples === undefined ? undefined : checkInteger('samples', options.samples, 1);
  const { failures, risks } = threat;
  const scenarios = binomial(risks.length, failures);
  if (wanted === undefined || scenarios === 0n) {
    const counts = countFatal(kernel, classes, { failures }, run);
    if (!counts) throw run.stopError('counting failures', 'Raise the limit, or estimate with --samples N.');
    return { failures, scenarios, index: ratio(scenarios - counts[failures - 1].disconnecting, scenarios) };
  }
  const random = new Random(run.seed);
  const draw = (): number[] => uniformScenario(random, risks.length, failures);
  const { samples, fatal } = sampleFatal(kernel, classes, { samples: wanted, draw }, run);
  const estimate = { index: (samples - fatal) / samples, samples, interval: wilsonInterval(samples - fatal, samples) };
  return { failures, scenarios, ...estimate, ...(run.stopped && { stopped: run.stopped }) };
}
