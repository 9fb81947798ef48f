import { otherEnd } from '../../base/graph.js';
import { range } from '../../base/lists.js';
import { Random } from '../../base/random.js';
import type { CycleTask } from './task.js';

/** The logarithm of the states that a site on the frontier has, with no fiber left, one, or more. */
const BREADTH = [0, Math.log(3), Math.log(4.2)];
/** The next levels are about as large as the present one, so it counts several times. */
const LOOKAHEAD = 8;
const DONE = 1 << 14;

interface Prefix {
  readonly before?: Pick<Prefix, 'before' | 'site'>;
  readonly site: number;
  readonly hash: number;
  readonly breadth: number;
  readonly states: number;
}

/**
 * An order of the sites on cycles that keeps the frontier small: the sites taken so far that have fibers to others.
 * It is a beam search, and gives up once every order would have more than about `mostStates`.
 */
export function siteOrder({ plant, fibersAt }: CycleTask, mostStates: number): number[] | undefined {
  const sites = range(plant.nodes).filter((site) => fibersAt[site].length > 0);
  if (fibersAt.some(({ length }) => length >= DONE)) return undefined;
  const ends = fibersAt.map((fibers, site) => fibers.map((fiber) => otherEnd(plant, fiber, site)));
  const random = new Random(1);
  const keys = ends.map(() => random.bits());
  const width = Math.max(4, Math.min(4 * sites.length, Math.floor(30_000 / sites.length)));
  const breadthOf = (left: number): number => (left & DONE ? BREADTH[Math.min(2, left - DONE)] : 0);
  /** `left` counts each site's fibers to sites not yet taken, and marks those taken. Returns the change in breadth. */
  const take = (left: Int16Array, site: number, sign: number): number => {
    left[site] += sign * DONE;
    let change = breadthOf(left[site]);
    for (const other of ends[site]) change += -breadthOf(left[other]) + breadthOf((left[other] -= sign));
    return change;
  };
  const start: Prefix = { site: -1, hash: 0, breadth: 0, states: 0 };
  let beam = [{ prefix: start, left: Int16Array.from(ends, ({ length }) => length), frontier: [] as number[] }];
  for (let taken = 0; taken < sites.length; taken++) {
    const next = new Map<number, { prefix: Prefix; from: (typeof beam)[number]; rank: number }>();
    for (const from of beam) {
      const { prefix, left, frontier } = from;
      for (const site of frontier.length > 0 ? new Set(frontier.flatMap((one) => ends[one])) : sites) {
        if (left[site] & DONE) continue;
        const breadth = prefix.breadth + take(left, site, 1);
        take(left, site, -1);
        const [hash, states] = [prefix.hash ^ keys[site], prefix.states + Math.exp(breadth)];
        if (states > mostStates || states >= (next.get(hash)?.prefix.states ?? Infinity)) continue;
        const rank = states + LOOKAHEAD * Math.exp(breadth);
        next.set(hash, { prefix: { before: prefix, site, hash, breadth, states }, from, rank });
      }
    }
    if (next.size === 0) return undefined;
    const kept = [...next.values()].sort((a, b) => a.rank - b.rank).slice(0, width);
    beam = kept.map(({ prefix, from }) => {
      const left = from.left.slice();
      take(left, prefix.site, 1);
      return { prefix, left, frontier: [...from.frontier, prefix.site].filter((site) => left[site] > DONE) };
    });
  }
  const order: number[] = [];
  for (let at: Prefix['before'] = beam[0].prefix; at?.before; at = at.before) order.push(at.site);
  return order.reverse();
}
