import { incidence } from '../../base/graph.js';
import { range, sum } from '../../base/lists.js';
import { Random } from '../../base/random.js';
import { routeLength, type Route, type Routes } from '../../network/layers.js';
import { compare } from '../resilience/score.js';
import { shortestRoutes } from '../shortest-paths.js';
import type { Rerouter } from './rerouter.js';
import type { Entry } from './table.js';

/** The most links that a kick lifts at a time. */
const MOST_LIFTED = 5;
/** Steps without a gain after which a phase ends: so many, and so many more for each place where one could be had. */
const PATIENCE = { least: 40, each: 12, most: 1500 };

/** Lowers the loss in a rerouter's scenarios, then the length, until it is out of patience or of `effort`. */
export class LocalSearch {
  private readonly random: Random;
  private readonly movable: number[];
  private readonly linksAt: number[][];
  private readonly shortest: Routes;
  private readonly end: number;

  constructor(
    private readonly rerouter: Rerouter,
    effort: number,
  ) {
    const { layers, kernel, run } = rerouter.problem;
    this.random = new Random(run.seed);
    this.movable = range(layers.routes.length).filter((link) => this.canMove(link));
    this.linksAt = incidence(layers.logical).map((links) => links.filter((link) => this.canMove(link)));
    this.shortest = shortestRoutes(kernel, layers);
    this.end = rerouter.effort + effort;
  }

  get spent(): boolean {
    return this.rerouter.effort > this.end || this.rerouter.problem.run.shouldStop();
  }

  /** Takes every single move that helps. The links at fault go first, in case the effort does not last for all. */
  descend(): void {
    const { rerouter, random } = this;
    for (let improved = true; improved && !this.spent;) {
      improved = false;
      const suspects = new Set(rerouter.flawed().flatMap(({ down }) => down.filter((link) => this.canMove(link))));
      for (const link of new Set([...random.shuffle([...suspects]), ...this.movable])) {
        if (!this.spent && rerouter.improve(link)) improved = true;
      }
    }
  }

  /**
   * Raises the weight of a flawed scenario until some link leaves it, at a cost to others if need be (Morris's breakout
   * method). It leaves the best routes that it met, and says whether no scenario is flawed.
   */
  breakOut(): boolean {
    const { rerouter, random } = this;
    const weights = new Map<Entry, number>();
    const toll = (entry: Entry, stake: number): number => stake * (weights.get(entry) ?? 1);
    let best = { score: rerouter.score(), routes: [...rerouter.routes] };
    let flawed = rerouter.flawed();
    for (let stalled = 0; flawed.length > 0 && stalled < 2 * patience(flawed.length) && !this.spent; stalled++) {
      const entry = random.pick(flawed);
      weights.set(entry, 1 + 1.2 * (weights.get(entry) ?? 1));
      this.someOf(rerouter.table.offenders(entry), 3).some((link) => rerouter.improve(link, toll));
      flawed = rerouter.flawed();
      const score = rerouter.score();
      if (compare(score, best.score) >= 0) continue;
      if (score[1] < best.score[1]) stalled = 0;
      best = { score, routes: [...rerouter.routes] };
    }
    rerouter.setRoutes(best.routes);
    return rerouter.flawed().length === 0;
  }

  /** Kicks the routes where they lose or detour, lets them settle, and keeps what is no worse. */
  kickAround(): void {
    const { rerouter, random } = this;
    const { layers, run } = rerouter.problem;
    const lengthOf = (route: Route | undefined): number => routeLength(layers, route ?? []);
    let score = rerouter.score();
    for (let stalled = 0; !this.spent; stalled++) {
      const flawed = rerouter.flawed();
      const detoured = this.movable.filter((link) => lengthOf(rerouter.routes[link]) > lengthOf(this.shortest[link]));
      const places = flawed.length + detoured.length;
      if (places === 0 || stalled > patience(places)) return;
      run.report({ phase: 'loss', best: score[1] });
      const before = [...rerouter.routes];
      const entry =
        flawed.length > 0 && (detoured.length === 0 || random.below(3) > 0) ? random.pick(flawed) : undefined;
      const link = this.someOf(entry ? rerouter.table.offenders(entry) : detoured, 1).at(0);
      const after = link !== undefined && this.kick(link, entry) ? rerouter.score() : undefined;
      if (!after || compare(after, score) > 0) rerouter.setRoutes(before);
      else {
        if (compare(after, score) < 0) stalled = 0;
        score = after;
      }
    }
  }

  /** Routes a link as if some others were not there, and then those. False if one is left without a route. */
  private kick(link: number, flawed?: Entry): boolean {
    const { rerouter, random } = this;
    const { table } = rerouter;
    const { from, to } = rerouter.problem.layers.logical;
    const rivals =
      flawed && random.below(2) === 0 ? table.offenders(flawed) : this.linksAt[random.pick([from, to])[link]];
    const lifted = this.someOf(
      rivals.filter((other) => other !== link),
      random.below(MOST_LIFTED),
    );
    for (const other of lifted) rerouter.setRoute(other, []);

    const [noise, heed] = [random.below(3) ** 2 * random.fraction(), random.below(2) === 0 ? 1 : random.fraction()];
    const stretch = noise > 0 ? (): number => 1 + noise * random.fraction() : undefined;
    const toll = (entry: Entry, stake: number): number =>
      entry === flawed ? 1000 * stake : random.fraction() < heed ? stake : 0;
    const route = rerouter.cheapest(link, toll, stretch);
    if (!route) return false;
    rerouter.setRoute(link, route);
    for (const other of lifted) {
      const way = rerouter.cheapest(other);
      if (!way) return false;
      rerouter.setRoute(other, way);
    }
    const moved = [link, ...lifted];
    const met = rerouter.flawed(table.met(moved.flatMap((own) => rerouter.routes[own] ?? [])));
    const hurt = new Set(met.flatMap((entry) => table.offenders(entry)).filter((other) => !moved.includes(other)));
    const helpers = this.someOf([...hurt], MOST_LIFTED).filter((other) => rerouter.improve(other));
    if (sum([...lifted, ...moved.slice(0, 1), ...helpers].map((other) => Number(rerouter.improve(other)))) > 0) {
      for (const other of moved) rerouter.improve(other);
    }
    return true;
  }

  private someOf(links: readonly number[], most: number): number[] {
    return this.random.shuffle(links.filter((link) => this.canMove(link))).slice(0, most);
  }

  private canMove(link: number): boolean {
    return !this.rerouter.problem.layers.pinned[link] && this.rerouter.routes[link] !== undefined;
  }
}

function patience(places: number): number {
  return Math.min(PATIENCE.most, PATIENCE.least + PATIENCE.each * places);
}
