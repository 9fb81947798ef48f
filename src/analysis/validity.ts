// What verify, check and sample say beside connectivity: the limits on routes, and a saved plan.
import { CrosslayerError } from '../base/errors.js';
import { withLimits, type LimitOptions } from '../network/limits/stated.js';
import { violationsOf } from '../network/limits/violations.js';
import type { Audit } from './audit.js';
import { limitKeys, type BrokenLimit } from './broken-limits.js';
import { checkChannels, type ChannelCheck } from './channels.js';
import { madeForOther, type MadeFor } from './made-for.js';
import { isPlan } from './plan-schema.js';
import { checkPlan, type PlanCheck } from './plan.js';
import { sharedBackupKey, type SharedBackup } from './shared-backups.js';

/** What every test of existing routes reports beside connectivity. Each key is there only if it applies. */
export interface RouteChecks {
  /** The fibers that carry more links than they have wavelengths. */
  overloaded?: string[];
  /** Every limit that the routes break, overloaded fibers included. */
  brokenLimits?: BrokenLimit[];
  /** The protected links whose backup shares a risk with their route. */
  sharedBackups?: SharedBackup[];
  /** Present if the document's `result` is a capacity plan. A plan can fail while the routers stay connected. */
  plan?: PlanCheck;
  /** Present if any link has channels. They can fail while the routers stay connected. */
  channels?: ChannelCheck;
  /** Why a saved plan could not be read. A full count throws this instead. */
  planError?: string;
  /** What the document's `result` was made for, if that differs from the failures, risks or caps that were tested. */
  madeFor?: MadeFor;
}

export function checkLimits({ network, routes, threat }: Audit, options: LimitOptions): RouteChecks {
  const layers = withLimits(network.layers, options);
  const madeFor = madeForOther(network, threat, layers);
  const channels = checkChannels(network);
  return {
    ...limitKeys(network, threat.risks, violationsOf({ layers, threat }, routes)),
    ...sharedBackupKey(network, threat, routes),
    ...(channels && { channels }),
    ...(madeFor && { madeFor }),
  };
}

export function checkSavedPlan({
  network,
  routes,
  run,
}: Pick<Audit, 'network' | 'routes' | 'run'>): PlanCheck | undefined {
  const { result } = network.document;
  return isPlan(result) ? checkPlan(network, result, { routes, run }) : undefined;
}

/** For the tests that answer on connectivity even where the plan is malformed. */
export function checkPlanIfReadable(audit: Audit): RouteChecks {
  try {
    const plan = checkSavedPlan(audit);
    return plan ? { plan } : {};
  } catch (error) {
    if (error instanceof CrosslayerError && error.code === 'INVALID_INPUT') return { planError: error.message };
    throw error;
  }
}

export function allHold({ brokenLimits, channels, plan, planError }: RouteChecks): boolean {
  return !brokenLimits && channels?.valid !== false && plan?.valid !== false && planError === undefined;
}
