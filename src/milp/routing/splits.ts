import { breadthFirst, partsWithout, type Graph } from '../../base/graph.js';
import { emptyLists, invert, range, union } from '../../base/lists.js';
import { UnionFind } from '../../base/union-find.js';
import type { Kernel } from '../../kernel/kernel.js';
import { NOISE } from './usage.js';

/**
 * The links between the parts of a partition of the remaining routers. To join p parts, p - 1 of them must stay up.
 * With two parts that is Modiano's cutset condition; with more it is stronger than the cutsets together.
 */
export interface Split {
  readonly links: readonly number[];
  readonly needed: number;
}

/** A row must be broken by this much to be worth adding. */
const LEAST_VIOLATION = 1e-4;

export function linksBetweenSurvivors({ from, to }: Graph, failed: readonly number[]): number[] {
  return range(from.length).filter((link) => !failed.includes(from[link]) && !failed.includes(to[link]));
}

/** The split into the parts that are left without some links and routers. */
export function splitBy(logical: Graph, links: readonly number[], failed: readonly number[]): Split {
  const { from, to } = logical;
  const lost = (link: number): boolean => failed.includes(from[link]) || failed.includes(to[link]);
  const parts = partsWithout(logical, failed.length > 0 ? [...links, ...range(from.length).filter(lost)] : links);
  return {
    links: links.filter((link) => !lost(link) && !parts.together(from[link], to[link])),
    needed: parts.sets - failed.length - 1,
  };
}

/** For each link, those in series with it, itself included: any two of them are a cut, so only one may go down. */
export function seriesClasses(kernel: Kernel, logical: Graph): number[][] {
  const held = kernel.graph(logical, new Float64Array(logical.from.length));
  const circuits = held.fundamentalCircuits(Array.from(breadthFirst(logical).reachedBy).filter((link) => link >= 0));
  held.dispose();
  const classes = new Map<string, number[]>();
  return invert(circuits, logical.from.length).map((holders, link) => {
    const members = (holders.length > 0 && classes.get(holders.join())) || [];
    members.push(link);
    classes.set(holders.join(), members);
    return members;
  });
}

/**
 * Sets of links whose splits have too little left up, given how much of each link is `up`. It merges the two parts
 * that are best joined until one is left. That finds a set whenever whole links leave the routers apart, and most
 * sets when the shares are fractions.
 */
export function weakLinkSets(logical: Graph, failed: readonly number[], up: ArrayLike<number>): number[][] {
  const { nodes, from, to } = logical;
  const parts = new UnionFind(nodes);
  let crossing: number[] = [];
  for (let link = 0; link < from.length; link++) {
    if (failed.length > 0 && (failed.includes(from[link]) || failed.includes(to[link]))) continue;
    if (up[link] >= 1 - NOISE) parts.join(from[link], to[link]);
    else crossing.push(link);
  }
  const found = new Map<string, number[]>();
  const test = (links: number[], needed: number): boolean => {
    const weak = links.reduce((total, link) => total + up[link], 0) < needed - LEAST_VIOLATION;
    if (weak) found.set(links.join(), links);
    return weak;
  };
  for (let wholeFound = false; parts.sets - failed.length > 1;) {
    crossing = crossing.filter((link) => !parts.together(from[link], to[link]));
    const strength = new Map<number, number>();
    for (const link of crossing) {
      const [a, b] = [parts.find(from[link]), parts.find(to[link])];
      const pair = Math.min(a, b) * nodes + Math.max(a, b);
      strength.set(pair, (strength.get(pair) ?? 0) + up[link]);
    }
    let [best, most] = [-1, -Infinity];
    for (const [pair, total] of strength) if (total > most) [best, most] = [pair, total];
    if (most < 1 - NOISE && !wholeFound) {
      wholeFound = test(crossing, parts.sets - failed.length - 1);
      for (const links of linksOfParts(logical, parts, crossing)) test(links, 1);
    }
    if (best < 0 || wholeFound) break;
    parts.join(Math.floor(best / nodes), best % nodes);
  }
  return [...found.values()];
}

function linksOfParts({ nodes, from, to }: Graph, parts: UnionFind, crossing: readonly number[]): number[][] {
  const leaving = emptyLists(nodes);
  for (const link of crossing) for (const end of [from[link], to[link]]) leaving[parts.find(end)].push(link);
  return leaving.filter((links) => links.length > 0);
}

/** The set with every link that is in series with one of its own. Each adds a part, so the row only gets stronger. */
export function withSeries(series: readonly number[][], links: readonly number[]): number[] {
  return union([...new Set(links.map((link) => series[link]))]);
}
