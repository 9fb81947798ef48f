import type { Problem } from '../../analysis/problem.js';
import { range } from '../../base/lists.js';
import { totalLength, withLinks, type RouterPair, type Routes } from '../../network/layers.js';
import type { Obstacle } from '../candidate.js';

/** Added links, with survivable routes for the given links and then for them. */
export interface Augmentation {
  readonly added: readonly RouterPair[];
  readonly routes: Routes;
}

export function withAdded(problem: Problem, added: readonly RouterPair[]): Problem {
  return { ...problem, layers: withLinks(problem.layers, added) };
}

/** Fewer links, or as many and shorter. */
export function betterAugmentation(
  { layers }: Problem,
  held: Augmentation | undefined,
  offered: Augmentation,
): Augmentation {
  if (!held) return offered;
  const more = offered.added.length - held.added.length;
  return (more || totalLength(layers, offered.routes) - totalLength(layers, held.routes)) < 0 ? offered : held;
}

export function copiesIn(links: readonly RouterPair[], [a, b]: RouterPair): number {
  return links.filter(([source, target]) => (source === a && target === b) || (source === b && target === a)).length;
}

/** Routers of a part that is cut off, from which to try links at a time. */
const MOST_ENDS = 12;

/** The links that may be added: those of a list, or any. */
export class Candidates {
  readonly list?: readonly RouterPair[];
  private readonly routers: number;
  private readonly listed = new Map<number, { pair: RouterPair; copies: number }>();

  constructor(routers: number, list?: readonly RouterPair[]) {
    this.routers = routers;
    this.list = list;
    for (const pair of list ?? []) this.listed.set(this.key(pair), { pair, copies: this.copies(pair) + 1 });
  }

  get pairCount(): number {
    return this.list ? this.listed.size : (this.routers * (this.routers - 1)) / 2;
  }

  /** How many links may be added between two routers. */
  copies(pair: RouterPair): number {
    return this.list ? (this.listed.get(this.key(pair))?.copies ?? 0) : Infinity;
  }

  /** Whether one more link may join the pair. */
  allows(added: readonly RouterPair[], pair: RouterPair): boolean {
    return !this.list || copiesIn(added, pair) < this.copies(pair);
  }

  /** Each pair once. With `routers`, only those that have an end among them. */
  pairs(routers: readonly number[] = range(this.routers)): RouterPair[] {
    const inside = new Set(routers);
    if (this.list) {
      return [...this.listed.values()].map(({ pair }) => pair).filter((pair) => pair.some((end) => inside.has(end)));
    }
    const others = range(this.routers);
    return routers.flatMap((a) => others.filter((b) => b > a || !inside.has(b)).map((b): RouterPair => [a, b]));
  }

  /** What `pick` keeps of the pairs at the first few of the `ends`, or if that is nothing, at the next few. */
  firstFound<Item>(ends: readonly number[], pick: (pairs: RouterPair[]) => Item[]): Item[] {
    const few = this.list ? ends.length : MOST_ENDS;
    for (let at = 0; at < ends.length; at += few) {
      const found = pick(this.pairs(ends.slice(at, at + few)));
      if (found.length > 0) return found;
    }
    return [];
  }

  private key([a, b]: RouterPair): number {
    return Math.min(a, b) * this.routers + Math.max(a, b);
  }
}

/** An obstacle that was found with added links, without them. */
export function amongGiven({ layers }: Problem, obstacle: Obstacle): Obstacle {
  return { ...obstacle, links: obstacle.links.filter((link) => link < layers.routes.length) };
}
