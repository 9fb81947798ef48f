import type { RunOptions } from '../base/run.js';
import type { LimitOptions } from '../network/limits/stated.js';
import type { FailureOptions } from '../network/risks.js';
import type { TrafficOption } from '../traffic/result.js';
import type { AugmentOption } from './algorithm.js';
import type { BoundOption } from './bound/bounded.js';
import type { ExactOptions } from './exact/options.js';
import type { ResilienceOptions } from './resilience/objective.js';
import type { SmartAlgorithmName, SmartOptions } from './smart/algorithms.js';

/**
 * How `map` finds routes.
 *
 * | name | what it does |
 * | --- | --- |
 * | `auto` | `search`, and if that fails, an exact decision on a small core of routers |
 * | `exact` | the shortest survivable routing, or a proof that there is none, by integer programming |
 * | `search` | the default search: fast and nearly optimal, but it may give up |
 * | `shortest-path` | each link's shortest route, whether that survives or not |
 */
export type AlgorithmName = 'auto' | 'exact' | 'search' | 'shortest-path' | SmartAlgorithmName;

/** Options of {@link mapSync}. An algorithm refuses those that it cannot honor. */
export interface MapOptions
  extends
    FailureOptions,
    RunOptions,
    AugmentOption,
    BoundOption,
    LimitOptions,
    ExactOptions,
    ResilienceOptions,
    TrafficOption,
    SmartOptions {
  /** Default `'auto'`. */
  algorithm?: AlgorithmName;
  /**
   * `auto`, `search` and `exact`: gives a `backup` to the fewest links that let the network survive, and then seeks the
   * least length.
   */
  protect?: boolean;
}
