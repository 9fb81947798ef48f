const NO_PIVOT = -1;

/**
 * Mirrors native/core/basis.hpp: a basis over GF(2) of some links' signatures, in reduced echelon form.
 * A row is a signature followed by a bit for each member that was added into it. Rows without a pivot are the dependencies.
 */
export class Basis {
  readonly members: number[] = [];
  dependencies = 0;
  private readonly pivots: number[] = [];
  private rows: number[] = [];
  private stride: number;

  constructor(
    private readonly signatures: Int32Array,
    private readonly words: number,
  ) {
    this.stride = words + 1;
  }

  /** Whether the link's signature is a sum of the other members' signatures. */
  dependsOnOthers(link: number): boolean {
    const slot = this.members.indexOf(link);
    if (slot >= 0) return this.inDependency(slot);
    const { signatures, words, rows, stride, pivots } = this;
    const signature = link * words;
    for (let word = 0; word < words; word++) {
      let rest = signatures[signature + word];
      for (let row = 0; row < pivots.length; row++) {
        const pivot = pivots[row];
        if (pivot !== NO_PIVOT)
          rest ^= rows[row * stride + word] & -((signatures[signature + (pivot >> 5)] >>> pivot) & 1);
      }
      if (rest !== 0) return false;
    }
    return true;
  }

  inDependency(slot: number): boolean {
    return this.dependencies > 0 && this.findRow(32 * this.words + slot, true) >= 0;
  }

  insert(link: number): void {
    const { signatures, words, pivots } = this;
    const added = this.members.push(link) - 1;
    if (32 * words + added >= 32 * this.stride) this.widen();
    const { rows, stride } = this;
    for (let word = 0; word < stride; word++)
      rows[added * stride + word] = word < words ? signatures[link * words + word] : 0;
    this.flip(added, 32 * words + added);
    for (let row = 0; row < added; row++)
      if (pivots[row] !== NO_PIVOT && this.has(added, pivots[row])) this.add(added, row);

    let word = 0;
    while (word < words && rows[added * stride + word] === 0) word++;
    const pivot = word < words ? 32 * word + 31 - Math.clz32(rows[added * stride + word]) : NO_PIVOT;
    pivots.push(pivot);
    if (pivot === NO_PIVOT) this.dependencies++;
    else this.eliminate(pivot, added);
  }

  /** The last member takes the removed one's slot. */
  remove(link: number): void {
    const { members, pivots, rows, stride } = this;
    const slot = members.indexOf(link);
    const last = members.length - 1;
    const bit = 32 * this.words + slot;
    let dropped = this.findRow(bit, true);
    if (dropped >= 0) this.dependencies--;
    else dropped = this.findRow(bit, false);
    this.eliminate(bit, dropped);

    for (let word = 0; word < stride; word++) rows[dropped * stride + word] = rows[last * stride + word];
    pivots[dropped] = pivots[last];
    members[slot] = members[last];
    pivots.pop();
    members.pop();
    const lastBit = 32 * this.words + last;
    for (let row = 0; row < last; row++) {
      if (!this.has(row, lastBit)) continue;
      this.flip(row, lastBit);
      this.flip(row, bit);
    }
  }

  private findRow(bit: number, dependency: boolean): number {
    const { pivots } = this;
    for (let row = 0; row < pivots.length; row++) {
      if ((pivots[row] === NO_PIVOT) === dependency && this.has(row, bit)) return row;
    }
    return -1;
  }

  private eliminate(bit: number, source: number): void {
    for (let row = 0; row < this.pivots.length; row++) if (row !== source && this.has(row, bit)) this.add(row, source);
  }

  private has(row: number, bit: number): boolean {
    return ((this.rows[row * this.stride + (bit >> 5)] >>> bit) & 1) === 1;
  }

  private flip(row: number, bit: number): void {
    this.rows[row * this.stride + (bit >> 5)] ^= 1 << bit;
  }

  private add(row: number, source: number): void {
    const { rows, stride } = this;
    for (let word = 0; word < stride; word++) rows[row * stride + word] ^= rows[source * stride + word];
  }

  private widen(): void {
    const { rows, stride } = this;
    this.rows = this.pivots.flatMap((_, row) => [...rows.slice(row * stride, (row + 1) * stride), 0]);
    this.stride++;
  }
}
