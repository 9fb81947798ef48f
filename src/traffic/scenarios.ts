import { classifyRisks } from '../analysis/failure-classes.js';
import { binomial, combinations } from '../base/combinations.js';
import { ascending, pack, range, sum, union } from '../base/lists.js';
import { multiplyBy, multiplyByRisk } from '../base/polynomial.js';
import type { PackedOutages } from '../kernel/traffic.js';
import { switchover, unfolded } from '../network/backups.js';
import { canStillFail } from '../network/down.js';
import type { Layers, Routes } from '../network/layers.js';
import { riskLinks, type Risk, type Threat } from '../network/risks.js';

/** Positions in the list of classes. The empty set is the network with nothing failed. */
export type ClassSet = readonly number[];

interface RiskClass {
  /** The first of its risks, which stands for all. */
  readonly risk: Risk;
  readonly size: number;
  readonly links: readonly number[];
}

/** The scenarios of a threat. Risks that take down the same links form a class, and each set of classes is tried once. */
export class Scenarios {
  /** What is out of service in all of them. */
  readonly down: { readonly links: readonly number[]; readonly routers: readonly number[] };
  /** How many scenarios there are. */
  readonly count: number;
  /** How many sets of classes there are of each size from 0. */
  readonly sets: readonly number[];
  private readonly classes: readonly RiskClass[];
  /** By size: the ways to fail risks that take nothing down. */
  private readonly idle: Float64Array;
  private readonly failures: number;
  /** Like a class's `links`, these may hold the twins that stand for backups. */
  private readonly alwaysHit: number[];
  private readonly afterHit: ReturnType<typeof switchover>;

  constructor(layers: Layers, routes: Routes, threat: Threat, down: readonly Risk[] = []) {
    const { failures } = threat;
    const risks = down.length > 0 ? threat.risks.filter(canStillFail(down)) : threat.risks;
    const { members, idle } = classifyRisks(layers, routes, risks);
    const inOrder = members.toSorted((a, b) => a[0] - b[0]);
    const firsts = inOrder.map(([first]) => risks[first]);
    const both = unfolded(layers, routes);
    const links = riskLinks(both.layers, both.routes, [...firsts, ...down]);
    this.afterHit = switchover(both);
    this.alwaysHit = union(links.slice(firsts.length));
    this.failures = failures;
    this.classes = firsts.map((risk, at) => ({ risk, size: inOrder[at].length, links: links[at] }));
    this.down = { links: this.afterHit(this.alwaysHit).down, routers: routersOf(down) };
    this.idle = waysToFail(idle.length, failures);
    this.count = sum(waysToFail(risks.length, failures)) - 1;
    this.sets = range(failures + 1).map((size) => Number(binomial(firsts.length, size)));
  }

  /** Every set, the smaller first, in batches of at most `size`. */
  *batches(size: number): Generator<ClassSet[]> {
    let batch: ClassSet[] = [];
    for (let count = 0; count <= this.failures; count++) {
      for (const set of combinations(range(this.classes.length), count)) {
        if (batch.push(set) < size) continue;
        yield batch;
        batch = [];
      }
    }
    if (batch.length > 0) yield batch;
  }

  outagesOf(sets: readonly ClassSet[]): PackedOutages {
    const { classes, down } = this;
    const links: number[][] = [];
    const routers: (readonly number[])[] = [];
    for (const set of sets) {
      const taken = [...this.alwaysHit];
      let failed = down.routers;
      for (const at of set) {
        for (const link of classes[at].links) taken.push(link);
        if (classes[at].risk.router >= 0) failed = [...failed, classes[at].risk.router];
      }
      links.push(this.afterHit(taken).down);
      routers.push(failed);
    }
    return { links: pack(links), routers: pack(routers) };
  }

  /** The protected links that run on their backups, ascending. */
  onBackup(set: ClassSet): number[] {
    return this.afterHit(union([this.alwaysHit, ...set.map((at) => this.classes[at].links)])).onBackup;
  }

  risksOf(set: ClassSet): Risk[] {
    return set.map((at) => this.classes[at].risk);
  }

  /** How many scenarios fail risks of exactly these classes. */
  weightOf(set: ClassSet): number {
    if (set.length === this.failures) return set.reduce((product, at) => product * this.classes[at].size, 1);
    const ways = this.idle.slice();
    for (const at of set) multiplyBy(ways, waysToFail(this.classes[at].size, this.failures).fill(0, 0, 1));
    return sum(ways) - ways[0];
  }
}

/** For each size from 0 to `most`, the ways to fail that many of the risks. */
function waysToFail(risks: number, most: number): Float64Array {
  const ways = new Float64Array(most + 1).fill(1, 0, 1);
  for (let risk = 0; risk < risks; risk++) multiplyByRisk(ways, 1);
  return ways;
}

function routersOf(risks: readonly Risk[]): number[] {
  return risks.flatMap(({ router }) => (router < 0 ? [] : [router])).sort(ascending);
}
