import type { Outage } from '../analysis/outage.js';
import type { Graph } from '../base/graph.js';
import type { Run } from '../base/run.js';
import { withSolver } from '../milp/solver.js';
import { TreeSetModel } from '../milp/tree-set.js';
import { endsAtFailedRouter, protects, type Tree } from './outages.js';

const OUTAGES_A_ROUND = 20;

/** Takes away one tree at a time until that is proven impossible. `rivals` each need a tree of their own. */
export function smallestTreeSet(
  logical: Graph,
  outages: readonly Outage[],
  rivals: readonly Outage[],
  start: readonly Tree[],
  run: Run,
): { trees: readonly Tree[]; proven: boolean } {
  let trees = start;
  while (trees.length > Math.max(1, rivals.length)) {
    run.report({ phase: 'trees', best: trees.length, bound: rivals.length });
    const fewer = treeSetOf(trees.length - 1, logical, outages, rivals, run);
    if (typeof fewer === 'string') return { trees, proven: fewer === 'infeasible' };
    trees = fewer;
  }
  return { trees, proven: true };
}

/** Most outages are protected by chance, so each enters the model only when a solution misses it. */
function treeSetOf(
  count: number,
  logical: Graph,
  outages: readonly Outage[],
  rivals: readonly Outage[],
  run: Run,
): Tree[] | 'infeasible' | 'unfinished' {
  const formulation = new TreeSetModel(logical, count);
  const protect = (outage: Outage, only?: number): void => {
    const tolerated = outage.links.filter((link) => endsAtFailedRouter(logical, outage, link));
    const lost = outage.links.filter((link) => !tolerated.includes(link));
    formulation.protect(lost, outage.routers.length > 0 ? outage.links : [], outage.routers.length, only);
  };
  rivals.forEach(protect);
  return withSolver(formulation.model, run, (solver) => {
    for (;;) {
      const { status, values } = solver.solve();
      if (!values) return status === 'infeasible' ? status : 'unfinished';
      const trees = formulation.trees(values);
      const missed = outages.filter((outage) => !trees.some((tree) => protects(tree, outage)));
      if (missed.length === 0) return trees;
      for (const outage of missed.slice(0, OUTAGES_A_ROUND)) protect(outage);
    }
  });
}
