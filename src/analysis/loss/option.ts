import { checkFlag } from '../../base/options.js';
import type { Threat } from '../../network/risks.js';

/** The option for plants that some failure parts whatever the routes are. */
export interface AvoidableOnlyOption {
  /** Counts a scenario against the routes only if it parts routers that fiber still joins. */
  avoidableOnly?: boolean;
}

/** The threat as the option has it. */
export function countingOnly(threat: Threat, { avoidableOnly }: AvoidableOnlyOption): Threat {
  return checkFlag('avoidableOnly', avoidableOnly) ? { ...threat, avoidableOnly: true } : threat;
}

/** The threat under which every fatal scenario counts, which is the only one that searches and models know. */
export function countingAll(threat: Threat): Threat {
  return threat.avoidableOnly ? { ...threat, avoidableOnly: false } : threat;
}
