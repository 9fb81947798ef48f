import { adjacencyOf, type Adjacency } from '../../base/adjacency.js';
import { otherEnd } from '../../base/graph.js';
import { Heap } from '../../base/heap.js';
import type { RoutingProblem } from '../routing.js';
import type { Rule, Constraints } from './constraints.js';

/** How many distances may be kept to guide searches. */
const MOST_GUIDE_ENTRIES = 2 ** 24;

/** A search under a length limit gives up after this many partial routes for each fiber. */
const MOST_STEPS_A_FIBER = 64;

/** The last fiber of a partial route. */
interface Step {
  readonly site: number;
  readonly fiber: number;
  readonly before: number;
  readonly cost: number;
  readonly length: number;
}

/** What a search pays for offending against a rule. */
export interface Tariff {
  /** A rule whose fibers are closed altogether. */
  readonly closed?: Rule;
  /** Paid in place of each rule's price. Infinity forbids offending. */
  readonly flat?: number;
}

/** Mirrors native/core/route_finder.hpp: A* for one link's cheapest route. */
export class RouteFinder {
  effort = 0;
  /** The rules that the last search was forbidden to offend against. */
  readonly obstacles: Rule[] = [];
  private readonly plant: Adjacency;
  private readonly heap = new Heap();
  private readonly cost: Float64Array;
  private readonly reachedBy: Int32Array;
  private readonly reached: number[] = [];
  private readonly guides: (Float64Array | undefined)[];
  private readonly noGuide: Float64Array;
  private readonly unguidedEffort: Float64Array;
  private readonly avoided: Uint8Array;
  private guideEntries = 0;

  constructor(
    private readonly problem: RoutingProblem,
    private readonly constraints: Constraints,
  ) {
    const { nodes } = problem.plant;
    this.plant = adjacencyOf(problem.plant);
    this.cost = new Float64Array(nodes).fill(Infinity);
    this.reachedBy = new Int32Array(nodes);
    this.guides = Array.from({ length: nodes }, () => undefined);
    this.avoided = new Uint8Array(problem.length.length);
    this.noGuide = new Float64Array(nodes);
    this.unguidedEffort = new Float64Array(nodes);
  }

  /** The cheapest route that costs less than `bound`. */
  find(link: number, tariff: Tariff, bound: number): number[] | undefined {
    const { targets, limits } = this.problem;
    const guide = this.guideTo(targets[link]);
    const effortBefore = this.effort;
    this.constraints.startVisit();
    this.obstacles.length = 0;
    this.heap.clear();
    const avoided = limits?.avoid.items.subarray(limits.avoid.starts[link], limits.avoid.starts[link + 1]) ?? [];
    const longest = limits?.longest[link] ?? Infinity;
    for (const fiber of avoided) this.avoided[fiber] = 1;
    const route =
      longest < Infinity
        ? this.cheapestWithin(longest, link, tariff, bound, guide)
        : this.cheapest(link, tariff, bound, guide);
    for (const fiber of avoided) this.avoided[fiber] = 0;
    this.unguidedEffort[targets[link]] += this.effort - effortBefore;
    for (const site of this.reached) this.cost[site] = Infinity;
    this.reached.length = 0;
    return route;
  }

  private cheapest(link: number, tariff: Tariff, bound: number, guide: Float64Array): number[] | undefined {
    const { heap, cost, reachedBy, reached } = this;
    const { firstArc, arcHead, arcEdge } = this.plant;
    const { length, sources, targets } = this.problem;
    const source = sources[link];
    const target = targets[link];
    heap.push(guide[source], source);
    cost[source] = 0;
    reached.push(source);

    while (heap.size > 0 && heap.leastKey() < bound) {
      const key = heap.leastKey();
      const site = heap.pop();
      if (key > cost[site] + guide[site]) continue;
      this.effort++;
      for (let arc = firstArc[site]; arc < firstArc[site + 1]; arc++) {
        const head = arcHead[arc];
        let next = cost[site] + length[arcEdge[arc]];
        if (next >= cost[head] || next + guide[head] >= bound) continue;
        next += this.toll(link, arcEdge[arc], tariff);
        if (next >= cost[head] || next + guide[head] >= bound) continue;
        if (cost[head] === Infinity) reached.push(head);
        cost[head] = next;
        reachedBy[head] = arcEdge[arc];
        if (head === target) bound = next;
        else heap.push(next + guide[head], head);
      }
    }
    return cost[target] < Infinity ? this.trace(source, target) : undefined;
  }

