/** Disjoint sets over 0 .. size - 1. A set's representative is its least member. */
export class UnionFind {
  private readonly parent: Int32Array;
  /** How many sets there are. */
  sets: number;

  constructor(size: number) {
    this.parent = new Int32Array(size);
    for (let item = 0; item < size; item++) this.parent[item] = item;
    this.sets = size;
  }

  find(item: number): number {
    const { parent } = this;
    while (parent[item] !== item) item = parent[item] = parent[parent[item]];
    return item;
  }

  /** Returns whether the two were apart. */
  join(a: number, b: number): boolean {
    const first = this.find(a);
    const second = this.find(b);
    if (first === second) return false;
    this.parent[Math.max(first, second)] = Math.min(first, second);
    this.sets--;
    return true;
  }

  together(a: number, b: number): boolean {
    return this.find(a) === this.find(b);
  }
}
