import type { BrokenLimit } from '../analysis/broken-limits.js';
import type { FatalScenario } from '../analysis/outage.js';
import type { StopReason } from '../base/run.js';
import type { Conflict } from '../mapping/conflict.js';
import type { RouteVerdict, Status } from '../mapping/verdict.js';
import type { RiskKind, RiskName } from '../network/risks.js';

/**
 * What a plan makes as good as it can. Only `spare` adds capacity. The others fit the traffic into what is installed,
 * and then restore as much of it as they can in each scenario.
 *
 * | goal | `objective` |
 * | --- | --- |
 * | `demand` | the total traffic carried |
 * | `spare` | the total capacity to add so that every demand is carried in full in every scenario |
 * | `max-min` | the least traffic on any link that has a demand |
 * | `absolute-fairness` | the share of its demand that every link carries |
 * | `weighted-fairness` | the total traffic, where that beyond `beta` of a link's demand counts only `alpha` |
 */
export type Goal = 'demand' | 'spare' | 'max-min' | 'absolute-fairness' | 'weighted-fairness';

/**
 * How a plan is found.
 *
 * | method | what it does | goals |
 * | --- | --- | --- |
 * | `heuristic` | local search that revisits its choices | all |
 * | `exact` | mixed-integer programs | all |
 * | `benders` | as `exact`, but chooses routes by Benders decomposition | all |
 * | `widest-path` | Lin's heuristic: each detour takes the path with the most room | `demand`, `spare` |
 * | `rounding` | whole units, by rounding the linear program down | `weighted-fairness` |
 * | `approximation` | whole units, within `epsilon` of the best for the routes | `weighted-fairness` |
 */
export type ProvisionMethod = 'heuristic' | 'exact' | 'benders' | 'widest-path' | 'rounding' | 'approximation';

/** The path that a broken link takes until the repair. */
export interface Detour {
  /** The link's id. */
  link: string;
  /** Fiber ids from the link's source to its target. */
  route: string[];
  /** The traffic on it, which is never more than the link carried before. */
  carried: number;
}

/** What to do in one scenario. Broken links free their routes, and all other links stay as they are. */
export interface Restoration {
  /** The risks that fail together. Of scenarios with the same effect, only the first is listed. */
  risks: RiskName[];
  /** The fibers that are cut. */
  failed: string[];
  /** The traffic that the broken links carried. */
  affected: number;
  /** The traffic on the detours. */
  restored: number;
  /** At most one for each broken link. A link that is left out stays down. */
  detours: Detour[];
  /** The broken links whose ends no fibers join any more within their `avoid` and `maxLength`: no capacity saves them. */
  unsavable?: string[];
  /** Under the goal `spare`: the broken links that stay down for lack of wavelengths. */
  blocked?: string[];
}

/** Capacity to add to what is installed. */
export interface Spare {
  /** The sum over all fibers. */
  total: number;
  /** How much to add, by fiber id. Fibers that need nothing are left out. */
  links: Record<string, number>;
}

/** A plan's traffic, in the unit of the demands. */
export interface Traffic {
  /** What the links should carry. */
  demand: number;
  /** What they carry while nothing has failed. */
  carried: number;
  /** What failures interrupt, summed over the entries of `restoration`. */
  affected: number;
  /** The part of `affected` that detours carry. */
  restored: number;
  /** The part of `affected` that no capacity can save. */
  unsavable: number;
}

/** What one kind of optical protection would need: a fixed backup for each link, which shares no risk with its route. */
export interface ProtectionCost extends Spare {
  /** The fiber ids of each backup, by link id. */
  backups: Record<string, string[]>;
  /** The links with a demand that got no backup. The total leaves them out. */
  unprotected: string[];
  /** Whether the total is proven least for these routes. */
  optimal: boolean;
}

/** Capacity that is set aside around a cycle of fibers. */
export interface ProtectionCycle {
  /** The fiber ids, in order around the cycle. */
  fibers: string[];
  /** What it takes on each of them. It may be a fraction. */
  amount: number;
}

