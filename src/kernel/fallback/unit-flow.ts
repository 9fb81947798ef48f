import type { Adjacency } from '../../base/adjacency.js';
import { NONE } from '../../base/frontier.js';
import { otherEnd } from '../../base/graph.js';
import { ascending } from '../../base/lists.js';
import type { EdgeCut } from '../graph.js';
import { isPresent } from './costs.js';

const UNSEEN = -2;

/** Mirrors native/core/unit_flow.hpp: a flow of at most one unit an edge, grown by breadth-first searches. */
export class UnitFlow {
  readonly sink: Uint8Array;
  private readonly via: Int32Array;
  /** The node that an edge's flow leaves, or NONE. */
  private readonly tail: Int32Array;
  private reached: number[] = [];
  private usedEdges: number[] = [];

  constructor(
    private readonly graph: Adjacency,
    private readonly costs: Float64Array,
  ) {
    this.sink = new Uint8Array(graph.nodes);
    this.via = new Int32Array(graph.nodes).fill(UNSEEN);
    this.tail = new Int32Array(costs.length).fill(NONE);
  }

  /** Sends up to `most` more units from the sources to the sinks, and returns how many went. */
  send(sources: readonly number[], most: number): number {
    const { via, tail, sink } = this;
    let sent = 0;
    for (; sent < most; sent++) {
      let node = this.search(sources, (_, head) => sink[head] === 1);
      if (node === NONE) break;
      while (via[node] !== NONE) {
        const edge = via[node];
        node = otherEnd(this.graph, edge, node);
        tail[edge] = tail[edge] === NONE ? node : NONE;
        this.usedEdges.push(edge);
      }
    }
    return sent;
  }

  clear(): void {
    for (const edge of this.usedEdges) this.tail[edge] = NONE;
    this.usedEdges = [];
  }

  /** Searches along edges with room, never through a sink, for a wanted arc. Returns its head, or NONE. */
  search(sources: readonly number[], wanted: (tail: number, head: number) => boolean): number {
    const { via, tail, sink, costs } = this;
    const { firstArc, arcHead, arcEdge } = this.graph;
    for (const node of this.reached) via[node] = UNSEEN;
    const reached = (this.reached = [...sources]);
    for (const node of sources) via[node] = NONE;
    for (const node of reached) {
      for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
        const head = arcHead[arc];
        const edge = arcEdge[arc];
        if (via[head] !== UNSEEN || tail[edge] === node || !isPresent(costs, edge)) continue;
        const found = wanted(node, head);
        if (!found && sink[head]) continue;
        via[head] = edge;
        reached.push(head);
        if (found) return head;
      }
    }
    return NONE;
  }

  /** The node from which the last search reached this one, which is not a source. */
  previous(node: number): number {
    return otherEnd(this.graph, this.via[node], node);
  }

  /** The cut around all that the last search reached. */
  reachedCut(): EdgeCut {
    const { firstArc, arcHead, arcEdge } = this.graph;
    const edges: number[] = [];
    for (const node of this.reached) {
      for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
        if (this.via[arcHead[arc]] === UNSEEN && isPresent(this.costs, arcEdge[arc])) edges.push(arcEdge[arc]);
      }
    }
    return { edges: edges.sort(ascending), side: [...this.reached].sort(ascending) };
  }
}
