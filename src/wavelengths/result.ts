import type { ChannelViolation } from '../analysis/channels.js';
import type { AvoidableOnlyOption } from '../analysis/loss/option.js';
import type { RunOptions, StopReason } from '../base/run.js';
import type { LimitOptions } from '../network/limits/stated.js';
import type { FailureOptions, RiskKind } from '../network/risks.js';

/**
 * Options of {@link assignSync}. Those on failures and limits say what new routes must keep to, and so need `reroute`.
 * They default to what the document's `result` records.
 */
export interface AssignOptions extends FailureOptions, LimitOptions, AvoidableOnlyOption, RunOptions {
  /** How far a signal travels without a regenerator, in the unit of the fibers' lengths. Default: as last assigned, or no limit. */
  reach?: number;
  /** If the wavelengths do not suffice, moves links so that they do. */
  reroute?: boolean;
  /** Discards the document's channels, with their regenerators and reach. */
  fresh?: boolean;
}

/** A fiber that has too few wavelengths. */
export interface ShortFiber {
  /** Its id. */
  fiber: string;
  /** How many it has. */
  wavelengths: number;
  /** How many lightpaths ride on it. */
  load: number;
  /** If every short fiber had this many, all lightpaths would fit. It is the least possible where it equals `load`. */
  needed: number;
}

/** The `result` of {@link assignSync}. A lightpath is a link's route or its backup. */
export interface Assignment extends LimitOptions {
  /** `assigned`: every lightpath has channels, and the checker confirmed them. `infeasible`: proven impossible. `unknown`: neither. */
  status: 'assigned' | 'infeasible' | 'unknown';
  /** How many different channels the document has. Unless `assigned`, it has only those that were given. */
  used: number;
  /** No assignment on these routes that keeps the given channels, and has the fewest regenerators, uses fewer. */
  lowerBound: number;
  /** Whether the status is `assigned` and `used` reaches the bound. */
  optimal: boolean;
  /** The number of lightpaths on the fullest fiber. */
  load: number;
  /** How many regenerators the document has. */
  regenerators: number;
  /** The reach, if there is one. */
  reach?: number;
  /** Unless `assigned`: why not. */
  message?: string;
  /** The fibers that have too few wavelengths for these routes, if that is why. */
  short?: ShortFiber[];
  /** The ids of the fibers in use that are longer than the reach, if that is why. */
  beyondReach?: string[];
  /** What is wrong with the given channels, if that is why. */
  violations?: ChannelViolation[];
  /** The ids of the links that `reroute` moved, if any. The verifier has passed the new routes. */
  moved?: string[];
  /** How many risks may fail together, for the routes. With `moved`, or where the document's `result` had it. */
  failures?: number;
  /** What can fail, likewise. */
  risks?: RiskKind[];
  /** The option of that name, likewise. */
  avoidableOnly?: true;
  /** Present if the run was cut short, in which case another run may give another result. */
  stopped?: StopReason;
}
