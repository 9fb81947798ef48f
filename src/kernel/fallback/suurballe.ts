import type { Adjacency } from '../../base/adjacency.js';
import { Frontier, NONE } from '../../base/frontier.js';
import { otherEnd } from '../../base/graph.js';
import { costOf } from './costs.js';

/** Mirrors native/core/suurballe.cpp, which describes the method. */
export class Suurballe {
  private readonly frontier: Frontier;
  private readonly potential: Float64Array;
  private readonly wanted: Int32Array;
  private readonly arrived: Int32Array;
  private readonly step: Int32Array;
  private readonly crossed: Uint8Array;
  /** The node that an edge's flow leaves, or NONE. */
  private readonly tail: Int32Array;
  private shifted: number[] = [];
  private usedNodes: number[] = [];
  private usedEdges: number[] = [];

  constructor(private readonly graph: Adjacency) {
    const { nodes } = graph;
    this.frontier = new Frontier(2 * nodes);
    this.potential = new Float64Array(2 * nodes);
    this.wanted = new Int32Array(nodes);
    this.arrived = new Int32Array(nodes);
    this.step = new Int32Array(nodes).fill(NONE);
    this.crossed = new Uint8Array(nodes);
    this.tail = new Int32Array(graph.from.length).fill(NONE);
  }

  run(source: number, targets: readonly number[], costs: Float64Array, split: boolean): (number[] | undefined)[] {
    this.reset();
    this.usedNodes = targets.filter((target) => target !== source);
    for (const target of this.usedNodes) this.wanted[target]++;
    for (let missing = this.usedNodes.length; missing > 0; missing--) {
      const reached = split ? this.nearestSplitTarget(source, costs) : this.nearestTarget(source, costs);
      if (reached === NONE) break;
      if (missing > 1) this.updatePotentials(reached);
      this.augment(source, reached, split);
    }
    return targets.map((target) =>
      target === source || this.arrived[target]-- > 0 ? this.trace(source, target) : undefined,
    );
  }

  private reset(): void {
    for (const state of this.shifted) this.potential[state] = 0;
    for (const node of this.usedNodes) this.wanted[node] = this.arrived[node] = this.crossed[node] = 0;
    for (const edge of this.usedEdges) this.tail[edge] = NONE;
    this.shifted = [];
    this.usedEdges = [];
  }

  private distanceOver(state: number, next: number, cost: number): number {
    // Rounding can leave a reduced cost just below zero.
    const reduced = cost + this.potential[state] - this.potential[next];
    return this.frontier.distance[state] + (reduced > 0 ? reduced : 0);
  }

  private relax(state: number, next: number, cost: number, edge: number): void {
    this.frontier.offer(next, this.distanceOver(state, next, cost), edge);
  }

  private nearestTarget(source: number, costs: Float64Array): number {
    const { frontier, tail, wanted } = this;
    const { firstArc, arcHead, arcEdge } = this.graph;
    const pending: number[] = [];
    frontier.start(source, 0);
    for (let settled = frontier.settle(); settled !== NONE; settled = frontier.settle()) {
      const nearest = frontier.distance[settled];
      for (let node = settled; node !== NONE; node = pending.pop() ?? NONE) {
        if (wanted[node] > 0) return node;
        for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
          const head = arcHead[arc];
          const edge = arcEdge[arc];
          if (tail[edge] === node) continue;
          const cost = costOf(costs, edge);
          const distance = this.distanceOver(node, head, tail[edge] === NONE ? cost : -cost);
          if (!frontier.improve(head, distance, edge)) continue;
          const passesOn = firstArc[head + 1] - firstArc[head] <= 2 && wanted[head] === 0;
          if (distance === nearest || passesOn) pending.push(head);
          else frontier.enqueue(head);
        }
      }
    }
    return NONE;
  }

  private nearestSplitTarget(source: number, costs: Float64Array): number {
    const { frontier, tail, crossed } = this;
    const { nodes, firstArc, arcHead, arcEdge } = this.graph;
    frontier.start(source, 0);
    for (let state = frontier.settle(); state !== NONE; state = frontier.settle()) {
      if (state < nodes) {
        if (crossed[state]) this.relax(state, nodes + state, 0, NONE);
        for (let arc = firstArc[state]; arc < firstArc[state + 1]; arc++) {
          const edge = arcEdge[arc];
          if (tail[edge] === NONE) this.relax(state, nodes + arcHead[arc], costOf(costs, edge), edge);
        }
        continue;
      }
      const node = state - nodes;
      if (this.wanted[node] > 0) return state;
      if (!crossed[node] && this.arrived[node] === 0) {
        this.relax(state, node, 0, NONE);
        continue;
      }
      for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
        const edge = arcEdge[arc];
        if (tail[edge] === arcHead[arc]) this.relax(state, arcHead[arc], -costOf(costs, edge), edge);
      }
    }
    return NONE;
  }

  private updatePotentials(reached: number): void {
    const { distance, touched, touchedCount } = this.frontier;
    const limit = distance[reached];
    for (let at = 0; at < touchedCount; at++) {
      const state = touched[at];
      if (distance[state] >= limit) continue;
      if (this.potential[state] === 0) this.shifted.push(state);
      this.potential[state] += distance[state] - limit;
    }
  }

  private augment(source: number, reached: number, split: boolean): void {
    const { graph, tail } = this;
    const { nodes } = graph;
    this.wanted[reached % nodes]--;
    this.arrived[reached % nodes]++;
    for (let state = reached; state !== source;) {
      const entering = state >= nodes;
      const edge = this.frontier.via[state];
      let node = entering ? state - nodes : state;
      if (edge === NONE) {
        this.crossed[node] = entering ? 0 : 1;
        this.usedNodes.push(node);
      } else {
        node = otherEnd(graph, edge, node);
        tail[edge] = tail[edge] === NONE ? node : NONE;
        this.usedEdges.push(edge);
      }
      state = split && !entering ? nodes + node : node;
    }
  }

  /** Follows the flow back from the target and uses it up. Edges of cost 0 can form loops in it, which are dropped. */
  private trace(source: number, target: number): number[] {
    const { step, tail } = this;
    const { firstArc, arcHead, arcEdge } = this.graph;
    const walk: number[] = [];
    const visited: number[] = [];
    for (let node = target; node !== source;) {
      step[node] = walk.length;
      visited.push(node);
      let arc = firstArc[node];
      while (tail[arcEdge[arc]] !== arcHead[arc]) arc++;
      tail[arcEdge[arc]] = NONE;
      walk.push(arcEdge[arc]);
      node = arcHead[arc];
      if (step[node] === NONE) continue;
      walk.length = step[node];
      for (const dropped of visited.splice(walk.length)) step[dropped] = NONE;
    }
    for (const node of visited) step[node] = NONE;
    return walk.reverse();
  }
}
