import { classifyRisks } from '../../analysis/failure-classes.js';
import { findFatal } from '../../analysis/fatal-scenarios.js';
import type { Problem } from '../../analysis/problem.js';
import { incidence } from '../../base/graph.js';
import { range } from '../../base/lists.js';
import type { Routes } from '../../network/layers.js';
import { seriesClasses, splitBy, weakLinkSets, withSeries, type Split } from './splits.js';
import { hitsOf, modeledOutage, type ModeledOutage } from './spots.js';
import type { Usage } from './usage.js';

/** A split that an outage must not break. */
export interface Weakness {
  readonly outage: ModeledOutage;
  readonly split: Split;
}

const SCENARIOS_A_ROUND = 200;

/** Finds the rows that a routing breaks, and remembers them for the next model of the same problem. */
export class Separator {
  /** No failure, each single risk, and the larger scenarios that have proved fatal to some routing. */
  readonly outages: ModeledOutage[] = [];
  readonly found: Weakness[] = [];
  private readonly problem: Problem;
  private readonly known = new Map<string, ModeledOutage>();
  private readonly series: number[][];
  /** Losses that are known to break nothing. Most stay the same from one round to the next. */
  private readonly harmless = new Set<string>();

  constructor(problem: Problem) {
    this.problem = problem;
    this.series = seriesClasses(problem.kernel, problem.layers.logical);
    for (const scenario of [[], ...range(problem.threat.risks.length).map((risk) => [risk])]) this.outage(scenario);
  }

  /** The sets of links whose rows matter most: those in series, and those of each router. */
  standingSets(): number[][] {
    const stars = incidence(this.problem.layers.logical).map((links) => withSeries(this.series, links));
    return [...new Set(this.series.filter((links) => links.length > 1)), ...stars];
  }

  /** Some outages that the routes do not survive, which it keeps. Undefined if the run was stopped. */
  fatalOutages(routes: Routes): ModeledOutage[] | undefined {
    const { layers, threat, kernel, run } = this.problem;
    const classes = classifyRisks(layers, routes, threat.risks);
    const fatal = findFatal(kernel, classes, { failures: threat.failures, most: SCENARIOS_A_ROUND }, run);
    return fatal?.map((scenario) => this.outage(scenario));
  }

  /** What the kept outages break. */
  weaknesses(usage: Usage): Weakness[] {
    const { layers, run } = this.problem;
    const { logical } = layers;
    const presence = usage.presence ?? new Float64Array(logical.from.length).fill(1);
    const up = Float64Array.from(presence);
    const seen = new Set<string>();
    const weaknesses: Weakness[] = [];
    for (const outage of this.outages) {
      if (run.shouldStop()) break;
      const losses = [...hitsOf(layers, outage, usage)].map(([link, [, share]]) => [link, share]);
      if (losses.length === 0 && outage.routers.length === 0 && outage.scenario.length > 0) continue;
      const key = `${outage.routers.join()};${losses.join()}`;
      if (seen.has(key) || (!usage.presence && this.harmless.has(key))) continue;
      for (const [link, share] of losses) up[link] -= share;
      const sets = weakLinkSets(logical, outage.routers, up);
      for (const [link] of losses) up[link] = presence[link];
      if (sets.length === 0) (usage.presence ? seen : this.harmless).add(key);
      const lifted = new Map(sets.map((set) => withSeries(this.series, set)).map((links) => [links.join(), links]));
      for (const links of lifted.values()) weaknesses.push({ outage, split: splitBy(logical, links, outage.routers) });
    }
    for (const weakness of weaknesses) this.found.push(weakness);
    return weaknesses;
  }

  private outage(scenario: readonly number[]): ModeledOutage {
    let outage = this.known.get(scenario.join());
    if (outage) return outage;
    outage = modeledOutage(this.problem.threat.risks, scenario);
    this.known.set(scenario.join(), outage);
    this.outages.push(outage);
    return outage;
  }
}
