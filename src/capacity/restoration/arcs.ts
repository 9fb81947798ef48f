import { otherEnd, type Graph } from '../../base/graph.js';
import { emptyLists } from '../../base/lists.js';
import type { Model, Term, Variable } from '../../milp/model.js';
import type { Layers, Route } from '../../network/layers.js';
import { limitsOf, longestAllowed } from '../../network/limits/stated.js';
import type { Request } from './task.js';

interface Arc {
  readonly fiber: number;
  readonly from: number;
  readonly to: number;
  readonly used: Variable;
}

/** A binary variable for each direction of each fiber that a request's path may use. */
export class Arcs {
  readonly all: Arc[] = [];
  private readonly plant: Graph;
  private readonly request: Request;
  private readonly leaving: Arc[][];

  constructor(model: Model, plant: Graph, request: Request, isOpen: (fiber: number) => boolean) {
    this.plant = plant;
    this.request = request;
    this.leaving = emptyLists(plant.nodes);
    for (let fiber = 0; fiber < plant.from.length; fiber++) {
      if (request.banned.includes(fiber) || !isOpen(fiber)) continue;
      for (const from of [plant.from[fiber], plant.to[fiber]]) {
        const to = otherEnd(plant, fiber, from);
        if (from === request.target || to === request.source) continue;
        const arc = { fiber, from, to, used: model.binary(`detour_link${request.link}_fiber${fiber}`) };
        this.all.push(arc);
        this.leaving[from].push(arc);
      }
    }
  }

  /** Rows that make `flows`, one for each arc, a flow of `amount` from source to target: (6.21) to (6.23). */
  conserve(model: Model, flows: readonly Variable[], amount: Variable): void {
    const balance = emptyLists<Term>(this.plant.nodes);
    this.all.forEach(({ from, to }, at) => {
      balance[from].push([flows[at], 1]);
      balance[to].push([flows[at], -1]);
    });
    balance[this.request.source].push([amount, -1]);
    balance[this.request.target].push([amount, 1]);
    balance.forEach((terms, site) => terms.length > 0 && model.equal(`balance_site${site}`, terms, 0));
  }

  /** Rows that let the path leave each site once, so that a flow on it cannot split. They replace (6.24). */
  forbidSplits(model: Model): void {
    for (const arcs of this.leaving) {
      if (arcs.length > 1)
        model.atMost(
          'leave_once',
          arcs.map(({ used }): Term => [used, 1]),
          1,
        );
    }
  }

  /** Keeps the path off the fibers that its link avoids, and within the link's greatest length. */
  keepLimits(model: Model, layers: Layers): void {
    const { link } = this.request;
    const limits = limitsOf(layers, link);
    const longest = longestAllowed(limits);
    const avoid = new Set(limits.avoid);
    const shares: Term[] = [];
    for (const { fiber, used } of this.all) {
      const length = layers.length[fiber];
      if (avoid.has(fiber) || length > longest) model.setBounds(used, 0, 0);
      else if (length > 0 && longest < Infinity) shares.push([used, length / longest]);
    }
    if (shares.length > 0) model.atMost(`length_link${link}`, shares, 1);
  }

  /** The values that stand for a path. */
  valuesOf(path: Route | undefined): Term[] {
    const tails = new Map<number, number>();
    let site = this.request.source;
    for (const fiber of path ?? []) {
      tails.set(fiber, site);
      site = otherEnd(this.plant, fiber, site);
    }
    return this.all.map(({ fiber, from, used }) => [used, Number(tails.get(fiber) === from)]);
  }

  /** A simple path over the arcs in use, which leaves out any cycles among them. */
  pathIn(values: Float64Array): Route | undefined {
    const reached = new Map<number, Route>([[this.request.source, []]]);
    for (const [site, path] of reached) {
      for (const { fiber, to, used } of this.leaving[site]) {
        if (values[used] > 0.5 && !reached.has(to)) reached.set(to, [...path, fiber]);
      }
    }
    return reached.get(this.request.target);
  }
}
