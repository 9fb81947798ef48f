import type { Outage } from '../analysis/outage.js';
import { CrosslayerError } from '../base/errors.js';
import type { Graph } from '../base/graph.js';
import { Random } from '../base/random.js';
import type { Run } from '../base/run.js';
import { formatNumber } from '../base/text.js';
import { UnionFind } from '../base/union-find.js';
import { endsAtFailedRouter, protects, type Tree } from './outages.js';

/** Outages that share a tree. */
interface Group {
  tree: Tree;
  outages: Outage[];
  /** For each link: 0 if it is up in all of them, 1 if it is down only with its own router, and else 2. */
  exposure: Uint8Array;
  /** How many links are exposed less than 2, and so can be in the tree. */
  usable: number;
}

const MOST_ROUNDS = 200;
/** Links examined, over all rounds. */
const EFFORT = 60_000_000;
/** The first packing is worth more, as what it does not reach is covered with less care. */
const FIRST_EFFORT = 4 * EFFORT;
/** With fewer links, the first packing ends only at a stop. */
const MANY_LINKS = 2000;
/** About what it takes to name and write a link of a tree. */
const SECONDS_A_LINK = 3e-7;
/** Trees times routers. A ring needs a tree for each link, and its result would be too long to write as JSON. */
const MOST_LISTED = 20_000_000;

/** The spanning tree that uses the least exposed links (Kruskal). */
function safestTree(logical: Graph, exposure: Uint8Array): Tree {
  const parts = new UnionFind(logical.nodes);
  const tree = new Uint8Array(exposure.length);
  for (let level = 0; level <= 3 && parts.sets > 1; level++) {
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

/** How many links the outage would newly rule out of the group's tree. */
function ruledOut(logical: Graph, { exposure }: Group, outage: Outage): number {
  let count = 0;
  for (const link of outage.links) if (exposure[link] < 2 && !endsAtFailedRouter(logical, outage, link)) count++;
  return count;
}

/**
 * Puts each outage, in order, in the first group that some one tree can still protect with it. It leaves off once
 * `isOver` says so, and returns the outages that are `left`.
 */
function firstFit(
  logical: Graph,
  outages: readonly Outage[],
  effort: { spent: number },
  isOver: () => boolean,
): { groups: Group[]; left: Outage[] } {
  const groups: Group[] = [];
  const links = logical.from.length;
  const enter = (group: Group, outage: Outage): Group => {
    group.usable -= ruledOut(logical, group, outage);
    expose(logical, group.exposure, outage);
    group.outages.push(outage);
    return group;
  };
  const admits = (group: Group, outage: Outage): boolean => {
    if (protects(group.tree, outage)) return true;
    effort.spent += links;
    if (group.usable - ruledOut(logical, group, outage) < logical.nodes - 1) return false;
    const tree = safestTree(logical, expose(logical, group.exposure.slice(), outage));
    if (!protects(tree, outage) || !group.outages.every((member) => protects(tree, member))) return false;
    group.tree = tree;
    return true;
  };
  let polledAt = effort.spent;
  for (const [at, outage] of outages.entries()) {
    if (effort.spent - polledAt > EFFORT / 1000) {
      if (isOver()) return { groups, left: outages.slice(at) };
      polledAt = effort.spent;
    }
    const host = groups.find((group) => admits(group, outage));
    const group = enter(
      host ?? { tree: new Uint8Array(0), outages: [], exposure: new Uint8Array(links), usable: links },
      outage,
    );
    if (host) continue;
    group.tree = safestTree(logical, group.exposure);
    groups.push(group);
  }
  return { groups, left: [] };
}

/**
 * Adds trees until they protect these outages too. Each is made for one outage, and keeps off the links of the others
 * where it can, so it costs one pass and not one for each outage. Undefined if time ran out.
 */
function cover(logical: Graph, start: readonly Tree[], outages: readonly Outage[], run: Run): Tree[] | undefined {
  const trees: Tree[] = [];
  const links = logical.from.length;
  let open = outages;
  const add = (tree: Tree): void => {
    open = open.filter((outage) => !protects(tree, outage));
    run.reserve(SECONDS_A_LINK * logical.nodes);
    if (trees.push(tree) * logical.nodes <= MOST_LISTED) return;
    const size = `The trees would list more than ${formatNumber(MOST_LISTED)} links in all.`;
    throw new CrosslayerError('LIMIT', `${size} Use verify instead.`);
  };
  start.forEach(add);
  while (open.length > 0 && !run.isOverdue(links + open.length)) {
    const exposure = new Uint8Array(links);
    for (const outage of open) for (const link of outage.links) exposure[link] = 1;
    const [first] = open;
    for (const link of first.links) exposure[link] = endsAtFailedRouter(logical, first, link) ? 2 : 3;
    open = open.slice(1);
    add(safestTree(logical, exposure));
  }
  return open.length > 0 ? undefined : trees;
}

/**
 * A small tree set for outages none of which is fatal. It packs them again and again, group by group in a new order,
 * as Culberson's iterated greedy colors a graph, until there are only `enough` trees or the effort is spent.
 * Undefined if the run was stopped well before there was any.
 */
export function packTrees(logical: Graph, outages: readonly Outage[], enough: number, run: Run): Tree[] | undefined {
  if (outages.length === 0) return [safestTree(logical, new Uint8Array(logical.from.length))];
  const random = new Random(run.seed);
  const effort = { spent: 0 };
  const mostEffort = logical.from.length < MANY_LINKS ? Infinity : FIRST_EFFORT;
  const first = firstFit(logical, outages, effort, () => {
    return effort.spent > mostEffort || (effort.spent > EFFORT / 4 && run.shouldStop());
  });
  let { groups } = first;
  const covering = cover(
    logical,
    groups.map(({ tree }) => tree),
    first.left,
    run,
  );
  if (!covering || first.left.length > 0) return covering;
  for (let round = 0; round < MOST_ROUNDS && effort.spent < EFFORT && groups.length > enough; round++) {
    if (run.shouldStop()) break;
    const order: Group[] = round % 2 === 0 ? groups.toReversed() : random.shuffle([...groups]);
    const shuffled = order.flatMap((group) => random.shuffle(group.outages));
    const repacked = firstFit(logical, shuffled, effort, () => run.shouldStop());
    if (repacked.left.length === 0 && repacked.groups.length <= groups.length) groups = repacked.groups;
  }
  return groups.map(({ tree }) => tree);
}
