import type { Problem } from '../analysis/problem.js';
import { sameList } from '../base/lists.js';
import { tidy } from '../base/values.js';
import { MORE, type Demands } from '../kernel/traffic.js';
import { routeLength, type Layers, type Route } from '../network/layers.js';
import type { Network } from '../network/network.js';
import { riskName, type RiskName } from '../network/risks.js';
import type { DemandPath } from './result.js';
import type { ClassSet, Scenarios } from './scenarios.js';
import { forEachBatch, prepared, type Workload } from './workload.js';

/** Light in glass covers about 200 km in a millisecond. */
const KM_A_MILLISECOND = 200;

/** Each pair's longest path, with nothing failed and in the worst scenario. */
export function demandPaths(
  network: Network,
  problem: Problem,
  routes: readonly Route[],
  workload: Workload,
  scenarios: Scenarios,
): DemandPath[] {
  const { layers, run } = problem;
  const pairs = pairsOf(workload.matrices, layers.logical.nodes);
  const { length: count } = pairs.amount;
  const working = new Float64Array(routes.map((route) => routeLength(layers, route)));
  const [intact, worst] = [new Float64Array(count), new Float64Array(count)];
  const [cause, lostIn] = [0, 1].map(() => new Array<ClassSet | undefined>(count).fill(undefined));
  forEachBatch(problem, prepared(problem, { ...workload, matrices: [pairs] }), scenarios, (traffic, whole) => {
    for (const { batch, lengths } of byRoutesInUse(layers, working, scenarios, whole)) {
      const {
        length,
        longestIn,
        lostIn: lost,
      } = traffic.longestPaths(scenarios.outagesOf(batch), lengths, run.threads);
      if (batch[0].length === 0) {
        intact.set(traffic.longestPaths(scenarios.outagesOf([[]]), lengths, 1).length);
        worst.set(intact);
      }
      for (let pair = 0; pair < count; pair++) {
        if (length[pair] > worst[pair] * MORE) [worst[pair], cause[pair]] = [length[pair], batch[longestIn[pair]]];
        if (lost[pair] >= 0) lostIn[pair] ??= batch[lost[pair]];
      }
    }
  });

  const named = (set: ClassSet = []): RiskName[] => scenarios.risksOf(set).map((risk) => riskName(network, risk));
  return Array.from(pairs.amount, (amount, pair): DemandPath => {
    const ends = [pairs.source[pair], pairs.target[pair]];
    const [source, target] = network.routerIds(ends);
    const hasPath = lostIn[pair]?.length !== 0 && !ends.some((router) => scenarios.down.routers.includes(router));
    const figures = hasPath && {
      length: tidy(intact[pair]),
      delay: tidy(intact[pair] / KM_A_MILLISECOND),
      worstLength: tidy(worst[pair]),
      worstDelay: tidy(worst[pair] / KM_A_MILLISECOND),
    };
    const lost = lostIn[pair] && { lostIn: named(lostIn[pair]) };
    return { source, target, amount: tidy(amount), ...figures, cause: named(cause[pair]), ...lost };
  });
}

/** Parts a batch, in order, into runs in which the links have the same lengths: a backup is longer or shorter. */
function* byRoutesInUse(
  layers: Layers,
  working: Float64Array,
  scenarios: Scenarios,
  sets: readonly ClassSet[],
): Generator<{ batch: readonly ClassSet[]; lengths: Float64Array }, void, void> {
  const { backups } = layers;
  if (!backups) {
    yield { batch: sets, lengths: working };
    return;
  }
  const switched = sets.map((set) => scenarios.onBackup(set));
  for (let first = 0, end = 0; first < sets.length; first = end) {
    while (end < sets.length && sameList(switched[end], switched[first])) end++;
    const lengths = working.slice();
    for (const link of switched[first]) lengths[link] = routeLength(layers, backups[link] ?? []);
    yield { batch: sets.slice(first, end), lengths };
  }
}

/** The pairs of distinct routers that have traffic, as first listed, each with its most in any matrix. */
function pairsOf(matrices: readonly Demands[], routers: number): Demands {
  const most = new Map<number, number>();
  for (const { source, target, amount } of matrices) {
    const sums = new Map<number, number>();
    amount.forEach((part, at) => {
      const pair = source[at] * routers + target[at];
      if (part > 0 && source[at] !== target[at]) sums.set(pair, (sums.get(pair) ?? 0) + part);
    });
    for (const [pair, sum] of sums) most.set(pair, Math.max(most.get(pair) ?? 0, sum));
  }
  return {
    source: Int32Array.from(most.keys(), (pair) => Math.floor(pair / routers)),
    target: Int32Array.from(most.keys(), (pair) => pair % routers),
    amount: Float64Array.from(most.values()),
  };
}
