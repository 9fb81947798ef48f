// A lower bound on the total length, by generating both routes and rows. The LP holds only the links that are in
// some row and the few routes that have looked cheap, so it stays small however large the plant is.
import type { Problem } from '../../analysis/problem.js';
import { emptyLists, range, sameList } from '../../base/lists.js';
import type { KernelGraph } from '../../kernel/graph.js';
import { linkSites, routeLength, totalLength, type Route } from '../../network/layers.js';
import { withinLimits } from '../../network/limits/violations.js';
import type { Effort } from '../effort.js';
import { Model, termsOf, type Term } from '../model.js';
import { Solver } from '../solver.js';
import { hasWholeLengths, reaches, tighten } from './bounds.js';
import type { Separator } from './separator.js';
import { hitsOf, weightAt, type Spot } from './spots.js';
import { costAlong, Tolls } from './tolls.js';
import { NOISE, type Usage } from './usage.js';

export interface LengthBound {
  /** No survivable routing is shorter. It is summed from shortest paths, so it does not rest on the LP's accuracy. */
  readonly bound: number;
  /** The multipliers that give the bound. */
  readonly tolls: Tolls;
  /** A survivable routing below the ceiling, if one turned up. */
  readonly routes?: readonly Route[];
}

export interface LengthBoundOptions {
  readonly shortest: readonly Route[];
  /** A survivable routing, if one is known. */
  readonly known?: readonly Route[];
  /** The bound need not rise past this. */
  readonly ceiling: number;
  readonly separator: Separator;
  readonly effort: Effort;
}

/** At most `most` of these links may each meet its spot. A wavelength limit is on all links, and names its fiber. */
interface Row {
  readonly spots: readonly (readonly [number, Spot])[];
  readonly most: number;
  readonly fiber?: number;
}

/** Rounds that may pass without a better bound. */
const PATIENCE = 60;
/** What finding rows and routes costs in a round, for each outage and link, in units of effort. */
const ROUND_WORK = 2000;
/** What it costs to break a row, in multiples of the ceiling's excess over the shortest paths. */
const PENALTY = 16;

export function lengthBound(problem: Problem, options: LengthBoundOptions): LengthBound {
  const { layers, kernel, run } = problem;
  const { shortest, known, separator, effort } = options;
  const whole = hasWholeLengths(layers);
  const plant = kernel.graph(layers.plant, layers.length);
  const master = new Master(problem, shortest, known);
  let { ceiling } = options;
  let best: LengthBound = { bound: totalLength(layers, shortest), tolls: new Tolls(layers) };
  const penalty = PENALTY * (ceiling - best.bound);
  let shares = master.choices.map((routes) => routes.map((_, at) => Number(at === 0)));
  try {
    for (let stalled = 0, priced = false; stalled < PATIENCE && !effort.spent && !run.shouldStop(); stalled++) {
      effort.spend(ROUND_WORK * (separator.outages.length + shortest.length));
      const routes = shares.map((share, link) => master.choices[link][share.indexOf(Math.max(...share))]);
      const sound = separator.fatalOutages(routes)?.length === 0 && withinLimits(problem, routes);
      if (sound && totalLength(layers, routes) < ceiling) {
        [best, ceiling] = [{ ...best, routes }, totalLength(layers, routes)];
      }
      if (reaches(tighten(best.bound, whole), ceiling)) break;
      if (!master.addRows(separator, master.usage(shares)) && !priced) break;
      const solved = master.solve(effort, penalty);
      if (!solved) break;
      const { bound, added } = master.price(plant, solved.tolls, solved.worth);
      [shares, priced] = [solved.shares, added];
      if (!reaches(best.bound, bound - solved.refund)) stalled = 0;
      if (bound - solved.refund > best.bound) best = { ...best, bound: bound - solved.refund, tolls: solved.tolls };
      run.report({ phase: 'bound', best: ceiling, bound: best.bound });
    }
    return best;
  } finally {
    plant.dispose();
  }
}

interface Solved {
  /** Of each link, on each of its routes. */
  shares: number[][];
  tolls: Tolls;
  /** What the rows allow, at their tolls. */
  refund: number;
  /** What each link pays in the LP. A cheaper route would improve it. */
  worth: number[];
}

class Master {
  /** The routes of each link, the shortest first. */
  readonly choices: Route[][];
  private readonly problem: Problem;
  private readonly rows = new Map<string, Row>();

  constructor(problem: Problem, shortest: readonly Route[], known?: readonly Route[]) {
    this.problem = problem;
    this.choices = shortest.map((route, link) =>
      known && !sameList(known[link], route) ? [route, known[link]] : [route],
    );
  }

