/** Edges whose removal parts the nodes in `side` from the others. Both lists ascend. */
export interface EdgeCut {
  readonly edges: number[];
  readonly side: number[];
}

/** A graph with a cost on each edge, held on the kernel's side for many queries. */
export interface KernelGraph {
  /** The edges of a least-cost path from `source` to `target`, or undefined if there is none. */
  shortestPath(source: number, target: number): number[] | undefined;

  /** A cut with the fewest edges that parts some of the `terminals` from the others, if it has fewer than `below`. */
  minimumCut(terminals: readonly number[], below: number): EdgeCut | undefined;

  /** Frees the kernel's memory now. Garbage collection does so too, but not while synchronous code runs. */
  dispose(): void;
}
