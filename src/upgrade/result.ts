import type { Loss } from '../analysis/loss/loss.js';
import { type ProtectDetails } from '../mapping/protect/protect.js';
import type { RouteVerdict, Status } from '../mapping/verdict.js';

/** One thing to do. The steps of an upgrade, taken in order, lead from the given document to the returned one. */
export interface UpgradeStep {
  /** Move links on today's fibers, add a link, give one a backup, or lay a fiber. */
  kind: 'reroute' | 'link' | 'protect' | 'fiber';
  /** The id of the new link or fiber, or of the link to protect. */
  id?: string;
  /** The id of the site at one of its ends. */
  source?: string;
  /** The id of the site at its other end. */
  target?: string;
  /** What the step costs. Only fibers cost anything. */
  cost: number;
  /** The links that get a route or change theirs in this step, each with its fibers. `backup` marks a link's backup. */
  routes: {
    /** The link's id. */
    id: string;
    /** Fiber ids from its source to its target. */
    route: string[];
    /** Present if this is the link's backup. */
    backup?: true;
  }[];
  /** The loss that is left after it, summed over the single risks. */
  loss: Loss;
  /** Present if the run was stopped before this step's loss was counted. `loss.total` is then an upper bound. */
  uncounted?: boolean;
}

/** The `result` of {@link upgradeSync}. */
export interface UpgradeResult extends Omit<RouteVerdict, 'status' | 'loss'>, ProtectDetails {
  /** As for `map`, or `plant-limited` if the budget ran out and all the loss that is left needs more fiber. */
  status: Status | 'plant-limited';
  /** What the new fibers cost together. */
  cost: number;
  /**
   * Whether the fibers are proven best: no cheaper ones let the network survive or, if it does not survive, none within
   * the budget leave less loss, or as little for less.
   */
  optimal: boolean;
  /** With `survivable`: whether it is proven that no fibers of this cost need fewer new links. */
  fewestAdded?: boolean;
  /** No fibers that let the network survive cost less. Absent where no candidates can. */
  costLowerBound?: number;
  /** The option of that name, if it was given. */
  budget?: number;
  /** The ids of the fibers that this run added. `added` has those of the links. */
  addedFibers: string[];
  /** How many candidates there were. */
  candidates: number;
  /** Without `candidateFibers`: which candidates were assumed, and at what cost. */
  assumption?: string;
  /** The ids of routers that some scenario cuts off even with every candidate laid, if any. */
  beyondHelp?: string[];
  /** The total length of the routes. */
  length: number;
  /** The loss on the document's own routes, if every link had one. */
  lossBefore?: Loss;
  /** The loss that is left, summed over the single risks. */
  loss: Loss;
  /** What to do, in order: reroutes, the links that today's fibers can carry, then each fiber and the links on it. */
  steps: UpgradeStep[];
}
