import type { RouterPair, Routes } from '../network/layers.js';
import type { Violation } from '../network/limits/violations.js';
import type { Scenario } from '../network/risks.js';

/**
 * Why no routing can survive.
 *
 * | reason | meaning |
 * | --- | --- |
 * | `separate-plant` | no fibers join some routers to the others |
 * | `separate-routers` | the links do not connect the routers even when nothing has failed |
 * | `logical-cut` | so few links join two sets of routers that one scenario can cut them all |
 * | `physical-cut` | one scenario parts the routers' sites in the fiber plant, so no added link can help |
 * | `forced-routes` | pins or limits leave links no way around one scenario, or leave a link no route at all |
 * | `wavelengths` | the links do not fit on the fibers |
 * | `competing-links` | the links of a few routers cannot all keep clear of each other, or not within their limits |
 * | `no-helpful-link` | under `augment` or `protect`: no choice of links to add or to protect survives within the limits |
 */
export type ConflictReason =
  | 'separate-plant'
  | 'separate-routers'
  | 'logical-cut'
  | 'physical-cut'
  | 'forced-routes'
  | 'wavelengths'
  | 'competing-links'
  | 'no-helpful-link';

/** A proof that no routing can survive. */
export interface Obstacle {
  readonly reason: ConflictReason;
  readonly routers: readonly number[];
  readonly links: readonly number[];
  readonly fibers: readonly number[];
  /** The scenario that no routing survives, where there is a single one. */
  readonly scenario?: Scenario;
  /** The limits at fault, each with what would be needed in its place. */
  readonly limits?: readonly Violation[];
  /** How many of the links are there with their backups as well. */
  readonly backups?: number;
  /** Whether it is backups that do not help, where the reason is `no-helpful-link`. */
  readonly protecting?: boolean;
}

/** Survivable routes, or a proof that there are none, or neither if time or effort ran out. */
export interface Decision {
  readonly routes?: Routes;
  readonly obstacle?: Obstacle;
}

/** What an algorithm proposes. The verifier, not the algorithm, decides whether it survives. */
export interface Candidate<Details = object> {
  /** For the given links, then the added ones. A link lacks a route only if no fibers join its ends. */
  readonly routes: Routes;
  readonly added?: readonly RouterPair[];
  /** For the given links, with those that the document has. Default: the document's. */
  readonly backups?: Routes;
  /** No survivable routing is shorter. Default: the sum of the shortest paths. */
  readonly lowerBound?: number;
  /** No routing of the same links within the limits has less loss. Default: the plant loss. */
  readonly lossBound?: number;
  /** Whether it is proven best. Default: whether its length meets the lower bound and it adds no link. */
  readonly optimal?: boolean;
  readonly obstacle?: Obstacle;
  /** More keys for `result`, in the user's ids. */
  readonly details?: Details;
}
