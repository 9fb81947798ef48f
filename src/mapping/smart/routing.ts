import type { Problem } from '../../analysis/problem.js';
import { breadthFirst, graphOf, incidence, partsWithout, type Graph } from '../../base/graph.js';
import { range } from '../../base/lists.js';
import type { KernelGraph } from '../../kernel/graph.js';
import type { Route, RouterPair } from '../../network/layers.js';
import type { SitePair } from '../../paths/claims.js';
import { DisjointSearch, type Packing } from '../../paths/disjoint-search.js';
import { pathFinderFor } from '../hub-paths.js';

/** Shortest-path searches for one group. A framework routes many groups, and can protect what does not fit. */
const GROUP_EFFORT = 300;

/** The routes that a framework has fixed so far, and the steps that the frameworks are written in. */
export class Routing {
  /** The routers at the ends of each link: the given links, then the added ones. */
  readonly ends: RouterPair[];
  readonly routes: (Route | undefined)[];
  /** Whether every group so far was routed disjointly as it stood, with no protection link. */
  disjoint = true;
  private readonly search: DisjointSearch;
  private readonly plant: KernelGraph;
  private fibersAt?: number[][];

  constructor(
    readonly problem: Problem,
    readonly augment: boolean,
  ) {
    const { kernel, layers, threat } = problem;
    this.ends = Array.from(layers.logical.from, (source, link) => [source, layers.logical.to[link]]);
    this.routes = this.ends.map(() => undefined);
    this.search = new DisjointSearch(kernel, layers.plant, layers.length, threat.risks);
    this.plant = kernel.graph(layers.plant, layers.length);
  }

  get added(): RouterPair[] {
    return this.ends.slice(this.problem.layers.routes.length);
  }

  /** The logical layer with the links added so far. */
  logical(): Graph {
    return graphOf(this.problem.layers.logical.nodes, this.ends);
  }

  addLink(ends: RouterPair): number {
    this.routes.push(undefined);
    return this.ends.push(ends) - 1;
  }

  /** Routes all of the links on mutually disjoint paths, or none of them. */
  routeDisjoint(links: readonly number[], effort = GROUP_EFFORT): boolean {
    const { paths, found } = this.pack('routeAll', this.endsOf(links), effort);
    if (found === links.length) this.fix(links, paths);
    return found === links.length;
  }

  /** Routes as many of the links as it can on mutually disjoint paths, and returns the others. */
  routeMost(links: readonly number[]): number[] {
    const { paths } = this.pack('routeMost', this.endsOf(links));
    this.fix(links, paths);
    return links.filter((_, at) => !paths[at]);
  }

  routeDisjointOrProtect(links: readonly number[]): void {
    for (const link of this.routeMost(links)) this.protect(link);
  }

  /** Adds parallel links, if that is allowed, so that `failures` risks cannot take down the link and all of them. */
  protect(link: number, failures = 1): boolean {
    this.disjoint = false;
    return this.augment && this.routeFan([link], failures + 1, this.ends[link]);
  }

  /** Routes links with a common router disjointly. Where fewer than `needed` fit, it adds links between `spare`. */
  routeFan(links: readonly number[], needed: number, spare: RouterPair): boolean {
    const left = this.routeMost(links);
    const routed = links.filter((link) => !left.includes(link));
    if (routed.length >= needed) return true;
    this.disjoint = false;
    if (!this.augment) return false;
    // A risk group can make it impossible to keep the links that were routed.
    for (const kept of [routed, []]) {
      const extra = range(needed - kept.length).map(() => spare);
      const { paths, found } = this.pack('routeAll', [...this.endsOf(kept), ...extra]);
      if (found < needed) continue;
      this.fix([...kept, ...extra.map((ends) => this.addLink(ends))], paths);
      return true;
    }
    return false;
  }

  /** Gives each link that has no route yet its shortest. */
  routeRemaining(): void {
    const paths = pathFinderFor(this.problem.layers, this.plant);
    this.ends.forEach((ends, link) => (this.routes[link] ??= paths.shortestPath(...this.sitesOf(ends))));
  }

  shortestPath(link: number, costs?: Float64Array): Route | undefined {
    return this.plant.shortestPath(...this.sitesOf(this.ends[link]), costs);
  }

  /** All routers, by rising number of fibers from this one. */
  routersNear(router: number): number[] {
    const { plant, routerSite, siteRouter } = this.problem.layers;
    const { order } = breadthFirst(plant, routerSite[router], (this.fibersAt ??= incidence(plant)));
    return order.map((site) => siteRouter[site]).filter((near) => near >= 0);
  }

  /** Adds links between near routers until the logical layer is connected. */
  joinParts(): void {
    const parts = partsWithout(this.logical());
    while (parts.sets > 1) {
      const router = range(this.problem.layers.logical.nodes).find((other) => !parts.together(0, other)) ?? 0;
      const near = this.routersNear(router).find((other) => !parts.together(router, other)) ?? 0;
      parts.join(router, near);
      this.addLink([router, near]);
    }
  }

  /** Once the run has stopped nothing more fits, so the framework ends soon and the rest get shortest paths. */
  private pack(method: 'routeAll' | 'routeMost', ends: readonly RouterPair[], effort = GROUP_EFFORT): Packing {
    const { run } = this.problem;
    if (run.shouldStop()) return { paths: [], found: 0, atMost: ends.length };
    const pairs = ends.map((pair) => this.sitesOf(pair));
    return this.search[method](pairs, { effort, run });
  }

  dispose(): void {
    this.search.dispose();
    this.plant.dispose();
  }

  private fix(links: readonly number[], paths: Packing['paths']): void {
    links.forEach((link, at) => (this.routes[link] = paths[at]));
  }

  private endsOf(links: readonly number[]): RouterPair[] {
    return links.map((link) => this.ends[link]);
  }

  private sitesOf([source, target]: RouterPair): SitePair {
    const { routerSite } = this.problem.layers;
    return [routerSite[source], routerSite[target]];
  }
}
