// Every simple cycle of a plant as a path in a decision diagram, by frontier-based search (Knuth's SIMPATH).
import { otherEnd } from '../../base/graph.js';
import { range } from '../../base/lists.js';
import type { Effort } from '../../milp/effort.js';
import { siteOrder } from './site-order.js';
import { LEAST_PROFIT, type Cycle, type CycleTask, type Prices } from './task.js';

/** Each takes 9 bytes. */
const MOST_NODES = 16e6;
/** The order's estimate ignores that most states cannot be reached. */
const MOST_ESTIMATED = 4 * MOST_NODES;
const EFFORT_A_NODE = { build: 3, pass: 0.15 };

// A state gives each site on the frontier a slot of four bits, in two words.
const SLOTS = 13;
/** The site is off the cycle, on it with no fiber yet, on it with two, or ends a path whose other end is in slot `n - MATE`. */
const [OFF, BARE, FULL, MATE] = [0, 1, 2, 3];
/** In the second word: the cycle is complete. */
const CLOSED = 1 << 30;
const DEAD = -1;

/** The choice of whether a site, or else a fiber, is on the cycle. */
interface Level {
  /** -1 for a site. */
  readonly fiber: number;
  /** For each node, the nodes of the next level: twice that for no, plus 1 if the fiber then straddles; and that for yes. */
  readonly arcs: Int32Array;
}

interface Step {
  readonly fiber: number;
  /** The slot of each end, and how many of its fibers come later. */
  readonly ends: readonly { slot: number; left: number }[];
}

/** Finds the most profitable p-cycle exactly, in one pass. Only a plant that can be swept with a narrow frontier has one. */
export class CycleDiagram {
  private readonly choices: Uint8Array[];
  private readonly nodes: number;

  private constructor(
    private readonly levels: readonly Level[],
    private readonly lastValues: Float64Array,
  ) {
    this.choices = levels.map(({ arcs }) => new Uint8Array(arcs.length / 2));
    this.nodes = this.choices.reduce((total, { length }) => total + length, 0);
  }

  /** Undefined if it would be too large, or the run was stopped. */
  static of(task: CycleTask, effort: Effort): CycleDiagram | undefined {
    const order = siteOrder(task, MOST_ESTIMATED);
    const steps = order && stepsOf(task, order);
    if (!steps) return undefined;
    const levels: Level[] = [];
    let [states, nodes] = [new Int32Array(2) as Int32Array, 0];
    for (const step of steps) {
      nodes += states.length / 2;
      effort.spend((EFFORT_A_NODE.build * states.length) / 2);
      if (nodes > MOST_NODES || effort.spent || task.run.shouldStop()) return undefined;
      const arcs = new Int32Array(states.length);
      states = expand(states, step, arcs);
      levels.push({ fiber: step.fiber, arcs });
    }
    const isCycle = (node: number): boolean => states[2 * node + 1] === CLOSED;
    return new CycleDiagram(
      levels,
      Float64Array.from(range(states.length / 2), (node) => (isCycle(node) ? 0 : -Infinity)),
    );
  }

  /** The most profitable cycle, or none if none has a profit. */
  profitable({ reward, toll }: Prices, effort: Effort): Cycle[] {
    const { levels, choices } = this;
    effort.spend(EFFORT_A_NODE.pass * this.nodes);
    let below = this.lastValues;
    for (let at = levels.length - 1; at >= 0; at--) {
      const [{ fiber, arcs }, chosen] = [levels[at], choices[at]];
      const [straddled, taken] = fiber < 0 ? [0, 0] : [2 * reward[fiber], reward[fiber] - toll[fiber]];
      const values = new Float64Array(chosen.length);
      for (let node = 0; node < values.length; node++) {
        const no = arcs[2 * node];
        const yes = arcs[2 * node + 1];
        const without = no < 0 ? -Infinity : below[no >> 1] + (no & 1) * straddled;
        const within = yes < 0 ? -Infinity : below[yes] + taken;
        chosen[node] = within > without ? 1 : 0;
        values[node] = within > without ? within : without;
      }
      below = values;
    }
    if (!(below[0] > LEAST_PROFIT)) return [];
    const cycle: number[] = [];
    let node = 0;
    levels.forEach(({ fiber, arcs }, at) => {
      if (choices[at][node] && fiber >= 0) cycle.push(fiber);
      node = choices[at][node] ? arcs[2 * node + 1] : arcs[2 * node] >> 1;
    });
    return [cycle];
  }
}

