import { emptyLists, range, unpack } from '../../base/lists.js';
import type { FailureModel } from '../failures.js';
import { anyOfFour, WORDS, type FailureLanes, type Unreached } from './failure-lanes.js';

const PART_BITS = 2;
const PARTS = 1 << PART_BITS;
/** With more of the links down than this, a flood reaches too little to help the group's parts. */
const MOST_DOWN = 0.3;
const STEPS_BETWEEN_POLLS = 64;
const EVERY_LANE = new Int32Array(WORDS).fill(-1);

/** Level 0 has the classes themselves. Those that remove a router are in no group. */
interface Level {
  /** For each group, the arcs of its links. */
  readonly arcs: Int32Array[];
  readonly left: Unreached;
  readonly split: Int32Array;
}

/** Mirrors the groups of native/core/next_failure.hpp, four words at a time. It gets the same lanes with no elimination. */
export class NextFailure {
  private levels?: Level[];
  private readonly asked = new Int32Array(WORDS);
  private readonly split = new Int32Array(WORDS);
  private splits: Int32Array = new Int32Array();
  private end = 0;
  private word = 0;
  private steps = 0;
  private stopped = false;

  constructor(
    private readonly model: FailureModel,
    private readonly failed: FailureLanes,
    private readonly shouldStop: () => boolean,
  ) {}

  /**
   * Writes to `splits`, for each class below `end`, those of the `open` lanes that it splits. The `fatal` ones are split
   * already, and are left out unless routers can fail.
   */
  tryEach(end: number, open: Int32Array, fatal: Int32Array, splits: Int32Array): void {
    const levels = (this.levels ??= this.formGroups());
    this.step();
    if (end <= 0) return;
    this.end = end;
    this.splits = splits.fill(0, 0, WORDS * end);
    for (let word = 0; word < WORDS; word++) this.asked[word] = open[word] & ~fatal[word];
    for (this.word = 0; this.word < WORDS; this.word += 4) {
      if (anyOfFour(this.asked, this.word)) this.tryGroup(levels, levels.length - 1, 0, this.asked);
    }
    if (this.failed.removesRouters) this.addRouters(open, fatal);
  }

  private formGroups(): Level[] {
    const { logical, links, router } = this.model;
    const arcsOf = emptyLists<number>(logical.from.length);
    this.failed.logical.arcEdge.forEach((link, arc) => arcsOf[link].push(arc));
    let groups = unpack(links).map((down, member) => (router[member] < 0 ? down : []));
    const levels: Level[] = [];
    for (;;) {
      levels.push({
        arcs: groups.map((down) => new Int32Array(down.flatMap((link) => arcsOf[link]))),
        left: { count: 0, routers: new Int32Array(logical.nodes), reach: new Int32Array(4 * logical.nodes) },
        split: new Int32Array(WORDS),
      });
      if (groups.length <= 1) return levels;
      const parts = groups;
      groups = range(Math.ceil(parts.length / PARTS)).map((group) => {
        return [...new Set(parts.slice(PARTS * group, PARTS * (group + 1)).flat())];
      });
    }
  }

  private tryGroup(levels: Level[], level: number, group: number, asked: Int32Array, start?: Unreached): void {
    const { failed, word } = this;
    const { arcs, left, split } = levels[level];
    const dead = arcs[group];
    if (dead.length === 0) return;
    this.step();
    if (level === 0) {
      if (!failed.splitWithout(dead, word, asked, split, start)) return;
      for (let at = word; at < word + 4; at++) this.splits[WORDS * group + at] = split[at];
      return;
    }
    const first = group * PARTS;
    const last = Math.min(first + PARTS - 1, (this.end - 1) >> (PART_BITS * (level - 1)));
    const helps = first < last && dead.length <= MOST_DOWN * failed.logical.arcEdge.length;
    if (helps && !failed.splitWithout(dead, word, asked, split, start, left)) return;
    for (let part = first; part <= last && !this.stopped; part++) {
      this.tryGroup(levels, level - 1, part, helps ? split : asked, helps ? left : start);
    }
  }

  /** Removing a router can mend a fatal lane, so such a class gets a whole flood. Under any other the lane stays fatal. */
  private addRouters(open: Int32Array, fatal: Int32Array): void {
    const { failed, splits, split } = this;
    for (let added = 0; added < this.end && !this.stopped; added++) {
      if (this.model.router[added] < 0) {
        for (let word = 0; word < WORDS; word++) splits[WORDS * added + word] |= fatal[word];
        continue;
      }
      this.step();
      const mark = failed.mark();
      failed.fail(added, EVERY_LANE);
      failed.split(open, split);
      failed.restore(mark);
      splits.set(split, WORDS * added);
    }
  }

  private step(): void {
    if (++this.steps % STEPS_BETWEEN_POLLS === 0 && this.shouldStop()) this.stopped = true;
  }
}