/** What cycles would need to protect each fiber's load against the cut of that fiber alone, whatever else can fail. */
export interface CycleProtection extends Spare {
  /** The cycles, the largest amount first. */
  cycles: ProtectionCycle[];
  /** No cycles on this plant need less than this added. */
  bound: number;
  /** Whether the total reaches the bound. */
  optimal: boolean;
  /** The ids of the bridges that carry a load. No cycle passes them, so they have no protection. */
  unprotected: string[];
}

/** What optical protection against single failures would need on the same routes, at full demand. */
export interface OpticalProtection {
  /** 1+1: every backup has its own capacity. */
  dedicated: ProtectionCost;
  /** Backups share capacity where no one risk calls on both. */
  shared: ProtectionCost;
  /** For comparison: a detour for each link and failure. This and the keys below are optional only for older plans. */
  restoration?: Omit<ProtectionCost, 'backups'>;
  /** A unit of a cycle protects a unit on each of its fibers, and two on each other fiber with both ends on it. */
  pCycles?: CycleProtection;
  /** A unit of a ring protects a unit on each of its own fibers. */
  ringCover?: CycleProtection;
}

/** The state of Benders decomposition after one solve of its master problem. */
export interface BendersRound {
  /** The value of the best survivable routing so far. */
  best: number;
  /** No routing has a greater value. */
  bound: number;
  /** The rows added because a scenario split the routers. */
  feasibilityCuts: number;
  /** The rows added because the master overrated the traffic. */
  optimalityCuts: number;
}

/** The `result` of {@link provisionSync}. Loads count both directions of a fiber together. */
export interface Plan extends Pick<RouteVerdict, 'avoidableOnly' | 'loss' | 'fatalAlone'> {
  /** `survivable`: the routes keep their limits and survive every scenario, and under `spare` all savable traffic is restored. */
  status: Status;
  /** The goal that was asked for. */
  goal: Goal;
  /** The method that was asked for. */
  method: ProvisionMethod;
  /** How many risks may fail together. */
  failures: number;
  /** What can fail. */
  risks: RiskKind[];
  /** The option `maxLength`, if it was given. It holds for routes, detours and backups. */
  maxLength?: number;
  /** The option `maxStretch`, if it was given. It holds for routes only. */
  maxStretch?: number;
  /** Whether the document's routes were kept, or this run chose them. */
  routes: 'kept' | 'chosen';
  /** Whether the plan is survivable and both stages are proven best: routes and traffic, then detours for those. */
  optimal: boolean;
  /** The value of the {@link Goal}. */
  objective: number;
  /** No plan for these links has a better `objective`. Under `spare`, or with kept routes: no plan on these routes. */
  bound: number;
  /** Totals. */
  traffic: Traffic;
  /** The traffic on each link while nothing has failed, by link id. */
  carried: Record<string, number>;
  /** The capacity to add. Nothing, unless the goal is `spare`. */
  spare: Spare;
  /** An entry for each single risk, and for each larger scenario that breaks a link. */
  restoration: Restoration[];
  /** Under `weighted-fairness`: the values for links that have none of their own. */
  weights?: {
    /** What a unit of traffic beyond `beta` of the demand is worth. */
    alpha: number;
    /** The share of the demand that counts in full. */
    beta: number;
  };
  /** With the method `approximation`. */
  approximation?: {
    /** The share of the best value that may be lost. */
    epsilon: number;
    /** Whether that is proven. False if the budget or the time ran out first. */
    guaranteed: boolean;
  };
  /** With the method `benders`, where it chose routes: the bounds after each round. */
  rounds?: BendersRound[];
  /** With the option `compare`. */
  protection?: OpticalProtection;
  /** The ids of the links that this run added, if any. They carry no traffic of their own. */
  added?: string[];
  /** With `infeasible`: why. */
  conflict?: Conflict;
  /** Up to ten of the smallest scenarios that split the routers, if any do. */
  fatal?: FatalScenario[];
  /** The fibers that carry more links than they have wavelengths, if any. */
  overloaded?: string[];
  /** Every limit that the routes break, if any. */
  brokenLimits?: BrokenLimit[];
  /** Present if, under a time limit, an exact model was too large for the solver, so that the heuristic's answer stands. */
  tooLarge?: boolean;
  /** Present if the run stopped before it had looked for detours in so many scenarios. They restore nothing in this plan. */
  unplanned?: number;
  /** Present if the run was cut short, in which case another run may give another result. */
  stopped?: StopReason;
}
