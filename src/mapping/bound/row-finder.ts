import { classifyRisks } from '../../analysis/failure-classes.js';
import { findFatal } from '../../analysis/fatal-scenarios.js';
import type { Problem } from '../../analysis/problem.js';
import { binomial } from '../../base/combinations.js';
import { incidence, type Graph } from '../../base/graph.js';
import { range, union } from '../../base/lists.js';
import { splitBy, withSeries, type Split } from '../../milp/routing/splits.js';
import { modeledOutage, type Spot } from '../../milp/routing/spots.js';
import { fiberLinks, type Route } from '../../network/layers.js';
import { diverseSets, scarceFibers } from '../../network/limits/stated.js';
import type { Scenario } from '../../network/risks.js';
import { cutSignatures } from '../search/signatures.js';
import type { RouteMix, Row } from './route-mix.js';

/** Links of which no fiber that can fail may carry more than `most`. */
interface Bundle {
  readonly links: readonly number[];
  readonly most: number;
  /** The fibers that have their row. */
  readonly written: Set<number>;
}

/** The scenarios of one round, times the links that each of them has to look at. */
const MOST_SCENARIO_LINKS = 4e6;
const LEAST_EXCESS = 0.01;
/** Larger scenarios are sought only while a scan for them takes no more than this many steps. */
const MOST_SCAN_STEPS = 1e6;

/**
 * For each link, those that form a cut with it, in linear time. A chance match of two signatures does no harm, because
 * every row is taken from the parts that its links really leave.
 */
function likelySeries(logical: Graph): number[][] {
  const { signatures, signatureWords: words } = cutSignatures(logical, 0);
  const classes = new Map<string, number[]>();
  return range(logical.from.length).map((link) => {
    const key = signatures.subarray(link * words, (link + 1) * words).join();
    const members = classes.get(key) ?? [];
    members.push(link);
    classes.set(key, members);
    return members;
  });
}

/** Finds rows that every survivable routing keeps, and that a mix of routes breaks. */
export class RowFinder {
  /** As `RouteMix` counts them. */
  steps = 0;
  private readonly bundles = new Map<string, Bundle>();
  private readonly seen = new Set<string>();
  private readonly series: number[][];
  private readonly scarce: Set<number>;
  /** 1 for a fiber that can fail while all routers stay up. */
  private readonly exposed: Uint8Array;
  private readonly load: Float64Array;

  /** The rows hold even if `spare` more links are added, wherever they are. */
  constructor(
    private readonly problem: Problem,
    private readonly mix: RouteMix,
    private readonly spare: number,
  ) {
    const { layers, threat } = problem;
    this.series = likelySeries(layers.logical);
    this.scarce = new Set(scarceFibers(layers));
    this.load = new Float64Array(layers.length.length);
    this.exposed = new Uint8Array(layers.length.length);
    for (const { fibers, router } of threat.risks) if (router < 0) for (const fiber of fibers) this.exposed[fiber] = 1;
    if (threat.failures > 1 && layers.logical.nodes > 1) {
      for (const links of incidence(layers.logical)) this.addPartition({ links, needed: 1 });
    }
    // Two links on one fiber share its risks, unless those are the sites at which they end.
    if (threat.kinds.includes('fibers')) for (const links of diverseSets(layers)) this.addBundle(links, 1);
  }

  /** Adds the rows for the scenarios that these routes do not survive. */
  learnFrom(routes: readonly Route[]): void {
    const { layers, threat, kernel, run } = this.problem;
    const classes = classifyRisks(layers, routes, threat.risks);
    const scanSteps = (size: number): number => (Number(binomial(classes.members.length, size)) * routes.length) / 100;
    let failures = 1;
    while (failures < threat.failures && scanSteps(failures + 1) <= MOST_SCAN_STEPS) failures++;
    const most = Math.min(5000, Math.ceil(MOST_SCENARIO_LINKS / routes.length));
    const fatal = findFatal(kernel, classes, { failures, most }, run) ?? [];
    const riders = fiberLinks(layers, routes);
    this.steps += scanSteps(failures) + 100 * (threat.risks.length + routes.length + fatal.length);
    for (const scenario of fatal) {
      if (this.mix.full || run.shouldStop()) return;
      const { fibers, routers } = modeledOutage(threat.risks, scenario);
      const down = fibers.length === 1 ? riders[fibers[0]] : union(fibers.map((fiber) => riders[fiber]));
      const plain = fibers.length === 1 && routers.length === 0;
      if (!this.isNew(`${plain ? '' : scenario.join()};${down.join()}`)) continue;
      const { links, needed } = this.addSplit(down, routers);
      if (plain || needed <= this.spare) continue;
      const alike = scenario.length === 1 ? classes.members[classes.classOf[scenario[0]]].map((risk) => [risk]) : [];
      for (const one of alike.length > 0 ? alike : [scenario]) this.addScenarioRow(one, links, needed, routes);
    }
  }