/** Each site in turn, followed by its fibers to earlier ones. Undefined if the slots run out. */
function stepsOf({ plant, fibersAt }: CycleTask, order: readonly number[]): Step[] | undefined {
  const free = range(SLOTS);
  const slots = new Map<number, number>();
  const left = fibersAt.map(({ length }) => length);
  const steps: Step[] = [];
  for (const site of order) {
    const slot = free.pop();
    if (slot === undefined) return undefined;
    steps.push({ fiber: -1, ends: [{ slot, left: left[site] }] });
    slots.set(site, slot);
    const far = (fiber: number): number => otherEnd(plant, fiber, site);
    for (const fiber of fibersAt[site]
      .filter((one) => slots.has(far(one)))
      .sort((a, b) => left[far(a)] - left[far(b)])) {
      const ends = [site, far(fiber)].map((end) => ({ slot: slots.get(end) as number, left: --left[end] }));
      steps.push({ fiber, ends });
      for (const end of ends) if (end.left === 0) free.push(end.slot);
    }
  }
  return steps;
}

const state = new Int32Array(2);
const get = (slot: number): number => (state[slot >> 3] >>> (4 * (slot & 7))) & 15;
function set(slot: number, value: number): void {
  state[slot >> 3] ^= (get(slot) ^ value) << (4 * (slot & 7));
}

/** Fills in the arcs of one level, and returns the distinct states of the next. */
function expand(states: Int32Array, { fiber, ends }: Step, arcs: Int32Array): Int32Array {
  const next = new Int32Array(2 * states.length);
  const shift = Math.clz32(states.length) - 1;
  const table = new Int32Array(2 ** (32 - shift));
  let count = 0;
  const numberOfState = (): number => {
    let at = Math.imul(state[0] ^ (state[0] >>> 15) ^ Math.imul(state[1], 0x85ebca6b), 0x9e3779b1) >>> shift;
    for (; table[at] > 0; at = (at + 1) & (table.length - 1)) {
      if (next[2 * table[at] - 2] === state[0] && next[2 * table[at] - 1] === state[1]) return table[at] - 1;
    }
    next[2 * count] = state[0];
    next[2 * count + 1] = state[1];
    return (table[at] = ++count) - 1;
  };
  const [a, b = a] = ends;
  for (let arc = 0; arc < states.length; arc++) {
    const yes = arc & 1;
    state[0] = states[arc - yes];
    state[1] = states[arc - yes + 1];
    const straddles = fiber >= 0 && get(a.slot) !== OFF && get(b.slot) !== OFF ? 1 : 0;
    let alive = !yes || !(state[1] & CLOSED);
    if (fiber < 0) set(a.slot, yes ? BARE : OFF);
    else alive &&= (!yes || join(a.slot, b.slot)) && canFinish(a.slot, a.left) && canFinish(b.slot, b.left);
    arcs[arc] = !alive ? DEAD : yes ? numberOfState() : 2 * numberOfState() + straddles;
  }
  return next.subarray(0, 2 * count);
}

/** Puts a fiber between two slots on the cycle, if that is possible. */
function join(a: number, b: number): boolean {
  const atA = get(a);
  const atB = get(b);
  if (atA === OFF || atA === FULL || atB === OFF || atB === FULL) return false;
  const farA = atA === BARE ? a : atA - MATE;
  const farB = atB === BARE ? b : atB - MATE;
  set(a, FULL);
  set(b, FULL);
  if (farA !== b) {
    set(farA, MATE + farB);
    set(farB, MATE + farA);
    return true;
  }
  for (let slot = 0; slot < SLOTS; slot++) if (get(slot) !== OFF && get(slot) !== FULL) return false;
  state[1] |= CLOSED;
  return true;
}

/** Whether enough of a site's fibers are left to give it two. With none left, it leaves the frontier. */
function canFinish(slot: number, left: number): boolean {
  const value = get(slot);
  if (left < (value === BARE ? 2 : value >= MATE ? 1 : 0)) return false;
  if (left === 0) set(slot, OFF);
  return true;
}
