/** Sizes past which crosslayer refuses at once, rather than run out of memory or time. All are far above real use. */
export const LIMITS = Object.freeze({
  /** Bytes in one input file. */
  fileBytes: 256 * 1024 * 1024,
  /** Depth of nested lists, objects or elements in an input. */
  nesting: 100,
  /** Sites in one network. */
  sites: 1_000_000,
  /** Fibers, links or risk groups in one network. */
  edges: 4_000_000,
  /** Risks that fail together in one scenario. */
  failures: 64,
  /** Scenarios in one exact count, after risks with the same effect are merged. Sampling has no such limit. */
  scenarios: 1e13,
});
