import type { RunOptions } from '../base/run.js';
import type { FailureOptions } from '../network/risks.js';

/**
 * How `map` finds routes.
 *
 * | name | what it does |
 * | --- | --- |
 * | `auto` | the same as `search` |
 * | `search` | the default search: fast and nearly optimal, but it may give up |
 * | `shortest-path` | each link's shortest route, whether that survives or not |
 */
export type AlgorithmName = 'auto' | 'search' | 'shortest-path';

/** Options of {@link mapSync}. */
export interface MapOptions extends FailureOptions, RunOptions {
  /** Default `'auto'`. */
  algorithm?: AlgorithmName;
}
