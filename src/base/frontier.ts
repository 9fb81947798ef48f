import { Heap } from './heap.js';

/** No node, or no edge. */
export const NONE = -1;

/** Mirrors native/core/frontier.hpp: Dijkstra's working memory. A search resets only what the last one touched. */
export class Frontier {
  readonly distance: Float64Array;
  readonly via: Int32Array;
  readonly touched: Int32Array;
  touchedCount = 0;
  private readonly heap = new Heap();

  constructor(nodes: number) {
    this.distance = new Float64Array(nodes).fill(Infinity);
    this.via = new Int32Array(nodes);
    this.touched = new Int32Array(nodes);
  }

  start(source: number, distance: number): void {
    while (this.touchedCount > 0) this.distance[this.touched[--this.touchedCount]] = Infinity;
    this.heap.clear();
    this.offer(source, distance, NONE);
  }

  offer(node: number, distance: number, via: number): void {
    if (this.improve(node, distance, via)) this.enqueue(node);
  }

  enqueue(node: number): void {
    this.heap.push(this.distance[node], node);
  }

  /** Takes the distance if it is better, and leaves it to the caller to have the node scanned. */
  improve(node: number, distance: number, via: number): boolean {
    if (!(distance < this.distance[node])) return false;
    if (this.distance[node] === Infinity) this.touched[this.touchedCount++] = node;
    this.distance[node] = distance;
    this.via[node] = via;
    return true;
  }

  /** The nearest node that is not yet settled, or NONE. */
  settle(): number {
    const { heap } = this;
    while (heap.size > 0) {
      const key = heap.leastKey();
      const node = heap.pop();
      if (key === this.distance[node]) return node;
    }
    return NONE;
  }
}
