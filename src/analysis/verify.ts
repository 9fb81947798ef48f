import { checkFlag, checkInteger } from '../base/options.js';
import type { DownOption } from '../network/down.js';
import { LIMIT_OPTIONS, type LimitOptions } from '../network/limits/stated.js';
import type { NetworkInput } from '../network/network.js';
import { startAudit, type Audit, type AuditOptions } from './audit.js';
import { countFatal, findFatal, type SizeCount } from './fatal-scenarios.js';
import { avoidable, lossesOf, lossOf, type Loss } from './loss/loss.js';
import type { AvoidableOnlyOption } from './loss/option.js';
import { ScenarioLosses } from './loss/scenario-losses.js';
import { duringMaintenance, hasDown, type Maintenance } from './maintenance.js';
import { outageOf, type FatalScenario } from './outage.js';
import { allHold, checkLimits, checkPlanIfReadable, checkSavedPlan, type RouteChecks } from './validity.js';

/** Options of {@link checkSync}. */
export interface CheckOptions extends AuditOptions, LimitOptions, AvoidableOnlyOption, DownOption {}

/** Options of {@link verifySync}. */
export interface VerifyOptions extends CheckOptions {
  /** How many fatal scenarios to describe for each size. Default 5. */
  examples?: number;
  /**
   * Also counts the loss in scenarios of several risks, at each size where that takes about a second or less. It costs
   * far more than counting the scenarios. Default false; the command turns it on.
   */
  allLoss?: boolean;
}

export const CHECK_OPTIONS = ['avoidableOnly', ...LIMIT_OPTIONS];
export const VERIFY_OPTIONS = ['examples', 'allLoss', ...CHECK_OPTIONS];

/** What every test of existing routes says of loss. */
export interface LossFindings {
  /** Summed over the single risks. Every result has it; it is optional only for objects that you build. */
  loss?: Loss;
  /** With `avoidableOnly`: present if it is proven that some scenario is fatal and that none has avoidable loss. */
  plantLimited?: true;
}

/** The outcome for all scenarios of one size. */
export interface FailureCount {
  /** How many risks fail together. */
  size: number;
  /** How many such scenarios there are. */
  scenarios: bigint;
  /** How many of them split the routers. */
  disconnecting: bigint;
  /** Some of those that do: the worst, where `loss` is counted. With `avoidableOnly`, only those with avoidable loss. */
  examples: FatalScenario[];
  /** Summed over these scenarios. It is counted for single risks, and for more with `allLoss` or `avoidableOnly`. */
  loss?: Loss;
  /** With `loss`: how many scenarios have avoidable loss. The plant alone forces the other fatal ones. */
  avoidable?: bigint;
}

/** What {@link verifySync} found. */
export interface Verification extends RouteChecks, LossFindings {
  /** Whether the routers stay connected in every scenario of up to `failures` risks. */
  survivable: boolean;
  /**
   * Whether the routes are survivable or `plantLimited`, break no limit, and carry the document's plan if it has one.
   * Every result has it; it is optional only for objects that you build.
   */
  valid?: boolean;
  /** One entry for each size from 1 to `failures`. */
  failures: FailureCount[];
  /** With the option `down`. All else then speaks of the network that remains. */
  down?: Maintenance<Verification>;
}

/** What {@link checkSync} found. */
export interface Check extends RouteChecks, LossFindings {
  /** Whether the routers stay connected in every scenario of up to `failures` risks. */
  survivable: boolean;
  /**
   * Whether the routes are survivable or `plantLimited`, break no limit, and carry the document's plan if it has one.
   * Every result has it; it is optional only for objects that you build.
   */
  valid?: boolean;
  /** A fatal scenario of the least size, if there is one. With `avoidableOnly`, one with avoidable loss. */
  example?: FatalScenario;
  /** With the option `down`. All else then speaks of the network that remains. */
  down?: Maintenance<Check>;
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
  if (hasDown(options)) return duringMaintenance(verifySync, network, options);
  const audit = startAudit(network, options, VERIFY_OPTIONS);
  const { kernel, classes, threat, run } = audit;
  const limits = checkLimits(audit, options);
  const plan = checkSavedPlan(audit);
  const counts = countFatal(kernel, classes, { failures: threat.failures, examples: exampleCount(options) }, run);
  if (!counts) throw run.stopError('counting failures', TOO_SLOW);
  return verificationOf(audit, counts, options, { ...limits, ...(plan && { plan }) });
}

export function verificationOf(
  audit: Audit,
  counts: SizeCount[],
  options: VerifyOptions,
  checks: RouteChecks,
): Verification {
  const { classes, threat, routes, run, describe } = audit;
  const allLoss = checkFlag('allLoss', options.allLoss);
  const survivable = classes.connected && counts.every(({ disconnecting }) => disconnecting === 0n);
  let losses: ScenarioLosses | undefined;
  const failures = counts.map((count): FailureCount => {
    const { size, disconnecting } = count;
    const counted = threat.avoidableOnly || allLoss || size === 1;
    if (counted && disconnecting === 0n) return { ...count, examples: [], loss: { total: 0, plant: 0 }, avoidable: 0n };
    if (counted) losses ??= new ScenarioLosses(audit, routes, classes);
    const wanted = counted && (threat.avoidableOnly || losses?.affords(size, disconnecting));
    const found = wanted ? losses?.count(size, exampleCount(options)) : undefined;
    if (!found && threat.avoidableOnly) throw run.stopError('counting the loss', TOO_SLOW);
    if (!found) return { ...count, examples: count.examples.map(describe) };
    const examples = (threat.avoidableOnly ? found.worstAvoidable : found.worst).map(({ scenario }) =>
      describe(scenario),
    );
    return { ...count, examples, loss: found.loss, avoidable: BigInt(found.avoidable) };
  });
  const plantLimited =
    threat.avoidableOnly && !survivable && failures.every((count) => count.avoidable === 0n) && !apartAvoidably(audit);
  const valid = (survivable || plantLimited === true) && allHold(checks);
  return {
    survivable,
    valid,
    ...(plantLimited && { plantLimited }),
    loss: { total: 0, plant: 0, ...failures[0].loss },
    failures,
    ...checks,
  };
}

/** Whether routers that fiber joins are apart before anything fails. */
export function apartAvoidably({ layers, routes, classes }: Audit): boolean {
  return !classes.connected && avoidable(lossesOf(layers, [outageOf(routes, [], [])])[0]) > 0;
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
  if (hasDown(options)) return duringMaintenance(checkSync, network, options);
  const audit = startAudit(network, options, CHECK_OPTIONS);
  const { layers, routes, kernel, classes, threat, run, describe } = audit;
  const checks = { ...checkLimits(audit, options), ...checkPlanIfReadable(audit) };
  const fatal = findFatal(kernel, classes, threat, run);
  if (!fatal) throw run.stopError('looking for a fatal scenario', TOO_SLOW);
  if (fatal.length === 0) return { survivable: true, valid: allHold(checks), loss: { total: 0, plant: 0 }, ...checks };
  const loss = lossOf(layers, routes, threat.risks);
  const against = threat.avoidableOnly ? new ScenarioLosses(audit, routes, classes).findAvoidable(1) : fatal;
  if (!against) throw run.stopError('looking for avoidable loss', TOO_SLOW);
  if (against.length === 0) return { survivable: false, valid: allHold(checks), plantLimited: true, loss, ...checks };
  return { survivable: false, valid: false, loss, example: describe(against[0]), ...checks };
}
