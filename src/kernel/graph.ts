/** Edges whose removal parts the nodes in `side` from the others. Both lists ascend. */
export interface EdgeCut {
  readonly edges: number[];
  readonly side: number[];
}

/** A part of the stream of primary cuts. */
export interface CutBatch {
  readonly cuts: EdgeCut[];
  /** Where to resume; empty after the last cut. */
  readonly cursor: number[];
}

export const FIRST_CURSOR: readonly number[] = [0];

/**
 * A graph with a cost on each edge, held on the kernel's side for many queries. An edge that costs Infinity is absent,
 * from cuts as well as from paths.
 *
 * A path query may bring `costs` to use in place of the graph's own. They are read where they are, so a caller that
 * keeps one array and changes a few entries between queries pays for nothing else.
 */
export interface KernelGraph {
  /** The edges of a least-cost path from `source` to `target`, or undefined if there is none. */
  shortestPath(source: number, target: number, costs?: Float64Array): number[] | undefined;

  /** The cheapest of the paths whose narrowest edge is widest. No width may be negative; an edge of width 0 is absent. */
  widestPath(source: number, target: number, widths: Float64Array): number[] | undefined;

  /**
   * Simple edge-disjoint paths from `source`, one for each of the `targets`, which may repeat: as many as exist and,
   * among those, of least total cost. A target that is left without a path gets undefined.
   */
  disjointPaths(source: number, targets: readonly number[], costs?: Float64Array): (number[] | undefined)[];

  /** The same, where two paths also share no node other than one at which both end. */
  nodeDisjointPaths(source: number, targets: readonly number[], costs?: Float64Array): (number[] | undefined)[];

  /**
   * A cut with the fewest edges that parts some of the `terminals` from the others, if it has fewer than `below`.
   * Its side does not hold the first terminal.
   */
  minimumCut(terminals: readonly number[], below: number): EdgeCut | undefined;

  /** The edges that lie on no cycle, ascending. */
  bridges(): number[];

  /**
   * For each chord of the `tree`, ascending: the chord, then the branches on the way from its `from` to its `to`.
   * The tree must span each connected part.
   */
  fundamentalCircuits(tree: readonly number[]): number[][];

  /** For each branch of the `tree`, in the order given: the branch, then the chords that cross its cut, ascending. */
  fundamentalCutsets(tree: readonly number[]): number[][];

  /**
   * The next primary cuts (both sides connected) of at most `maxSize` edges, after at most `steps` steps of the search.
   * Start at `FIRST_CURSOR`. A side never holds the least node of its connected part.
   */
  primaryCuts(maxSize: number, cursor: readonly number[], steps: number): CutBatch;

  /** Frees the kernel's memory now. Garbage collection does so too, but not while synchronous code runs. */
  dispose(): void;
}
