import { adjacencyOf, type Adjacency } from '../../base/adjacency.js';
import { singletons, type PackedLists } from '../../base/lists.js';
import { laneWords, type FailureModel } from '../failures.js';

/** A set of lanes is this many 32-bit words. */
export const WORDS = 16;
const LANES = 32 * WORDS;

/** The routers that a flood of four words has not reached in every lane, and for each its four words. */
export interface Unreached {
  count: number;
  readonly routers: Int32Array;
  readonly reach: Int32Array;
}

/** Mirrors native/core/failure_lanes.hpp: what is down in each of 512 lanes. */
export class FailureLanes {
  readonly removesRouters: boolean;
  readonly logical: Adjacency;
  /** The slot in `down` of each arc. */
  private readonly arcSlot: Int32Array;
  /** Lanes for each link, then for each router, and last a slot that is always down. */
  private readonly down: Int32Array;
  private readonly failures: Int32Array;
  private readonly undo: number[] = [];
  private readonly before: number[] = [];
  private readonly reach: Int32Array;
  private readonly pending: Int32Array;

  constructor(private readonly model: FailureModel) {
    const { nodes, from } = model.logical;
    this.removesRouters = model.router.some((router) => router >= 0);
    this.logical = adjacencyOf(model.logical);
    this.arcSlot = Int32Array.from(this.logical.arcEdge);
    this.down = new Int32Array(WORDS * (from.length + nodes + 1)).fill(-1, -WORDS);
    this.failures = new Int32Array(from.length + nodes);
    this.reach = new Int32Array(4 * nodes);
    this.pending = new Int32Array(nodes);
  }

  fail(failedClass: number, lanes: Int32Array): void {
    const { links, router, logical } = this.model;
    for (let at = links.starts[failedClass]; at < links.starts[failedClass + 1]; at++) this.add(links.items[at], lanes);
    if (router[failedClass] >= 0) this.add(logical.from.length + router[failedClass], lanes);
  }

  failLink(link: number, lanes: Int32Array): void {
    this.add(link, lanes);
  }

  mark(): number {
    return this.undo.length;
  }

  restore(mark: number): void {
    const { undo, before, down, failures } = this;
    while (undo.length > mark) {
      const slot = undo.pop() ?? 0;
      const failedBefore = --failures[slot] > 0;
      for (let word = WORDS - 1; word >= 0; word--) down[WORDS * slot + word] = failedBefore ? (before.pop() ?? 0) : 0;
    }
  }

  /** Sets `split` to those of the `asked` lanes in which the routers fall apart. */
  split(asked: Int32Array, split: Int32Array): void {
    for (let word = 0; word < WORDS; word += 4) {
      if (anyOfFour(asked, word)) this.flood(word, this.seed(word, asked), split);
      else split[word] = split[word + 1] = split[word + 2] = split[word + 3] = 0;
    }
  }

  /**
   * Like `split` for the four words from `first`, with the `dead` arcs down too. It goes on from `start`, which a flood
   * left that had those arcs down, or more, and was asked about those lanes, or more. Returns whether any lane is split.
   */
  splitWithout(
    dead: Int32Array,
    first: number,
    asked: Int32Array,
    split: Int32Array,
    start?: Unreached,
    left?: Unreached,
  ): boolean {
    const { arcSlot, reach, pending } = this;
    const { arcEdge } = this.logical;
    const deadSlot = this.failures.length;
    for (let at = 0; at < dead.length; at++) arcSlot[dead[at]] = deadSlot;
    const count = this.flood(first, start ? this.resume(first, asked, start) : this.seed(first, asked), split);
    for (let at = 0; at < dead.length; at++) arcSlot[dead[at]] = arcEdge[dead[at]];
    if (left) {
      left.count = count;
      for (let at = 0; at < count; at++) {
        const router = (left.routers[at] = pending[at]);
        for (let word = 0; word < 4; word++) left.reach[4 * at + word] = reach[4 * router + word];
      }
    }
    return count > 0;
  }

  private add(slot: number, lanes: Int32Array): void {
    const { down } = this;
    if (this.failures[slot]++ > 0) for (let word = 0; word < WORDS; word++) this.before.push(down[WORDS * slot + word]);
    this.undo.push(slot);
    for (let word = 0; word < WORDS; word++) down[WORDS * slot + word] |= lanes[word];
  }

