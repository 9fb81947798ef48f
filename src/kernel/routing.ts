import type { Graph } from '../base/graph.js';
import type { PackedLists } from '../base/lists.js';

export interface RoutingProblem {
  readonly plant: Graph;
  readonly length: Float64Array;
  /** The sites at each link's ends. */
  readonly sources: Int32Array;
  readonly targets: Int32Array;
  /** The least length that each link's route can have. */
  readonly shortest: Float64Array;
  /** 1 for a link that keeps its route. */
  readonly pinned: Uint8Array;
  /** The routes to start from. */
  readonly routes: PackedLists;
  /**
   * A bit vector for each link, of `signatureWords` (even) words, such that the vectors of any cut add up to zero. Losing
   * a set of links then adds as many parts to the IP layer as the set's vectors have linear dependencies.
   */
  readonly signatures: Int32Array;
  readonly signatureWords: number;
  /** Absent where no link has a limit. */
  readonly limits?: {
    /** The greatest length of each link's route. No move passes it, but the routes to start from may. */
    readonly longest: Float64Array;
    /** The fibers that each link's moves keep off. */
    readonly avoid: PackedLists;
    /** The number of the set of diverse links that each link is in, or -1. */
    readonly diverseSet: Int32Array;
  };
}

/** A rule's fibers fail, the routers at its sites are left out, and the others must stay connected. */
export const SCENARIO = -1;
/** No two links of one diverse set use a rule's fibers, apart from links that end at its sites. */
export const DIVERSITY = -2;

/** What routes must obey. A rule's limit is `SCENARIO`, `DIVERSITY`, or how many links may use its fibers. */
export interface Rules {
  readonly fibers: PackedLists;
  readonly sites: PackedLists;
  readonly limits: Int32Array;
}

/**
 * Routes that change in place, with the rules that they break kept up to date. A link offends against a rule if the
 * rule would be less broken without it. A route costs its length plus the prices of the rules that it offends against.
 */
export interface KernelRouting {
  addRules(rules: Rules): void;
  /** How many rules are broken. */
  broken(): number;
  length(): number;
  /** Sites visited by all path searches so far. */
  effort(): number;
  routes(): PackedLists;
  /** The links that are not pinned and could be shorter. */
  detoured(): Int32Array;
  /** The links that offend against the `nth` broken rule. */
  offenders(nth: number): Int32Array;

  setRoute(link: number, route: Int32Array): void;

  /**
   * Moves the offender that it costs least to move off the `nth` broken rule, other than link `frozen`, and raises the
   * rule's surcharge to `growth` times what that cost (or the old surcharge, if more) plus `step`.
   * Returns that link, or -1 if none can leave for less than `most`.
   */
  relieve(nth: number, frozen: number, most: number, growth: number, step: number): number;

  /** Moves a link to a shorter route if each offense costs `share` of its detour. False if it stays. */
  shortcut(link: number, share: number): boolean;

  /** Shortens routes while no rule breaks: all, or only those whose obstacles have changed since their last try. */
  shorten(all: boolean): void;

  /** A rule's price is the base price plus its surcharge. This sets the one and clears all the others. */
  resetPrices(base: number): void;
  commit(): void;
  /** Returns to the routes of the last commit. */
  rollBack(): void;
  dispose(): void;
}
