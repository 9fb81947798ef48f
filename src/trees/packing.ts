import type { Outage } from '../analysis/outage.js';
import type { Graph } from '../base/graph.js';
import { Random } from '../base/random.js';
import type { Run } from '../base/run.js';
import { UnionFind } from '../base/union-find.js';
import { endsAtFailedRouter, protects, type Tree } from './outages.js';

/** Outages that share a tree. */
interface Group {
  tree: Tree;
  outages: Outage[];
  /** For each link: 0 if it is up in all of them, 1 if it is down only with its own router, and else 2. */
  exposure: Uint8Array;
}

const MOST_ROUNDS = 200;
/** Links examined, over all rounds. */
const EFFORT = 60_000_000;

/** The spanning tree that uses the least exposed links (Kruskal). */
function safestTree(logical: Graph, exposure: Uint8Array): Tree {
  const parts = new UnionFind(logical.nodes);
  const tree = new Uint8Array(exposure.length);
  for (let level = 0; level <= 2 && parts.sets > 1; level++) {
    for (let link = 0; link < tree.length; link++) {
      if (exposure[link] === level && parts.join(logical.from[link], logical.to[link])) tree[link] = 1;
    }
  }
  return tree;
}

function expose(logical: Graph, exposure: Uint8Array, outage: Outage): Uint8Array {
  for (const link of outage.links) {
    exposure[link] = Math.max(exposure[link], endsAtFailedRouter(logical, outage, link) ? 1 : 2);
  }
  return exposure;
}

/** Puts each outage, in order, in the first group that some one tree can still protect with it. */
function firstFit(logical: Graph, outages: readonly Outage[], effort: { spent: number }): Group[] {
  const groups: Group[] = [];
  const admits = (group: Group, outage: Outage): boolean => {
    if (!protects(group.tree, outage)) {
      effort.spent += group.exposure.length;
      const tree = safestTree(logical, expose(logical, group.exposure.slice(), outage));
      if (!protects(tree, outage) || !group.outages.every((member) => protects(tree, member))) return false;
      group.tree = tree;
    }
    expose(logical, group.exposure, outage);
    group.outages.push(outage);
    return true;
  };
  for (const outage of outages) {
    if (groups.some((group) => admits(group, outage))) continue;
    const exposure = expose(logical, new Uint8Array(logical.from.length), outage);
    groups.push({ tree: safestTree(logical, exposure), outages: [outage], exposure });
  }
  return groups;
}

/**
 * A small tree set for outages none of which is fatal. It packs them again and again, group by group in a new order,
 * as Culberson's iterated greedy colors a graph, until there are only `enough` trees or the effort is spent.
 */
export function packTrees(logical: Graph, outages: readonly Outage[], enough: number, run: Run): Tree[] {
  if (outages.length === 0) return [safestTree(logical, new Uint8Array(logical.from.length))];
  const random = new Random(run.seed);
  const effort = { spent: 0 };
  let groups = firstFit(logical, outages, effort);
  for (let round = 0; round < MOST_ROUNDS && effort.spent < EFFORT && groups.length > enough; round++) {
    if (run.shouldStop()) break;
    const order = round % 2 === 0 ? groups.toReversed() : random.shuffle([...groups]);
    const shuffled = order.flatMap((group) => random.shuffle(group.outages));
    const repacked = firstFit(logical, shuffled, effort);
    if (repacked.length <= groups.length) groups = repacked;
  }
  return groups.map(({ tree }) => tree);
}