  usage(shares: readonly number[][]): Usage {
    const riders = emptyLists<[number, number]>(this.problem.layers.length.length);
    shares.forEach((ofLink, link) => {
      ofLink.forEach((share, at) => {
        if (share > NOISE) for (const fiber of this.choices[link][at]) riders[fiber].push([link, share]);
      });
    });
    return { riders };
  }

  /** Returns whether any is new. */
  addRows(separator: Separator, usage: Usage): boolean {
    const { layers } = this.problem;
    const before = this.rows.size;
    for (const { outage, split } of separator.weaknesses(usage)) {
      const hits = hitsOf(layers, outage, usage);
      const links = outage.spots.length > 0 ? split.links : [];
      const spots = links.map((link) => [link, hits.get(link)?.[0] ?? outage.spots[0]] as const);
      const most = split.links.length - split.needed;
      this.rows.set(`${most};${spots.map(([link, { fibers }]) => `${link}:${fibers.join()}`).join(' ')}`, {
        spots,
        most,
      });
    }
    usage.riders.forEach((riders, fiber) => {
      const most = layers.wavelengths[fiber];
      if (riders.reduce((load, [, share]) => load + share, 0) <= most + NOISE) return;
      const spot = { fibers: [fiber], site: -1 };
      this.rows.set(`fiber ${fiber}`, { spots: range(this.choices.length).map((link) => [link, spot]), most, fiber });
    });
    return this.rows.size > before;
  }

  solve(effort: Effort, penalty: number): Solved | undefined {
    const { layers, run } = this.problem;
    const model = new Model();
    const rows = [...this.rows.values()];
    const involved = new Set(rows.flatMap(({ spots }) => spots.map(([link]) => link)));
    const variables = this.choices.map((routes, link) => {
      return involved.has(link)
        ? routes.map((route) => model.variable('route', { cost: routeLength(layers, route) }))
        : [];
    });
    const onFiber = this.choices.map((routes, link) => {
      const held = new Map<number, number[]>();
      variables[link].forEach((variable, at) => {
        for (const fiber of routes[at]) held.set(fiber, [...(held.get(fiber) ?? []), variable]);
      });
      return held;
    });
    for (const { spots, most } of rows) {
      const terms = spots.flatMap(([link, spot]): Term[] => {
        return spot.fibers.flatMap((fiber) => termsOf(onFiber[link].get(fiber) ?? [], weightAt(layers, spot, link)));
      });
      model.atMost('limit', [...terms, [model.variable('excess', { cost: penalty }), -1]], most);
    }
    const oneRoute = variables.map((held) => (held.length > 0 ? model.equal('one route', termsOf(held), 1) : -1));
    const solver = new Solver(model, run);
    try {
      const { values, duals } = effort.solve(solver, { relax: true, settings: { presolve: 'off' } });
      if (!values || !duals) return undefined;
      const tolls = new Tolls(layers);
      let refund = 0;
      rows.forEach(({ spots, most, fiber }, row) => {
        const toll = -duals[row];
        if (toll <= 0) return;
        refund += toll * most;
        if (fiber !== undefined) return tolls.charge(undefined, fiber, toll);
        for (const [link, spot] of spots) {
          for (const at of spot.fibers) tolls.charge(link, at, toll * weightAt(layers, spot, link));
        }
      });
      const shares = variables.map((held) => (held.length > 0 ? held.map((variable) => values[variable]) : [1]));
      return { shares, tolls, refund, worth: oneRoute.map((row) => (row < 0 ? 0 : duals[row])) };
    } finally {
      solver.dispose();
    }
  }

  /** Sums each link's cheapest route under the tolls, and keeps those that would improve the LP. */
  price(plant: KernelGraph, tolls: Tolls, worth: readonly number[]): { bound: number; added: boolean } {
    const { layers } = this.problem;
    let [bound, added] = [0, false];
    this.choices.forEach((routes, link) => {
      bound += tolls.withCosts(link, (costs) => {
        const free = !layers.pinned[link] && tolls.concerns(link);
        // Routes that are too long or not diverse count too, which only lowers the bound.
        const route = (free && plant.shortestPath(...linkSites(layers, link), costs)) || routes[0];
        const cost = costAlong(costs, route);
        if (!reaches(cost, worth[link]) && !routes.some((held) => sameList(held, route)))
          added = routes.push(route) > 0;
        return cost;
      });
    });
    return { bound, added };
  }
}
