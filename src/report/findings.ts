import { availabilitySync, type Availability } from '../analysis/availability/availability.js';
import { limitKeys, type BrokenLimit } from '../analysis/broken-limits.js';
import { checkChannels, type ChannelCheck } from '../analysis/channels.js';
import { checkCountable, isCountable } from '../analysis/enumerate.js';
import { classifyRisks, type FailureClasses } from '../analysis/failure-classes.js';
import { countFatal, findFatal, type SizeCount } from '../analysis/fatal-scenarios.js';
import {
  fatalAmong,
  riskLosses,
  routesAllItCan,
  totalLoss,
  type FatalAlone,
  type Loss,
} from '../analysis/loss/loss.js';
import { mostAvoidableFirst, ScenarioLosses, worstFirst } from '../analysis/loss/scenario-losses.js';
import { savedFailureOptions } from '../analysis/made-for.js';
import { describeScenario, type FatalScenario } from '../analysis/outage.js';
import { sharedBackupKey, type SharedBackup } from '../analysis/shared-backups.js';
import { weaknessSync, type Weakness } from '../analysis/weakness/weakness.js';
import { binomial } from '../base/combinations.js';
import { CrosslayerError } from '../base/errors.js';
import { range } from '../base/lists.js';
import type { Run, RunOptions } from '../base/run.js';
import { isObject } from '../base/values.js';
import { currentKernel } from '../kernel/select.js';
import { isComplete } from '../network/layers.js';
import type { LimitOptions } from '../network/limits/stated.js';
import { violationsOf } from '../network/limits/violations.js';
import type { Network } from '../network/network.js';
import { threatOf, type FailureOptions, type Scenario, type Threat } from '../network/risks.js';
import { limitsToTest, savedConflict, type SavedConflict } from './saved.js';

/** What the verifier says of the document's routes. */
export interface Findings {
  readonly threat: Threat;
  /** The links that have no route. */
  readonly unrouted: string[];
  readonly brokenLimits: BrokenLimit[];
  readonly sharedBackups?: SharedBackup[];
  readonly channels?: ChannelCheck;
  readonly conflict?: SavedConflict;
  /** Where single risks have loss. A link whose ends no fibers join counts as down. */
  readonly singles?: { readonly loss: Loss; readonly fatalAlone: FatalAlone };
  /** What the run that saved the document was asked. */
  readonly saved: { readonly avoidableOnly: boolean; readonly mapped: boolean };
  /** Whether the routes were made to leave only plant loss, and do. */
  readonly plantLimited?: boolean;
  /** Absent unless there is an IP layer whose links all have routes. */
  readonly audit?: {
    /** Some of the smallest scenarios within the threat that split the routers, worst first. None means survivable. */
    readonly fatal: FatalScenario[];
    readonly counts: SizeCount[];
    /** Each is absent if it took too long. */
    readonly weakness?: Weakness;
    readonly availability?: Availability;
  };
}

const FATAL_SHOWN = 3;
const MOST_SIZES = 4;
/** Scenarios times links. */
const COUNTING_BUDGET = 2e10;
/** For each analysis that the verdict does not need, unless the caller sets a time limit. */
const EXTRA_SECONDS = 10;

export function examine(network: Network, asked: FailureOptions & LimitOptions, run: Run): Findings {
  const { layers } = network;
  const { routes } = layers;
  const saved = savedFailureOptions(network);
  const threat = threatOf(layers, { failures: asked.failures ?? saved.failures, risks: asked.risks ?? saved.risks });
  const unrouted = network.linkIds(range(routes.length).filter((link) => !routes[link]));
  const limited = limitsToTest(network, asked);
  const { brokenLimits = [] } = limitKeys(network, threat.risks, violationsOf({ layers: limited, threat }, routes));
  const losses = routesAllItCan(layers, routes) ? riskLosses(layers, routes, threat.risks) : [];
  const loss = totalLoss(losses);
  const result = isObject(network.document.result) ? network.document.result : {};
  const avoidableOnly = result.avoidableOnly === true;
  const problem = { layers, threat, kernel: currentKernel(), run };
  const known = {
    threat,
    unrouted,
    brokenLimits,
    ...sharedBackupKey(network, threat, routes),
    channels: checkChannels(network),
    singles: loss.total > 0 ? { loss, fatalAlone: fatalAmong(losses) } : undefined,
    saved: {
      avoidableOnly,
      mapped: isObject(result.loss) && result.loss.total === loss.total && result.algorithm === 'auto',
    },
    plantLimited:
      avoidableOnly && losses.length > 0 && new ScenarioLosses(problem, routes).findAvoidable(1)?.length === 0,
  };
  if (layers.logical.nodes === 0) return known;
  if (!isComplete(routes)) return { ...known, conflict: savedConflict(network, threat, limited) };

  const { kernel } = problem;
  const classes = classifyRisks(layers, routes, threat.risks);
  if (asked.failures !== undefined) checkCountable(classes, threat.failures);
  const sizes = Math.max(asked.failures ?? 1, affordableSize(classes));
  const fatal = findFatal(kernel, classes, { failures: threat.failures, most: FATAL_SHOWN }, run);
  const counts = fatal && countFatal(kernel, classes, { failures: sizes }, run);
  if (!fatal || !counts) throw run.stopError('counting failures', 'Raise the limit, or lower --failures.');

  // One size past the smallest fatal one shows what to mend next.
  const least = counts.find(({ disconnecting }) => disconnecting > 0n)?.size;
  const ranking = { risks: threat.kinds, failures: least && Math.min(least + 1, sizes), examples: 0 };
  const worst = fatal.at(0)?.length === 1 ? worstSingles(losses) : fatal;
  const audit = {
    fatal: worst.map((scenario) => describeScenario(network, routes, threat.risks, scenario)),
    counts,
    weakness: ifQuick(run, (options) => weaknessSync(network, { ...options, ...ranking })),
    // Downtime comes from all that can fail, whatever the verdict is about.
    availability: ifQuick(run, (options) => availabilitySync(network, options)),
  };
  const fails = fatal.length > 0 || brokenLimits.length > 0;
  return { ...known, audit, conflict: fails ? savedConflict(network, threat, limited) : undefined };
}

/** The worst, with the one of the most avoidable loss among them. */
function worstSingles(losses: readonly Loss[]): Scenario[] {
  const fatal = losses.map((loss, risk) => ({ scenario: [risk], loss })).filter(({ loss }) => loss.total > 0);
  const shown = new Set([fatal.toSorted(mostAvoidableFirst)[0], ...fatal.sort(worstFirst).slice(0, FATAL_SHOWN)]);
  return [...shown]
    .slice(0, FATAL_SHOWN)
    .sort(worstFirst)
    .map(({ scenario }) => scenario);
}

function affordableSize(classes: FailureClasses): number {
  const { members, model } = classes;
  let size = 1;
  const work = (failures: number): number => Number(binomial(members.length, failures)) * model.logical.from.length;
  while (size < MOST_SIZES && work(size + 1) <= COUNTING_BUDGET && isCountable(classes, size + 1)) size++;
  return size;
}

function ifQuick<Result>(run: Run, analysis: (options: RunOptions) => Result): Result | undefined {
  const { seed, threads, stopFlag } = run;
  const left = run.secondsLeft();
  try {
    return analysis({ seed, threads, stopFlag, timeLimit: left < Infinity ? left : EXTRA_SECONDS });
  } catch (error) {
    if (error instanceof CrosslayerError && error.code === 'TIME_LIMIT') return undefined;
    throw error;
  }
}
