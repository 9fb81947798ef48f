import { range } from '../../base/lists.js';
import { multiplyBy } from '../../base/polynomial.js';
import { TILE_COLUMNS, TILE_ROWS, type Scan } from '../failures.js';

/** The sums of one degree: a table of 256 for each byte of a row. */
const SUMS = 4 * 256;

/** Mirrors native/core/tile_weights.hpp, and adds its numbers in the same order. */
export class TileWeights {
  private firstRow = 0;
  private firstColumn = 0;
  private sums?: Float64Array;
  /** Two polynomials for each length of prefix. A class fails by one risk at least, so they start at the set's size. */
  private readonly scratch: Float64Array[][];

  constructor(private readonly scan: Scan) {
    this.scratch = range(scan.size - 1).map((length) => range(2).map(() => new Float64Array(scan.size - 1 - length)));
  }

  moveTo(firstRow: number, firstColumn: number): void {
    if (firstColumn !== this.firstColumn) this.sums = undefined;
    this.firstRow = firstRow;
    this.firstColumn = firstColumn;
  }

  add(prefix: readonly number[], fatal: Int32Array, totals: Float64Array): void {
    const sums = (this.sums ??= this.tabulate());
    const { weights, extensions } = this.scan;
    const terms = this.scan.size + 1;
    const size = prefix.length + 2;
    if (size === this.scan.size) {
      let total = 0;
      for (let row = Math.max(0, -this.firstRow); row < TILE_ROWS; row++) {
        total += sumOf(sums, 0, fatal[row]) * weights[(this.firstRow + row) * terms + 1];
      }
      for (const member of prefix) total *= weights[member * terms + 1];
      totals[size] += total;
      return;
    }

    const [total, weight] = this.scratch[prefix.length];
    total.fill(0);
    for (let row = 0; row < TILE_ROWS; row++) {
      if (fatal[row] === 0) continue;
      for (let degree = 0; degree < total.length; degree++) weight[degree] = sumOf(sums, degree * SUMS, fatal[row]);
      multiplyBy(weight, weights, (this.firstRow + row) * terms + 1);
      if (prefix.length === 0) multiplyBy(weight, extensions, (this.firstRow + row) * terms);
      for (let degree = 0; degree < total.length; degree++) total[degree] += weight[degree];
    }
    for (const member of prefix) multiplyBy(total, weights, member * terms + 1);
    if (prefix.length > 0) multiplyBy(total, extensions, prefix[prefix.length - 1] * terms);
    for (let degree = 0; degree < total.length; degree++) totals[size + degree] += total[degree];
  }

  private tabulate(): Float64Array {
    const { size, weights } = this.scan;
    const sums = new Float64Array(SUMS * (size - 1));
    for (let degree = 0; degree < size - 1; degree++) {
      for (let column = Math.max(0, -this.firstColumn); column < TILE_COLUMNS; column++) {
        const table = degree * SUMS + 256 * (column >> 3);
        const weight = weights[(this.firstColumn + column) * (size + 1) + 1 + degree];
        const bit = 1 << (column & 7);
        for (let lower = 0; lower < bit; lower++) sums[table + bit + lower] = sums[table + lower] + weight;
      }
    }
    return sums;
  }
}

function sumOf(sums: Float64Array, at: number, columns: number): number {
  const low = sums[at + (columns & 255)] + sums[at + 256 + ((columns >>> 8) & 255)];
  return low + (sums[at + 512 + ((columns >>> 16) & 255)] + sums[at + 768 + (columns >>> 24)]);
}
