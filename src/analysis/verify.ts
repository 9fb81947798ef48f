import { checkInteger } from '../base/options.js';
import { overloadedFibers } from '../network/limits/violations.js';
import type { NetworkInput } from '../network/network.js';
import { startAudit, type Audit, type AuditOptions } from './audit.js';
import { countFatal, findFatal, type SizeCount } from './fatal-scenarios.js';
import type { FatalScenario } from './outage.js';
import { isPlan } from './plan-schema.js';
import { checkPlan, type PlanCheck } from './plan.js';

/** Options of {@link verifySync}. */
export interface VerifyOptions extends AuditOptions {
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
export interface Verification {
  /** Whether the routers stay connected in every scenario of up to `failures` risks. */
  survivable: boolean;
  /** One entry for each size from 1 to `failures`. */
  failures: FailureCount[];
  /** The fibers that carry more links than they have wavelengths. Present only if there are any. */
  overloaded?: string[];
  /** Present if the document's `result` is a capacity plan. A plan can fail while the routers stay connected. */
  plan?: PlanCheck;
}

/** What {@link checkSync} found. */
export interface Check {
  /** Whether the routers stay connected in every scenario of up to `failures` risks. */
  survivable: boolean;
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
 * If the document holds a plan from {@link provisionSync}, it also recomputes every load of that.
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
  const audit = startAudit(network, options, ['examples']);
  const { kernel, classes, threat, run } = audit;
  const plan = checkSavedPlan(audit);
  const counts = countFatal(kernel, classes, { failures: threat.failures, examples: exampleCount(options) }, run);
  if (!counts) throw run.stopError('counting failures', TOO_SLOW);
  return { ...verificationOf(audit, counts), ...(plan && { plan }) };
}

export function checkSavedPlan({
  network,
  routes,
  run,
}: Pick<Audit, 'network' | 'routes' | 'run'>): PlanCheck | undefined {
  const { result } = network.document;
  return isPlan(result) ? checkPlan(network, result, { routes, run }) : undefined;
}

export function verificationOf({ network, routes, classes, describe }: Audit, counts: SizeCount[]): Verification {
  const overloaded = network.fiberIds(overloadedFibers(network.layers, routes));
  return {
    survivable: classes.connected && counts.every(({ disconnecting }) => disconnecting === 0n),
    failures: counts.map((count) => ({ ...count, examples: count.examples.map(describe) })),
    ...(overloaded.length > 0 && { overloaded }),
  };
}

/**
 * Answers only yes or no, and so stops at the first fatal scenario. The answer is as exact as {@link verifySync}'s.
 *
 * @example
 * ```ts
 * const routed = mapSync(loadNetwork('examples/backbone.json'), { algorithm: 'shortest-path' });
 * const { survivable, example } = checkSync(routed);
 * if (!survivable) console.log(`Cutting ${example?.failed} isolates ${example?.routers}`);
 * ```
 */
export function checkSync(network: NetworkInput, options: AuditOptions = {}): Check {
  const { kernel, classes, threat, run, describe } = startAudit(network, options);
  const fatal = findFatal(kernel, classes, threat, run);
  if (!fatal) throw run.stopError('looking for a fatal scenario', TOO_SLOW);
  return fatal.length === 0 ? { survivable: true } : { survivable: false, example: describe(fatal[0]) };
}
