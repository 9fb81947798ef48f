// It imports nothing, so that the report's page, which is checked without Node's types, can build on it.

/** What a scenario takes down. Every list ascends. */
export interface Outage {
  /** The risks that fail together. */
  readonly scenario: readonly number[];
  readonly fibers: readonly number[];
  /** The routers that fail themselves, and so need not stay connected. */
  readonly routers: readonly number[];
  /** The links that are down, with those that have no route. */
  readonly links: readonly number[];
}
