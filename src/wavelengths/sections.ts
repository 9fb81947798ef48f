import { range, sum } from '../base/lists.js';
import type { Route } from '../network/layers.js';
import { exceeds } from '../network/limits/stated.js';

/** The fibers `from .. to - 1` of a route, between two regenerators or ends. It keeps one channel. */
export interface Section {
  readonly from: number;
  readonly to: number;
}

/** A lightpath to color. */
export interface Path {
  readonly route: Route;
  /** Those that some placement of the fewest regenerators has, ordered by `from`. Any chain of them is such a placement. */
  readonly sections: readonly Section[];
  /** Channels that must stay. */
  readonly given?: readonly number[];
}

/** The sections of a route with regenerators before the `fixed` hops. None if a fiber is longer than the reach. */
export function sectionsOf(
  route: Route,
  length: Float64Array,
  reach: number,
  fixed: readonly number[] = [],
): Section[] {
  const hops = route.length;
  if (fixed.length === 0 && !exceeds(sum(route.map((fiber) => length[fiber])), reach)) return [{ from: 0, to: hops }];
  const all: Section[] = [];
  for (let from = 0; from < hops; from++) {
    for (let to = from + 1, travelled = 0; to <= hops; to++) {
      if (exceeds((travelled += length[route[to - 1]]), reach)) break;
      all.push({ from, to });
      if (fixed.includes(to)) break;
    }
  }
  const [before, after] = [0, hops].map((end) => range(hops + 1).map((at): number => (at === end ? 0 : Infinity)));
  for (const { from, to } of all) before[to] = Math.min(before[to], before[from] + 1);
  for (const { from, to } of all.toReversed()) after[from] = Math.min(after[from], after[to] + 1);
  return after[0] === Infinity ? [] : all.filter(({ from, to }) => before[from] + 1 + after[to] === after[0]);
}

/** The chain of sections that puts each regenerator as late as it can be. */
export function latestChain(sections: readonly Section[]): Section[] {
  const longest = new Map(sections.map((section) => [section.from, section]));
  const chain: Section[] = [];
  for (let next = longest.get(0); next; next = longest.get(next.to)) chain.push(next);
  return chain;
}

/** The stretches in which no placement has a regenerator, so that each has one channel. */
export function rigidStretches({ sections }: Path): Section[] {
  const ends = [...new Set(sections.map(({ to }) => to))].sort((a, b) => a - b);
  return ends.map((to, at) => ({ from: at === 0 ? 0 : ends[at - 1], to }));
}
