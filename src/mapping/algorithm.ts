import type { Problem } from '../analysis/problem.js';
import type { Routes } from '../network/layers.js';
import type { Network } from '../network/network.js';
import type { Candidate, Decision } from './candidate.js';

/** The option that all algorithms that can add links share. */
export interface AugmentOption {
  /** Lets the algorithm add links, which it marks `added`. Without this no algorithm adds any. */
  augment?: boolean;
}

/** How an algorithm goes on where the routes of another objective may leave the status `unknown`. */
export type Decider = (problem: Problem, routes: Routes) => Decision;

/** A way to find routes. */
export interface Algorithm<Options = object, Details = object> {
  /** The options that it honors, beyond the common ones. `map` refuses the others. */
  readonly options: readonly (keyof (Options & AugmentOption))[];
  /** `network` serves only to read ids in options, and to write them in messages and details. */
  run(problem: Problem, options: Options & AugmentOption, network: Network): Candidate<Details>;
}
