/** Mirrors native/core/heap.hpp. It makes the same moves, so equal keys leave both in the same order. */
export class Heap {
  private keys = new Float64Array(64);
  private nodes = new Int32Array(64);
  size = 0;

  clear(): void {
    this.size = 0;
  }

  leastKey(): number {
    return this.keys[0];
  }

  push(key: number, node: number): void {
    if (this.size === this.keys.length) this.grow();
    this.siftUp(this.size++, key, node);
  }

  /** Returns the node with the least key. */
  pop(): number {
    const { keys, nodes } = this;
    const least = nodes[0];
    const size = --this.size;
    let hole = 0;
    for (let child = 1; child < size; child = 2 * hole + 1) {
      if (child + 1 < size && keys[child + 1] < keys[child]) child++;
      keys[hole] = keys[child];
      nodes[hole] = nodes[child];
      hole = child;
    }
    this.siftUp(hole, keys[size], nodes[size]);
    return least;
  }

  private siftUp(hole: number, key: number, node: number): void {
    const { keys, nodes } = this;
    while (hole > 0 && key < keys[(hole - 1) >> 1]) {
      const parent = (hole - 1) >> 1;
      keys[hole] = keys[parent];
      nodes[hole] = nodes[parent];
      hole = parent;
    }
    keys[hole] = key;
    nodes[hole] = node;
  }

  private grow(): void {
    const { keys, nodes } = this;
    (this.keys = new Float64Array(2 * keys.length)).set(keys);
    (this.nodes = new Int32Array(2 * nodes.length)).set(nodes);
  }
}