  /** Floods four words, as many as the compiler keeps in registers. Returns how many routers stay pending. */
  private flood(first: number, seeded: number, split: Int32Array): number {
    const { down, reach, pending, arcSlot } = this;
    const { firstArc, arcHead } = this.logical;
    let count = seeded;
    let all0 = -1;
    let all1 = -1;
    let all2 = -1;
    let all3 = -1;
    for (let growth = 1; growth !== 0 && count > 0;) {
      let kept = (growth = 0);
      all0 = all1 = all2 = all3 = -1;
      for (let at = 0; at < count; at++) {
        const router = pending[at];
        const own = router << 2;
        let word0 = reach[own];
        let word1 = reach[own + 1];
        let word2 = reach[own + 2];
        let word3 = reach[own + 3];
        for (let arc = firstArc[router], end = firstArc[router + 1]; arc < end; arc++) {
          const head = arcHead[arc] << 2;
          const link = (arcSlot[arc] << 4) | first;
          word0 |= reach[head] & ~down[link];
          word1 |= reach[head | 1] & ~down[link | 1];
          word2 |= reach[head | 2] & ~down[link | 2];
          word3 |= reach[head | 3] & ~down[link | 3];
        }
        growth |= (word0 ^ reach[own]) | (word1 ^ reach[own + 1]) | (word2 ^ reach[own + 2]) | (word3 ^ reach[own + 3]);
        all0 &= reach[own] = word0;
        all1 &= reach[own + 1] = word1;
        all2 &= reach[own + 2] = word2;
        all3 &= reach[own + 3] = word3;
        if ((word0 & word1 & word2 & word3) !== -1) pending[kept++] = router;
      }
      count = kept;
      for (let low = 0, high = count - 1; low < high; low++, high--) {
        const router = pending[low];
        pending[low] = pending[high];
        pending[high] = router;
      }
    }
    split[first] = ~all0;
    split[first + 1] = ~all1;
    split[first + 2] = ~all2;
    split[first + 3] = ~all3;
    return count;
  }

  private resume(first: number, asked: Int32Array, start: Unreached): number {
    const { reach, pending } = this;
    for (let at = 0; at < start.count; at++) {
      const router = (pending[at] = start.routers[at]);
      for (let word = 0; word < 4; word++) reach[4 * router + word] = start.reach[4 * at + word] | ~asked[first + word];
    }
    return start.count;
  }

  private seed(first: number, asked: Int32Array): number {
    const { down, reach, pending } = this;
    const { nodes, from } = this.logical;
    for (let router = 0; router < nodes; router++) pending[router] = router;
    for (let word = 0; word < 4; word++) {
      const unasked = ~asked[first + word];
      for (let router = 0, rootless = -1; router < nodes; router++) {
        const absent = this.removesRouters ? down[WORDS * (from.length + router) + first + word] : 0;
        reach[4 * router + word] = unasked | absent | rootless;
        rootless &= absent;
      }
    }
    return nodes;
  }
}

export function anyOfFour(lanes: Int32Array, first: number): boolean {
  return (lanes[first] | lanes[first + 1] | lanes[first + 2] | lanes[first + 3]) !== 0;
}

/** Fails each of the scenarios from `first` on in a lane of its own, and returns the lanes in use. */
function layOut(failed: FailureLanes, first: number, { starts, items }: PackedLists): Int32Array {
  const [one, used] = [new Int32Array(WORDS), new Int32Array(WORDS)];
  for (let lane = 0; lane < Math.min(LANES, starts.length - 1 - first); lane++) {
    used[lane >> 5] |= one[lane >> 5] = 1 << lane;
    for (let at = starts[first + lane]; at < starts[first + lane + 1]; at++) failed.fail(items[at], one);
    one[lane >> 5] = 0;
  }
  return used;
}

export function fatalAmong(model: FailureModel, scenarios: PackedLists): Uint8Array {
  const failed = new FailureLanes(model);
  const fatal = new Uint8Array(scenarios.starts.length - 1);
  const split = new Int32Array(WORDS);
  for (let first = 0; first < fatal.length; first += LANES) {
    failed.split(layOut(failed, first, scenarios), split);
    for (let lane = 0; lane < Math.min(LANES, fatal.length - first); lane++) {
      fatal[first + lane] = (split[lane >> 5] >>> lane) & 1;
    }
    failed.restore(0);
  }
  return fatal;
}

export function pivotalAmong(model: FailureModel, link: number, { starts, items }: PackedLists): Int32Array {
  const failed = new FailureLanes(model);
  const classes = singletons(model.router.length);
  const words = laneWords(model.router.length);
  const pivotal = new Int32Array(words * (starts.length - 1));
  const [fatal, anyway] = [new Int32Array(WORDS), new Int32Array(WORDS)];
  for (let first = 0; first < model.router.length; first += LANES) {
    const used = layOut(failed, first, classes);
    const laidOut = failed.mark();
    for (let prefix = 0; prefix + 1 < starts.length; prefix++) {
      for (let at = starts[prefix]; at < starts[prefix + 1]; at++) failed.fail(items[at], used);
      const linkUp = failed.mark();
      failed.failLink(link, used);
      failed.split(used, fatal);
      failed.restore(linkUp);
      failed.split(fatal, anyway);
      failed.restore(laidOut);
      for (let word = 0; word < WORDS; word++)
        pivotal[prefix * words + (first >> 5) + word] = fatal[word] & ~anyway[word];
    }
    failed.restore(0);
  }
  return pivotal;
}