  private cheapestWithin(
    longest: number,
    link: number,
    tariff: Tariff,
    bound: number,
    guide: Float64Array,
  ): number[] | undefined {
    const { heap, cost: shortest, reached } = this;
    const { firstArc, arcHead, arcEdge } = this.plant;
    const { length, sources, targets } = this.problem;
    const steps: Step[] = [{ site: sources[link], fiber: -1, before: -1, cost: 0, length: 0 }];
    heap.push(guide[sources[link]], 0);
    while (heap.size > 0 && steps.length < MOST_STEPS_A_FIBER * length.length) {
      const at = heap.pop();
      const step = steps[at];
      if (step.length >= shortest[step.site]) continue;
      if (step.site === targets[link]) {
        const route: number[] = [];
        for (let last = step; last.before >= 0; last = steps[last.before]) route.push(last.fiber);
        return route.reverse();
      }
      if (shortest[step.site] === Infinity) reached.push(step.site);
      shortest[step.site] = step.length;
      this.effort++;
      for (let arc = firstArc[step.site]; arc < firstArc[step.site + 1]; arc++) {
        const [site, fiber] = [arcHead[arc], arcEdge[arc]];
        const further = step.length + length[fiber];
        let cost = step.cost + length[fiber];
        if (further >= shortest[site] || further + guide[site] > longest || cost + guide[site] >= bound) continue;
        cost += this.toll(link, fiber, tariff);
        if (cost + guide[site] < bound)
          heap.push(cost + guide[site], steps.push({ site, fiber, before: at, cost, length: further }) - 1);
      }
    }
    return undefined;
  }

  private toll(link: number, fiber: number, { closed, flat }: Tariff): number {
    if (this.avoided[fiber]) return Infinity;
    let total = 0;
    for (const rule of this.constraints.rulesOf[fiber]) {
      if (rule === closed) return Infinity;
      if (!this.constraints.offends(link, rule)) continue;
      if (flat === Infinity) {
        this.obstacles.push(rule);
        return Infinity;
      }
      total += flat ?? this.constraints.price(rule);
    }
    return total;
  }

  private trace(source: number, target: number): number[] {
    const route: number[] = [];
    for (let site = target; site !== source; site = otherEnd(this.plant, this.reachedBy[site], site)) {
      route.push(this.reachedBy[site]);
    }
    return route.reverse();
  }

  /** Distances to the target, computed once searches without them have cost about as much as computing them. */
  private guideTo(target: number): Float64Array {
    const { nodes } = this.plant;
    const earned = 2 * this.unguidedEffort[target] >= nodes && this.guideEntries + nodes <= MOST_GUIDE_ENTRIES;
    if (earned) this.guides[target] ??= this.distancesTo(target);
    return this.guides[target] ?? this.noGuide;
  }

  private distancesTo(target: number): Float64Array {
    const { heap } = this;
    const { nodes, firstArc, arcHead, arcEdge } = this.plant;
    const distance = new Float64Array(nodes).fill(Infinity);
    this.guideEntries += nodes;
    heap.clear();
    heap.push((distance[target] = 0), target);
    while (heap.size > 0) {
      const key = heap.leastKey();
      const site = heap.pop();
      if (key > distance[site]) continue;
      for (let arc = firstArc[site]; arc < firstArc[site + 1]; arc++) {
        const next = key + this.problem.length[arcEdge[arc]];
        if (next < distance[arcHead[arc]]) heap.push((distance[arcHead[arc]] = next), arcHead[arc]);
      }
    }
    return distance;
  }
}