  /** Adds a row for each fiber on which the mix has too much of a bundle, or more links than wavelengths. */
  addBrokenRows(): void {
    const { layers } = this.problem;
    const onFiber = (links: readonly number[], fiber: number, most: number): Row => {
      const spot = { fibers: [fiber], site: -1 };
      return { links, spots: links.map(() => spot), most };
    };
    for (const { links, most, written } of this.bundles.values()) {
      for (const fiber of this.loadedPast(links, most)) {
        if (this.exposed[fiber] === 0 || written.has(fiber) || this.mix.full) continue;
        written.add(fiber);
        this.mix.addRow(onFiber(links, fiber, most));
      }
    }
    if (this.scarce.size === 0) return;
    const all = range(layers.routes.length);
    for (const fiber of this.loadedPast(all, layers.wavelengths)) {
      if (!this.mix.full && this.scarce.delete(fiber)) this.mix.addRow(onFiber(all, fiber, layers.wavelengths[fiber]));
    }
  }

  private loadedPast(links: readonly number[], most: number | Float64Array): number[] {
    const { load } = this;
    const touched: number[] = [];
    for (const link of links) {
      for (const { route, share } of this.mix.choices[link]) {
        if (share <= 0) continue;
        this.steps += 2 * route.length;
        for (const fiber of route) {
          if (load[fiber] === 0) touched.push(fiber);
          load[fiber] += share;
        }
      }
    }
    const past: number[] = [];
    for (const fiber of touched) {
      if (load[fiber] > (typeof most === 'number' ? most : most[fiber]) + LEAST_EXCESS) past.push(fiber);
      load[fiber] = 0;
    }
    return past;
  }

  /** The links between the parts that are left without these, and how many of them it takes to join the parts. */
  private addSplit(down: readonly number[], failed: readonly number[]): Split {
    const { layers } = this.problem;
    const split = splitBy(layers.logical, withSeries(this.series, down), failed);
    this.steps += 2 * layers.routes.length + 20 * split.links.length;
    if (failed.length === 0 && split.needed > 0) this.addPartition(split);
    return split;
  }

  private addPartition({ links, needed }: Split): void {
    const { threat } = this.problem;
    // Each further failure can cut one more of the links that a fiber has left up.
    const later = threat.kinds.includes('fibers') ? threat.failures - 1 : 0;
    this.addBundle(links, links.length - needed - later + this.spare);
  }

  private addBundle(links: readonly number[], most: number): void {
    const key = `${most};${links.join()}`;
    if (most < links.length && !this.bundles.has(key)) this.bundles.set(key, { links, most, written: new Set() });
  }

  /** A link counts at one spot only, the one that its route meets, so that it never counts more than once. */
  private addScenarioRow(scenario: Scenario, links: readonly number[], needed: number, routes: readonly Route[]): void {
    const { threat } = this.problem;
    const { spots } = modeledOutage(threat.risks, scenario);
    if (spots.length === 0 || this.mix.full) return;
    const spotOf = (link: number): Spot =>
      spots.find(({ fibers }) => fibers.some((fiber) => routes[link].includes(fiber))) ?? spots[0];
    this.mix.addRow({ links, spots: links.map(spotOf), most: links.length - needed + this.spare });
  }

  private isNew(key: string): boolean {
    return this.seen.size < this.seen.add(key).size;
  }
}
