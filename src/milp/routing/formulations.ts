import type { Problem } from '../../analysis/problem.js';
import { emptyLists, sum } from '../../base/lists.js';
import { streamPrimaryCuts } from '../../paths/cut-stream.js';
import { checkModelSize, type Model } from '../model.js';
import type { Lightpaths } from './lightpaths.js';
import type { Separator } from './separator.js';
import { linksBetweenSurvivors, splitBy, type Split } from './splits.js';
import type { ModeledOutage } from './spots.js';
import { SurvivalRows, type Loss } from './survival-rows.js';
import type { Usage } from './usage.js';

/**
 * How a model says that the routers stay connected. All have the same optimum. Each adds scenarios of several risks
 * only when a solution fails them.
 *
 * | name | rows |
 * | --- | --- |
 * | `cutset` | Modiano and Narula-Tam's cutset rows, added when a solution breaks them; by far the fastest |
 * | `all-cutsets` | the same, for every primary cut from the start |
 * | `todimala` | every primary cut, on a binary variable for each link and risk (Todimala and Ramamurthy) |
 * | `flow` | for each risk, a flow between the routers over the links that stay up (Lin) |
 */
export type Formulation = 'cutset' | 'all-cutsets' | 'todimala' | 'flow';

export const FORMULATIONS: readonly Formulation[] = ['cutset', 'all-cutsets', 'todimala', 'flow'];

/** A formulation at work on one model. */
export interface Protection {
  /** Adds rows that a solution breaks, given outages that its routes do not survive. Returns whether it added any. */
  mend(usage: Usage, fatal: readonly ModeledOutage[]): boolean;
  /** Adds rows that branching is likely to need, since a solve cannot take rows on its way. */
  anticipate(): void;
}

interface Parts {
  readonly problem: Problem;
  readonly model: Model;
  readonly paths: Lightpaths;
  readonly separator: Separator;
}

const CURE = 'Use the formulation cutset, which adds only the rows that it needs, or a heuristic.';

export function protect(formulation: Formulation, parts: Parts): Protection {
  const rows = new SurvivalRows(parts.model, parts.problem.layers, parts.paths);
  if (formulation === 'cutset') return cutsOnDemand(parts, rows);
  if (formulation === 'flow') return wholeOutages(parts, flowWriter(parts, rows));
  return wholeOutages(parts, primaryCutWriter(parts, rows, formulation === 'todimala' ? rows.groupLoss : rows.loss));
}

function cutsOnDemand({ problem, paths, separator }: Parts, rows: SurvivalRows): Protection {
  const { layers, threat, run } = problem;
  const spread = new Set<string>();
  let pending: (readonly number[])[] = separator.standingSets();
  const singlesAt = emptyLists<ModeledOutage>(layers.length.length);
  for (const outage of separator.outages.slice(1, 1 + threat.risks.length)) {
    for (const fiber of threat.risks[outage.scenario[0]].fibers) singlesAt[fiber].push(outage);
  }
  for (const { outage, split } of separator.found) if (!run.shouldStop()) rows.addSplit(outage, split);
  let anticipated = false;
  return {
    mend(usage) {
      const weaknesses = separator.weaknesses(usage);
      if (anticipated) pending.push(...weaknesses.map(({ split }) => split.links));
      return weaknesses.filter(({ outage, split }) => rows.addSplit(outage, split)).length > 0;
    },
    anticipate() {
      for (const links of pending) {
        if (spread.has(links.join()) || run.shouldStop()) continue;
        spread.add(links.join());
        if (links.some((link) => paths.presence[link] !== undefined)) continue;
        const split = splitBy(layers.logical, links, []);
        const near = new Set(links.flatMap((link) => [...paths.reach(link)].flatMap((fiber) => singlesAt[fiber])));
        for (const outage of near) {
          rows.addSplit(outage, outage.routers.length > 0 ? splitBy(layers.logical, links, outage.routers) : split);
        }
      }
      [pending, anticipated] = [[], true];
    },
  };
}

/** Writes all the rows of an outage at once: of single risks from the start, and of others when they prove fatal. */
function wholeOutages({ problem, separator }: Parts, write: (outage: ModeledOutage) => void): Protection {
  const done = new Set<ModeledOutage>();
  const add = (outages: readonly ModeledOutage[]): boolean => {
    const fresh = outages.filter((outage) => !done.has(outage));
    for (const outage of fresh) {
      if (problem.run.shouldStop()) break;
      done.add(outage);
      write(outage);
    }
    return fresh.length > 0;
  };
  add(separator.outages);
  return { mend: (_, fatal) => add(fatal), anticipate: () => undefined };
}

function flowWriter({ problem, model, separator }: Parts, rows: SurvivalRows): (outage: ModeledOutage) => void {
  const { from, nodes } = problem.layers.logical;
  const flows = 2 * from.length * separator.outages.length;
  const { variables, rows: written, nonzeros } = model.size;
  const balances = nodes * separator.outages.length;
  checkModelSize(
    { variables: variables + flows, rows: written + flows + balances, nonzeros: nonzeros + 5 * flows },
    CURE,
  );
  return (outage) => rows.addFlow(outage);
}

function primaryCutWriter(parts: Parts, rows: SurvivalRows, loss: Loss): (outage: ModeledOutage) => void {
  const { problem, model, separator } = parts;
  const byFailedRouters = new Map<string, Split[]>();
  const size = model.size;
  const cutsFor = ({ routers }: ModeledOutage): Split[] => {
    const key = routers.join();
    let cuts = byFailedRouters.get(key);
    if (cuts) return cuts;
    byFailedRouters.set(key, (cuts = []));
    const uses = sum(separator.outages.map((outage) => Number(outage.routers.join() === key)));
    for (const cut of primaryCuts(problem, routers)) {
      size.rows += uses;
      size.nonzeros += 2 * uses * cut.links.length;
      checkModelSize(size, CURE);
      cuts.push(cut);
    }
    return cuts;
  };
  // All are counted before any is written.
  for (const outage of separator.outages) cutsFor(outage);
  return (outage) => cutsFor(outage).forEach((cut) => rows.addSplit(outage, cut, loss));
}

/** The primary cuts among the remaining routers, or an empty cut if no links join them. */
function* primaryCuts({ layers, kernel, run }: Problem, failed: readonly number[]): Generator<Split> {
  const { logical } = layers;
  if (splitBy(logical, [], failed).needed > 0) {
    yield { links: [], needed: 1 };
    return;
  }
  const costs = new Float64Array(logical.from.length).fill(Infinity);
  for (const link of linksBetweenSurvivors(logical, failed)) costs[link] = 0;
  const graph = kernel.graph(logical, costs);
  try {
    for (const { edges } of streamPrimaryCuts(graph)) {
      if (run.shouldStop()) return;
      yield { links: edges, needed: 1 };
    }
  } finally {
    graph.dispose();
  }
}
