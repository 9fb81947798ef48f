import type { Random } from '../../base/random.js';

/** How likely it is that many independent classes are down at once, and which ones they then are. */
export class Tail {
  /** `atLeast[j][i]` is the probability that `j` or more of the classes from `i` on are down. */
  private readonly atLeast: Float64Array[];
  /** The logarithm of the probability that all the classes before each are up. */
  private readonly logAllUp: Float64Array;

  constructor(private readonly logUp: readonly number[]) {
    this.atLeast = [new Float64Array(logUp.length + 1).fill(1)];
    this.logAllUp = new Float64Array(logUp.length + 1);
    logUp.forEach((own, at) => (this.logAllUp[at + 1] = this.logAllUp[at] + own));
  }

  /** The probability that more than `size` classes are down. Nothing is subtracted, so a tiny one keeps its digits. */
  beyond(size: number): number {
    const { atLeast, logUp } = this;
    while (atLeast.length <= size + 1) {
      const fewer = atLeast[atLeast.length - 1];
      const row = new Float64Array(fewer.length);
      for (let at = logUp.length - 1; at >= 0; at--) {
        row[at] = -Math.expm1(logUp[at]) * fewer[at + 1] + Math.exp(logUp[at]) * row[at + 1];
      }
      atLeast.push(row);
    }
    return atLeast[size + 1][0];
  }

  /** Draws the classes that are down, given that they are more than `size`. It leaps from each to the next. */
  sampler(size: number, random: Random): () => number[] {
    this.beyond(size);
    const count = this.logUp.length;
    // The logarithm of the probability that all before a class are up, and enough from it on are down. It never rises.
    const rows = this.atLeast.map((row) => row.map((chance, at) => this.logAllUp[at] + Math.log(chance)));
    return () => {
      const down: number[] = [];
      for (let next = 0; next < count; next++) {
        const row = rows[Math.max(0, size + 1 - down.length)];
        const level = row[next] + Math.log(1 - random.fraction());
        for (let last = count; next < last;) {
          const middle = (next + last + 1) >> 1;
          if (row[middle] >= level) next = middle;
          else last = middle - 1;
        }
        if (next < count) down.push(next);
      }
      return down;
    };
  }
}
