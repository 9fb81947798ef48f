import { lowestBit } from '../../base/values.js';

/** Mirrors native/core/router_sets.hpp. Having no vectors, it also keeps for each router the lanes that need work. */
export class RouterSet {
  readonly lanes: Int32Array;
  private readonly words: Int32Array;

  constructor(routers: number) {
    this.lanes = new Int32Array(routers);
    this.words = new Int32Array((routers + 31) >> 5);
  }

  add(router: number, lanes: number): void {
    if (lanes === 0) return;
    this.lanes[router] |= lanes;
    this.words[router >> 5] |= 1 << router;
  }

  forEach(visit: (router: number, lanes: number) => void): void {
    const { words, lanes } = this;
    for (let word = 0; word < words.length; word++) {
      for (let bits = words[word]; bits !== 0; bits &= bits - 1) {
        const router = 32 * word + lowestBit(bits);
        visit(router, lanes[router]);
      }
    }
  }

  /** Visits and removes routers, which may add others, in alternating sweeps until none is left. */
  drain(upward: boolean, visit: (router: number, lanes: number) => void): void {
    const { words, lanes } = this;
    for (let any = true; any; upward = !upward) {
      any = false;
      for (let step = 0; step < words.length; step++) {
        const word = upward ? step : words.length - 1 - step;
        for (let ahead = words[word]; ahead !== 0; any = true) {
          const at = upward ? lowestBit(ahead) : 31 - Math.clz32(ahead);
          const wanted = lanes[32 * word + at];
          lanes[32 * word + at] = 0;
          words[word] ^= 1 << at;
          visit(32 * word + at, wanted);
          ahead = words[word] & (upward ? -1 << at : ~(-1 << at));
        }
      }
    }
  }
}
