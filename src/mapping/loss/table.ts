import { lossesOf, pairsAmong } from '../../analysis/loss/loss.js';
import type { Problem } from '../../analysis/problem.js';
import { adjacencyOf } from '../../base/adjacency.js';
import { emptyLists, union } from '../../base/lists.js';
import { fiberLinks, type Route, type Routes } from '../../network/layers.js';
import { BridgeFinder } from './bridge-finder.js';
import type { ForcedOutage } from './forced.js';

/** One scenario under routes that change. */
export interface Entry {
  readonly forced: ForcedOutage;
  /** Of `forced`, repeated here for the inner loops: its fibers, and its loss. */
  readonly fibers: Int32Array;
  readonly leastLoss: number;
  /** How many of its fibers a route takes to meet it: two to pass a site, else one. */
  readonly fibersToMeet: number;
  /** The links that are down. */
  readonly down: number[];
  loss: number;
  /**
   * For each link, how much more is lost with it down than with it up; 0 for one that no route keeps up. It is made when
   * first needed, as on a large network most never are.
   */
  stakes?: Int32Array;
  stale: boolean;
  seen: number;
}

/** The loss in some scenarios, and each link's stake in it, kept up to date as routes change one at a time. */
export class LossTable {
  readonly routes: (Route | undefined)[];
  readonly entries: Entry[] = [];
  /** Routers and links passed over so far. */
  effort = 0;
  /** The numbers that all the stakes take up. */
  cells = 0;
  private total = 0;
  private readonly entriesOn: Entry[][];
  private readonly staleEntries: Entry[] = [];
  private readonly parts: BridgeFinder;
  private looks = 0;

  constructor(
    private readonly problem: Problem,
    routes: Routes,
  ) {
    this.routes = [...routes];
    this.entriesOn = emptyLists<Entry>(problem.layers.length.length);
    this.parts = new BridgeFinder(adjacencyOf(problem.layers.logical));
  }

  add(outages: readonly ForcedOutage[]): void {
    const { layers, threat } = this.problem;
    const riders = fiberLinks(layers, this.routes);
    const present = outages.map((forced) => {
      return { ...forced, links: union([forced.links, ...forced.fibers.map((fiber) => riders[fiber])]) };
    });
    lossesOf(layers, present).forEach(({ total }, at) => {
      const { scenario, fibers, loss: least } = outages[at];
      const entry = {
        forced: outages[at],
        fibers: Int32Array.from(fibers),
        leastLoss: least.total,
        fibersToMeet: scenario.length === 1 && threat.risks[scenario[0]].kind === 'site' ? 2 : 1,
        down: present[at].links,
        loss: total,
        stakes: undefined,
        stale: false,
        seen: 0,
      };
      this.entries.push(entry);
      this.total += total;
      for (const fiber of fibers) this.entriesOn[fiber].push(entry);
    });
  }

  /** Summed over the scenarios. It brings every entry up to date. */
  loss(): number {
    for (const entry of this.staleEntries) if (entry.stale) this.refresh(entry);
    this.staleEntries.length = 0;
    return this.total;
  }

  /** The scenarios that take a route down, each once. */
  met(route: Route): Entry[] {
    const look = ++this.looks;
    const entries: Entry[] = [];
    for (const fiber of route) {
      for (const entry of this.entriesOn[fiber]) if (entry.seen !== look) entries[entries.push(entry) - 1].seen = look;
    }
    return entries;
  }

  stake(entry: Entry, link: number): number {
    return (entry.stakes && !entry.stale ? entry.stakes : this.refresh(entry))[link];
  }

  /** The empty route lifts a link off the plant: it is then up in every scenario that its routers are. */
  setRoute(link: number, route: Route): void {
    const before = this.met(this.routes[link] ?? []);
    const after = this.met(route);
    for (const entry of before) {
      if (entry.seen === this.looks) entry.seen = 0;
      else this.change(entry).splice(entry.down.indexOf(link), 1);
    }
    for (const entry of after) if (entry.seen !== 0) this.change(entry).push(link);
    this.routes[link] = route;
  }

  /** The links that could make a scenario's loss less by keeping clear of it. */
  offenders(entry: Entry): number[] {
    return entry.down.filter((link) => this.stake(entry, link) > 0);
  }

  private change(entry: Entry): number[] {
    if (!entry.stale) this.staleEntries.push(entry);
    entry.stale = true;
    return entry.down;
  }

  private refresh(entry: Entry): Int32Array {
    const { nodes, from } = this.problem.layers.logical;
    if (!entry.stakes) this.cells += from.length;
    const stakes = entry.stakes?.fill(0) ?? new Int32Array(from.length);
    const { routers, links } = entry.forced;
    const loss = pairsAmong(nodes - routers.length) - this.parts.weigh(entry.down, routers, stakes);
    for (const link of links) stakes[link] = 0;
    this.total += loss - entry.loss;
    this.effort += 20 + nodes + 2 * from.length;
    entry.loss = loss;
    entry.stale = false;
    return (entry.stakes = stakes);
  }
}
