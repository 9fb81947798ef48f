import { combinations } from '../base/combinations.js';
import { pack, range, singletons, union, unpack } from '../base/lists.js';
import type { Run } from '../base/run.js';
import type { FailureModel } from '../kernel/failures.js';
import type { Kernel } from '../kernel/kernel.js';
import type { FailureClasses } from './failure-classes.js';
import { UndoableParts, visitParts } from './loss/parts.js';
import { visitSeparators } from './separators.js';

export interface MinimalSetJob {
  /** The most classes in a set. */
  readonly size: number;
  readonly visit: (set: readonly number[]) => void;
}

interface Candidate {
  readonly set: number[];
  readonly router: number;
}

const SUBSETS_IN_BATCH = 4096;

/**
 * Visits, once each, the fatal sets of up to `size` classes that have no fatal proper subset. The minimal fatal
 * scenarios are those with one risk of each class of such a set. Returns false if the run was stopped.
 */
export function visitMinimalSets(kernel: Kernel, classes: FailureClasses, job: MinimalSetJob, run: Run): boolean {
  const { model } = classes;
  if (!classes.connected) {
    job.visit([]);
    return true;
  }
  const fatalAlone = kernel.fatalAmong(model, singletons(model.router.length));
  const without = range(fatalAlone.length).filter((at) => fatalAlone[at]);
  for (const at of without) job.visit([at]);
  if (job.size < 2) return true;

  const classLinks = unpack(model.links);
  const parts = new UndoableParts(model.logical.nodes);
  let waiting: (Candidate & { end: number })[] = [];
  let subsets: number[][] = [];
  const flush = (): void => {
    const fatal = kernel.fatalAmong(model, pack(subsets));
    const minimal = waiting.filter(
      ({ end }, at) => !fatal.subarray(at === 0 ? 0 : waiting[at - 1].end, end).includes(1),
    );
    const lists = minimal.map(({ set }) => union(set.map((at) => classLinks[at])));
    visitParts(model.logical, parts, { lists }, (at) => {
      if (isFirstParted(model, parts, minimal[at])) job.visit(minimal[at].set);
    });
    [waiting, subsets] = [[], []];
  };
  const visit = (set: readonly number[], router: number): boolean => {
    for (const subset of tellingSubsets(model, set)) subsets.push(subset);
    waiting.push({ set: [...set], router, end: subsets.length });
    if (subsets.length >= SUBSETS_IN_BATCH) flush();
    return false;
  };
  const finished = visitSeparators(kernel, model, { size: job.size, without, visit }, run);
  flush();
  return finished;
}

/**
 * Proper subsets of which one is fatal if any is. A class that removes no router never mends a split, so those are
 * left out one at a time. One that removes a router may, so those are left out in every combination.
 */
function* tellingSubsets({ router }: FailureModel, set: readonly number[]): Generator<number[]> {
  for (const left of set) if (router[left] < 0) yield set.filter((at) => at !== left);
  const removing = set.filter((at) => router[at] >= 0);
  for (let count = 1; count <= removing.length; count++) {
    for (const left of combinations(removing, count)) yield set.filter((at) => !left.includes(at));
  }
}

/** A set that leaves three parts or more is found from several routers. It counts at the first. */
function isFirstParted(model: FailureModel, parts: UndoableParts, { set, router }: Candidate): boolean {
  const removed = set.map((at) => model.router[at]).filter((at) => at >= 0);
  if (model.logical.nodes - parts.joins - removed.length === 2) return true;
  const earlier = range(router).filter((at) => !removed.includes(at));
  return earlier.every((at) => parts.find(at) === parts.find(earlier[0]));
}
