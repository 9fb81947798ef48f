import { checkInteger } from '../base/options.js';
import { LIMIT_OPTIONS, type LimitOptions } from '../network/limits/stated.js';
import type { NetworkInput } from '../network/network.js';
import { startAudit, type Audit, type AuditOptions } from './audit.js';
import { countFatal, findFatal, type SizeCount } from './fatal-scenarios.js';
import type { FatalScenario } from './outage.js';
import { allHold, checkLimits, checkPlanIfReadable, checkSavedPlan, type RouteChecks } from './validity.js';

/** Options of {@link checkSync}. */
export interface CheckOptions extends AuditOptions, LimitOptions {}

/** Options of {@link verifySync}. */
export interface VerifyOptions extends CheckOptions {
  /** How many fatal scenarios to describe for each size. Default 5. */
  examples?: number;
}

/** The outcome for all scenarios of one size. */
export interface FailureCount {
  /** How many risks fail together. */
  size: number;
  /** How many such scenarios there are. */
  scenarios: bigint;
  /** How many of them split the routers. */
  disconnecting: bigint;
  /** Some of those that do. */
  examples: FatalScenario[];
}

/** What {@link verifySync} found. */
export interface Verification extends RouteChecks {
  /** Whether the routers stay connected in every scenario of up to `failures` risks. */
  survivable: boolean;
  /**
   * Whether the routes are survivable, break no limit, and carry the document's plan if it has one.
   * Every result has it; it is optional only for objects that you build.
   */
  valid?: boolean;
  /** One entry for each size from 1 to `failures`. */
  failures: FailureCount[];
}

/** What {@link checkSync} found. */
export interface Check extends RouteChecks {
  /** Whether the routers stay connected in every scenario of up to `failures` risks. */
  survivable: boolean;
  /**
   * Whether the routes are survivable, break no limit, and carry the document's plan if it has one.
   * Every result has it; it is optional only for objects that you build.
   */
  valid?: boolean;
  /** A fatal scenario of the least size, if there is one. */
  example?: FatalScenario;
}

const MOST_EXAMPLES = 1_000_000;
const TOO_SLOW = 'Raise the limit, or estimate the share with verify --samples N.';

export function exampleCount({ examples = 5 }: VerifyOptions): number {
  return checkInteger('examples', examples, 0, MOST_EXAMPLES);
}

/**
 * Tests a routed network against every scenario of up to `failures` risks, and counts those that split the routers.
 * It lists every limit that the routes break. If the document holds a plan from {@link provisionSync}, it also
 * recomputes every load of that.
 *
 * @throws {@link CrosslayerError} `INVALID_INPUT` if a link has no route or a plan is malformed, `LIMIT` if there are
 * too many scenarios, and `TIME_LIMIT` if time runs out, as a partial count would mislead.
 * @example
 * ```ts
 * const routed = mapSync(loadNetwork('examples/backbone.json'));
 * const { failures } = verifySync(routed, { failures: 2 });
 * console.log(`${failures[1].disconnecting} of ${failures[1].scenarios} double cuts are fatal`);
 * ```
 */
export function verifySync(network: NetworkInput, options: VerifyOptions = {}): Verification {
  const audit = startAudit(network, options, ['examples', ...LIMIT_OPTIONS]);
  const { kernel, classes, threat, run } = audit;
  const limits = checkLimits(audit, options);
  const plan = checkSavedPlan(audit);
  const counts = countFatal(kernel, classes, { failures: threat.failures, examples: exampleCount(options) }, run);
  if (!counts) throw run.stopError('counting failures', TOO_SLOW);
  return verificationOf(audit, counts, { ...limits, ...(plan && { plan }) });
}

export function verificationOf({ classes, describe }: Audit, counts: SizeCount[], checks: RouteChecks): Verification {
  const survivable = classes.connected && counts.every(({ disconnecting }) => disconnecting === 0n);
  const failures = counts.map((count) => ({ ...count, examples: count.examples.map(describe) }));
  return { survivable, valid: survivable && allHold(checks), failures, ...checks };
}

/**
 * Answers only yes or no, and so stops at the first fatal scenario. The answer is as exact as {@link verifySync}'s,
 * and covers the same limits and plan.
 *
 * @example
 * ```ts
 * const routed = mapSync(loadNetwork('examples/backbone.json'), { algorithm: 'shortest-path' });
 * const { survivable, example } = checkSync(routed);
 * if (!survivable) console.log(`Cutting ${example?.failed} isolates ${example?.routers}`);
 * ```
 */
export function checkSync(network: NetworkInput, options: CheckOptions = {}): Check {
  const audit = startAudit(network, options, LIMIT_OPTIONS);
  const { kernel, classes, threat, run, describe } = audit;
  const checks = { ...checkLimits(audit, options), ...checkPlanIfReadable(audit) };
  const fatal = findFatal(kernel, classes, threat, run);
  if (!fatal) throw run.stopError('looking for a fatal scenario', TOO_SLOW);
  if (fatal.length === 0) return { survivable: true, valid: allHold(checks), ...checks };
  return { survivable: false, valid: false, example: describe(fatal[0]), ...checks };
}
