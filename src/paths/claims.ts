import type { Graph } from '../base/graph.js';
import { invert } from '../base/lists.js';
import type { KernelGraph } from '../kernel/graph.js';
import type { Risk } from '../network/risks.js';

/** The sites at a path's source and target. */
export type SitePair = readonly [number, number];

/** A pair that wants a path, with its position in the caller's list. */
export interface Request {
  readonly at: number;
  readonly source: number;
  readonly target: number;
}

/** A request's path, and the resources that it takes: its fibers, then the groups and sites that it touches. */
export interface Claim {
  readonly request: Request;
  readonly path: number[];
  readonly resources: readonly number[];
}

/** Another claim on a resource that only one may have. */
export interface Clash {
  readonly rival: Claim;
  readonly resource: number;
}

/**
 * The plant as resources that paths compete for. Resource `f` is fiber `f`, and the wider risks follow. Two paths may
 * share nothing but a site at which both end.
 */
export class Resources {
  private readonly fibers: number;
  private readonly wide: readonly Risk[];
  private readonly wideOn: readonly (readonly number[])[];
  private readonly taken: Uint8Array;

  constructor(
    readonly plant: Graph,
    readonly graph: KernelGraph,
    readonly costs: Float64Array,
    risks: readonly Risk[],
  ) {
    this.fibers = costs.length;
    this.wide = risks.filter(({ kind }) => kind !== 'fiber');
    const members = this.wide.map(({ fibers }) => fibers);
    this.wideOn = members.length > 0 ? invert(members, this.fibers) : [];
    this.taken = new Uint8Array(this.fibers + this.wide.length);
  }

  claim(request: Request, path: number[]): Claim {
    if (this.wide.length === 0) return { request, path, resources: path };
    const wide = new Set(path.flatMap((fiber) => this.wideOn[fiber]));
    return { request, path, resources: [...path, ...[...wide].map((risk) => this.fibers + risk)] };
  }

  fibersOf(resource: number): readonly number[] {
    return resource < this.fibers ? [resource] : this.wide[resource - this.fibers].fibers;
  }

  mayShare(resource: number, a: Request, b: Request): boolean {
    if (resource < this.fibers) return false;
    const { kind, index } = this.wide[resource - this.fibers];
    return kind === 'site' && (a.source === index || a.target === index) && (b.source === index || b.target === index);
  }

  clashes(claim: Claim, others: readonly Claim[]): Clash[] {
    const { taken } = this;
    const found: Clash[] = [];
    for (const resource of claim.resources) taken[resource] = 1;
    for (const rival of others) {
      if (rival.request === claim.request) continue;
      for (const resource of rival.resources) {
        if (taken[resource] && !this.mayShare(resource, claim.request, rival.request)) found.push({ rival, resource });
      }
    }
    for (const resource of claim.resources) taken[resource] = 0;
    return found;
  }

  /** The cheapest path that clashes with none of the others. */
  around(request: Request, others: readonly Claim[], costs = this.costs): Claim | undefined {
    return this.cheapest(request, others, costs, Infinity);
  }

  /** The cheapest path when what the others hold costs `factor` times as much. `costs` is changed and restored. */
  cheapest(
    request: Request,
    others: readonly Claim[],
    costs: Float64Array,
    factor: number,
    banned: readonly number[] = [],
  ): Claim | undefined {
    const changed: number[] = [];
    const before: number[] = [];
    const raise = (fiber: number, by: number): void => {
      changed.push(fiber);
      before.push(costs[fiber]);
      costs[fiber] = by === Infinity ? by : costs[fiber] * by;
    };
    for (const other of others) {
      if (other.request === request) continue;
      for (const resource of other.resources) {
        if (resource < this.fibers) raise(resource, factor);
        else if (!this.mayShare(resource, request, other.request)) {
          for (const fiber of this.fibersOf(resource)) raise(fiber, factor);
        }
      }
    }
    for (const resource of banned) for (const fiber of this.fibersOf(resource)) raise(fiber, Infinity);
    const path = this.graph.shortestPath(request.source, request.target, costs);
    for (let at = changed.length - 1; at >= 0; at--) costs[changed[at]] = before[at];
    return path && this.claim(request, path);
  }

  /** The same cost on every fiber that is present. */
  flatCosts(cost: number): Float64Array {
    const flat = this.costs.slice();
    for (let fiber = 0; fiber < flat.length; fiber++) if (flat[fiber] < Infinity) flat[fiber] = cost;
    return flat;
  }
}
