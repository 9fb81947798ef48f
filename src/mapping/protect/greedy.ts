// Protection without the solver: protect the link that mends the most, and then see which backups can go.
import type { Problem } from '../../analysis/problem.js';
import { union } from '../../base/lists.js';
import { Effort } from '../../milp/effort.js';
import { lengthsWithout, routeLength, type Route, type Routes } from '../../network/layers.js';
import { Occupancy } from '../../network/limits/occupancy.js';
import { fatalOutagesOf, mends, structuralOutages, type FatalOutage } from '../augment/shortages.js';
import { survivingRoutes } from '../search/search.js';
import { survives } from '../verifier.js';
import { protecting, protectionBy, withDiverseTwins, type Protection } from './protection.js';

/** What the searches of one run may cost: some seconds. */
const WORK = 2e8;
/** Links to try, with a search for each, in the hope that one is the last. */
const TRIALS = 4;

interface Mender {
  readonly link: number;
  readonly outages: readonly FatalOutage[];
}

export class GreedyProtection {
  private readonly searching = new Effort(WORK);

  /** Only the `open` links may be protected. */
  constructor(
    private readonly problem: Problem,
    private readonly open: readonly number[],
  ) {}

  /** Each round gives one link a backup around an outage of the `failing` routes, so it ends even if no search helps. */
  from(failing: Routes): Protection | undefined {
    const { problem } = this;
    for (let links: number[] = [], routes = failing; !problem.run.shouldStop();) {
      problem.run.report({ phase: 'protect', done: links.length });
      const current = protecting(problem, links);
      const outages = fatalOutagesOf(current, routes);
      if (!outages?.length) return protectionBy(problem, links, this.searched, outages && routes);
      const menders = this.menders(links, routes, outages);
      for (const { link } of menders.slice(0, TRIALS)) {
        const finished = this.weary() ? undefined : this.tried([...links, link]);
        if (finished) return finished;
      }
      const next = this.withOneMore({ links, routes }, menders);
      if (!next) return undefined;
      [links, routes] = [[...next.links], next.routes];
    }
    return undefined;
  }

  /** Takes out each backup in turn, and sees whether the others do without it. None can have fewer than `least`. */
  thinned(start: Protection, least: number): Protection {
    let held = start;
    for (const link of start.links) {
      if (held.links.length <= least || this.problem.run.shouldStop()) break;
      const at = held.links.indexOf(link);
      const links = held.links.toSpliced(at, 1);
      const routes = held.routes.toSpliced(this.problem.layers.routes.length + at, 1);
      if (survives(protecting(this.problem, links), routes)) held = { links, routes };
      else if (links.length > 0 && !this.weary()) held = this.tried(links) ?? held;
    }
    return held;
  }

  /** The links whose backup could mend some of the outages: those that mend the most first, then the shortest. */
  private menders(chosen: readonly number[], routes: Routes, outages: readonly FatalOutage[]): Mender[] {
    const { layers } = this.problem;
    const { from, to } = layers.logical;
    const hit = new Set(outages.flatMap(({ links }) => links));
    const length = ({ link }: Mender): number => routeLength(layers, routes[link] ?? []);
    return this.open
      .filter((link) => hit.has(link) && !chosen.includes(link))
      .map((link) => ({ link, outages: outages.filter((outage) => mends(outage, [from[link], to[link]])) }))
      .filter((mender) => mender.outages.length > 0)
      .sort((a, b) => b.outages.length - a.outages.length || length(a) - length(b));
  }

  private withOneMore({ links: chosen, routes }: Protection, menders: readonly Mender[]): Protection | undefined {
    const { layers, threat, kernel } = this.problem;
    const plant = kernel.graph(layers.plant, layers.length);
    try {
      for (const { link, outages } of menders) {
        const links = [...chosen, link];
        const twinned = withDiverseTwins(protecting(this.problem, links).layers, links);
        const occupancy = new Occupancy({ layers: twinned, threat }, routes);
        const around = (some: readonly FatalOutage[]): Route | undefined =>
          occupancy.allowedRoute(plant, routes.length, lengthsWithout(layers, union(some.map(({ fibers }) => fibers))));
        const backup = around(outages) ?? around(outages.slice(0, 1));
        if (backup) return { links, routes: [...routes, backup] };
      }
      return undefined;
    } finally {
      plant.dispose();
    }
  }

  private tried(links: readonly number[]): Protection | undefined {
    const current = protecting(this.problem, links);
    if (structuralOutages(current)?.length !== 0) return undefined;
    return protectionBy(this.problem, links, this.searched, this.searched(current));
  }

  private readonly searched = (twinned: Problem): Routes | undefined => survivingRoutes(twinned, this.searching);

  private weary(): boolean {
    return this.searching.spent || this.problem.run.shouldStop();
  }
}
