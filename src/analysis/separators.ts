import { graphOf } from '../base/graph.js';
import { invert, range, unpack } from '../base/lists.js';
import type { Run } from '../base/run.js';
import type { FailureModel } from '../kernel/failures.js';
import type { KernelGraph } from '../kernel/graph.js';
import type { Kernel } from '../kernel/kernel.js';

/** Sees a set of classes that parts `router` from those before it. Returns true to end the search. */
export type SeparatorVisitor = (set: readonly number[], router: number) => boolean;

export interface SeparatorJob {
  /** The most classes in a set. */
  readonly size: number;
  /** Classes that no set may hold. */
  readonly without: readonly number[];
  readonly visit: SeparatorVisitor;
}

/** In links that the searches for paths may have passed over. */
const WORK_BETWEEN_POLLS = 100_000;

/**
 * Visits fatal sets of up to `size` classes, among them every minimal one, each at most once for a router.
 * Returns false if the run was stopped.
 *
 * A fatal set has a first surviving router that it parts from all the routers before it, of which one survives too.
 * So it holds a class of every path from that router to the earlier ones. The search branches on such a path, and gives
 * up where more paths with no class in common remain than classes may still fail.
 */
export function visitSeparators(kernel: Kernel, model: FailureModel, job: SeparatorJob, run: Run): boolean {
  const search = new SeparatorSearch(kernel, model, job, run);
  try {
    search.sweep();
    return !search.stopped;
  } finally {
    search.graph.dispose();
  }
}

class SeparatorSearch {
  /** The IP layer, and a hub with a spoke to each router. Only the spokes of the earlier routers are open. */
  readonly graph: KernelGraph;
  stopped = false;
  /** A link that is up costs as much as it has classes that may fail, so a shortest path has few branches. */
  private readonly costs: Float64Array;
  private readonly classLinks: number[][];
  private readonly linkClasses: number[][];
  /** For each link, how many of its classes have failed, and how many are not barred. */
  private readonly failed: Int32Array;
  private readonly open: Int32Array;
  private readonly barred: Uint8Array;
  /** The class that removes each router, or -1. Empty if there is none at all. */
  private readonly routerClass: number[];
  private readonly chosen: number[] = [];
  private router = 0;
  private workSincePoll = Infinity;

  constructor(
    kernel: Kernel,
    private readonly model: FailureModel,
    private readonly job: SeparatorJob,
    private readonly run: Run,
  ) {
    const { nodes, from, to } = model.logical;
    this.classLinks = unpack(model.links);
    this.linkClasses = invert(this.classLinks, from.length);
    this.failed = new Int32Array(from.length);
    this.open = Int32Array.from(this.linkClasses, (classes) => classes.length);
    this.barred = new Uint8Array(model.router.length);
    this.routerClass = model.router.some((router) => router >= 0) ? range(nodes).map(() => -1) : [];
    model.router.forEach((router, at) => router >= 0 && (this.routerClass[router] = at));
    this.costs = new Float64Array(from.length + nodes).fill(Infinity);
    this.costs.set(this.open);
    for (const failedClass of job.without) this.bar(failedClass, 1);
    const links = range(from.length).map((link) => [from[link], to[link]] as const);
    const spokes = range(nodes).map((router) => [router, nodes] as const);
    this.graph = kernel.graph(graphOf(nodes + 1, [...links, ...spokes]), this.costs);
  }

  sweep(): void {
    const { nodes, from } = this.model.logical;
    for (this.router = 1; this.router < nodes; this.router++) {
      this.run.report({ phase: 'branch', done: this.router, total: nodes });
      this.costs[from.length + this.router - 1] = 0;
      if (this.branch()) return;
    }
  }

  /** Returns true to end the search. */
  private branch(): boolean {
    if (this.mustStop()) return true;
    const spared = this.sparedClasses();
    for (const failedClass of spared) this.bar(failedClass, 1);
    if (this.branchOnPath()) return true;
    for (const failedClass of spared) this.bar(failedClass, -1);
    return false;
  }

  /** The classes of routers that must survive: the router's own, and that of the last earlier one left. */
  private sparedClasses(): number[] {
    const { chosen, router, routerClass } = this;
    if (routerClass.length === 0) return [];
    const few = router <= chosen.length + 1 ? routerClass.slice(0, router) : [];
    const earlier = few.filter((at) => !chosen.includes(at));
    return [routerClass[router], ...(earlier.length === 1 ? earlier : [])].filter((at) => at >= 0 && !this.barred[at]);
  }

  private branchOnPath(): boolean {
    const { chosen } = this;
    const path = this.classesOfPath();
    if (!path) return this.job.visit(chosen, this.router);
    if (this.outlasts(path, this.job.size - chosen.length)) return this.stopped;
    // Each branch bars the classes of those before it, so that no set is met twice.
    for (const failedClass of path) {
      this.bar(failedClass, 1);
      chosen.push(failedClass);
      this.fail(failedClass, 1);
      if (this.branch()) return true;
      this.fail(failedClass, -1);
      chosen.pop();
    }
    for (const failedClass of path) this.bar(failedClass, -1);
    return false;
  }

  /** Whether this path and others, found greedily, are proof that `failures` more classes cannot part the router. */
  private outlasts(first: readonly number[], failures: number): boolean {
    const taken: (readonly number[])[] = [];
    let path: readonly number[] | undefined = first;
    while (path && path.length > 0 && taken.length < failures && !this.mustStop()) {
      for (const failedClass of path) this.fail(failedClass, 1);
      taken.push(path);
      path = this.classesOfPath();
    }
    for (const classes of taken) for (const failedClass of classes) this.fail(failedClass, -1);
    return path !== undefined;
  }

  private mustStop(): boolean {
    if ((this.workSincePoll += this.costs.length) < WORK_BETWEEN_POLLS) return this.stopped;
    this.workSincePoll = 0;
    return (this.stopped ||= this.run.shouldStop());
  }

  /** The classes that may still break some path from the router to the earlier ones, if there is a path. */
  private classesOfPath(): number[] | undefined {
    const path = this.graph.shortestPath(this.router, this.model.logical.nodes, this.costs);
    if (!path) return undefined;
    const classes = new Set<number>();
    for (const link of path.slice(0, -1)) {
      for (const at of this.linkClasses[link]) {
        if (!this.barred[at]) classes.add(at);
      }
    }
    return [...classes];
  }

  private fail(failedClass: number, change: 1 | -1): void {
    const { failed, open, costs } = this;
    for (const link of this.classLinks[failedClass]) costs[link] = (failed[link] += change) > 0 ? Infinity : open[link];
  }

  private bar(failedClass: number, change: 1 | -1): void {
    const { failed, open, costs } = this;
    this.barred[failedClass] += change;
    for (const link of this.classLinks[failedClass]) {
      open[link] -= change;
      if (failed[link] === 0) costs[link] = open[link];
    }
  }
}
