import type { Problem } from '../analysis/problem.js';
import { MORE, rowLength } from '../kernel/traffic.js';
import type { ClassSet, Scenarios } from './scenarios.js';
import { forEachBatch, type Workload } from './workload.js';

/** One set of classes under one matrix. */
export interface Case {
  readonly set: ClassSet;
  readonly matrix: number;
}

export interface RankedCase extends Case {
  readonly lost: number;
  readonly utilization: number;
  /** The link with that utilization, or -1. */
  readonly link: number;
  readonly overloaded: number;
}

/** Traffic without a path, summed over the scenarios for each matrix, and in the worst case. */
export class Shortfall {
  readonly totals: number[] = [];
  readonly scenarios: number[] = [];
  worst = 0;
  cause: ClassSet = [];

  add({ set, matrix }: Case, amount: number, weight: number): void {
    this.totals[matrix] = (this.totals[matrix] ?? 0) + amount * weight;
    this.scenarios[matrix] = (this.scenarios[matrix] ?? 0) + weight;
    if (amount > this.worst * MORE) [this.worst, this.cause] = [amount, set];
  }
}

/** How to rank the cases, and how many to keep. */
export interface Ranking {
  readonly capacities: Float64Array;
  readonly maxUtilization: number;
  readonly examples: number;
}

/** What all scenarios do to the traffic. A link's load is that of its busier direction. */
export class Peaks {
  readonly load: Float64Array;
  readonly peak: Float64Array;
  readonly cause: Case[];
  readonly lost = new Shortfall();
  readonly atFailedRouters = new Shortfall();
  lostIntact = 0;
  /** The worst first, each set once. */
  worst: RankedCase[] = [];
  /** The last case that the latest trimming kept, once there are enough. */
  private bar?: RankedCase;
  private readonly perCapacity?: Float64Array;

  constructor(
    problem: Problem,
    workload: Workload,
    private readonly scenarios: Scenarios,
    private readonly ranking?: Ranking,
  ) {
    const { length: links } = workload.metrics;
    const width = rowLength(links);
    [this.load, this.peak] = [new Float64Array(links), new Float64Array(links)];
    this.cause = new Array<Case>(links).fill({ set: [], matrix: 0 });
    if (ranking && ranking.examples > 0) this.perCapacity = ranking.capacities.map((capacity) => 1 / capacity);
    let rows = new Float64Array(0);
    forEachBatch(problem, workload, scenarios, (traffic, batch, matrix) => {
      if (rows.length < batch.length * width) rows = new Float64Array(batch.length * width);
      traffic.loads(scenarios.outagesOf(batch), problem.run.threads, rows);
      batch.forEach((set, at) => this.add({ set, matrix }, rows, at * width));
    });
    this.trim();
  }

  private add(one: Case, rows: Float64Array, start: number): void {
    const { load, peak, cause, perCapacity = peak } = this;
    const end = start + 2 * peak.length;
    let utilization = 0;
    for (let link = 0, at = start; at < end; link++, at += 2) {
      const busier = Math.max(rows[at], rows[at + 1]);
      if (busier > peak[link] * MORE) {
        peak[link] = busier;
        cause[link] = one;
      }
      if (busier * perCapacity[link] > utilization) utilization = busier * perCapacity[link];
    }
    const [lost, atFailedRouters] = [rows[end], rows[end + 1]];
    if (one.set.length === 0) {
      load.forEach((most, link) => (load[link] = Math.max(most, rows[start + 2 * link], rows[start + 2 * link + 1])));
      this.lostIntact = Math.max(this.lostIntact, lost);
    }
    if (lost > 0) this.lost.add(one, lost, this.scenarios.weightOf(one.set));
    if (atFailedRouters > 0) this.atFailedRouters.add(one, atFailedRouters, this.scenarios.weightOf(one.set));
    const ranks = this.bar ? bySeverity({ lost, utilization }, this.bar) < 0 : lost + utilization > 0;
    if (this.perCapacity && ranks) this.rank({ ...one, lost, utilization }, rows.subarray(start, end));
  }

  private rank(one: Omit<RankedCase, 'link' | 'overloaded'>, row: Float64Array): void {
    const { capacities, maxUtilization, examples } = this.ranking as Ranking;
    let [link, overloaded] = [-1, 0];
    for (let at = 0; at < capacities.length; at++) {
      const utilization = Math.max(row[2 * at], row[2 * at + 1]) / capacities[at];
      if (utilization > maxUtilization * MORE) overloaded++;
      if (link < 0 && utilization > 0 && utilization * MORE >= one.utilization) link = at;
    }
    if (this.worst.push({ ...one, link, overloaded }) >= 2 * examples) this.trim();
  }

  private trim(): void {
    const examples = this.ranking?.examples ?? 0;
    const seen = new Set<string>();
    const isNew = ({ set }: Case): boolean => seen.size < seen.add(set.join()).size;
    this.worst = this.worst.sort(bySeverity).filter(isNew).slice(0, examples);
    if (this.worst.length === examples) this.bar = this.worst.at(-1);
  }
}

type Severity = Pick<RankedCase, 'lost' | 'utilization'>;

function bySeverity(a: Severity, b: Severity): number {
  const moreFirst = (one: number, other: number): number => Number(other > one * MORE) - Number(one > other * MORE);
  return moreFirst(a.lost, b.lost) || moreFirst(a.utilization, b.utilization);
}
