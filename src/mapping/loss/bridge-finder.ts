import { pairsAmong } from '../../analysis/loss/loss.js';
import type { Adjacency } from '../../base/adjacency.js';
import { range } from '../../base/lists.js';

const MOST_STAKE = 2 ** 31 - 1;

/** Tarjan's search for bridges, which also counts the routers on either side of each. */
export class BridgeFinder {
  private readonly isDown: Uint8Array;
  private readonly columns: Int32Array[];

  constructor(private readonly graph: Adjacency) {
    this.isDown = new Uint8Array(graph.from.length);
    this.columns = range(8).map(() => new Int32Array(graph.nodes));
  }

  /** Writes the pairs that each link alone joins, or would join if it were up. Returns the pairs that are joined. */
  weigh(down: readonly number[], failed: readonly number[], stakes: Int32Array): number {
    const { nodes, from, to, firstArc, arcHead, arcEdge } = this.graph;
    const { isDown } = this;
    const [rank, low, below, reachedBy, nextArc, rootOf, stack, cutOff] = this.columns;
    rank.fill(0);
    for (const link of down) isDown[link] = 1;
    // A rank above all others keeps the search out of a failed router.
    for (const router of failed) [rank[router], rootOf[router], below[router]] = [nodes + 1, router, 0];
    let joined = 0;
    for (let root = 0, ranks = 0; root < nodes; root++) {
      if (rank[root] !== 0) continue;
      let bridges = 0;
      stack[0] = root;
      reachedBy[root] = -1;
      for (let top = 0; top >= 0;) {
        const router = stack[top];
        if (rank[router] === 0) {
          rank[router] = low[router] = ++ranks;
          below[router] = 1;
          rootOf[router] = root;
          nextArc[router] = firstArc[router];
        }
        let next = -1;
        let arc = nextArc[router];
        for (const end = firstArc[router + 1]; arc < end && next < 0; arc++) {
          if (isDown[arcEdge[arc]] || arcEdge[arc] === reachedBy[router]) continue;
          const head = arcHead[arc];
          if (rank[head] === 0) reachedBy[(next = head)] = arcEdge[arc];
          else if (rank[head] < low[router]) low[router] = rank[head];
        }
        nextArc[router] = arc;
        if (next >= 0) stack[++top] = next;
        else if (--top >= 0) {
          const parent = stack[top];
          below[parent] += below[router];
          if (low[router] < low[parent]) low[parent] = low[router];
          if (low[router] > rank[parent]) cutOff[bridges++] = router;
        }
      }
      joined += pairsAmong(below[root]);
      for (let at = 0; at < bridges; at++) {
        const side = below[cutOff[at]];
        stakes[reachedBy[cutOff[at]]] = Math.min(MOST_STAKE, side * (below[root] - side));
      }
    }
    for (const link of down) {
      isDown[link] = 0;
      const source = rootOf[from[link]];
      const target = rootOf[to[link]];
      if (source !== target) stakes[link] = Math.min(MOST_STAKE, below[source] * below[target]);
    }
    return joined;
  }
}
