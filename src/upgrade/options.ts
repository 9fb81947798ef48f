import type { RunOptions } from '../base/run.js';
import type { FiberInput } from '../network/document.js';
import type { LimitOptions } from '../network/limits/stated.js';
import type { FailureOptions } from '../network/risks.js';

/** A fiber that could be laid. Its ends are sites, by id or by name. If it is chosen, it keeps all its keys. */
export interface CandidateFiber extends FiberInput {
  /** What it costs to lay. Default: its length. */
  cost?: number;
  /** The ids of the risk groups that it would be in, such as a duct. A group that the network lacks is created. */
  riskGroups?: string[];
}

/** Options of {@link upgradeSync}. */
export interface UpgradeOptions extends FailureOptions, LimitOptions, RunOptions {
  /** The fibers that could be laid, each at most once. Default: between nearby sites, as `result.assumption` says. */
  candidateFibers?: readonly CandidateFiber[];
  /** The most that new fibers may cost together. If that is too little to survive, it removes the most loss. */
  budget?: number;
  /** Gives links a `backup` in place of the new links, if that lets the network survive without any of them. */
  protect?: boolean;
}
