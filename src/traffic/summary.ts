// Turns peaks into the user's ids.
import type { Problem } from '../analysis/problem.js';
import { tidy } from '../base/values.js';
import { MORE } from '../kernel/traffic.js';
import type { Network } from '../network/network.js';
import { riskName, type Risk, type RiskName } from '../network/risks.js';
import { Peaks, type Ranking } from './peaks.js';
import type { LinkLoad, Simulation, TrafficMaintenance, TrafficScenario } from './result.js';
import type { ClassSet, Scenarios } from './scenarios.js';
import type { Workload } from './workload.js';

export function simulationOf(
  network: Network,
  problem: Problem,
  workload: Workload,
  scenarios: Scenarios,
  ranking: Ranking,
): Simulation {
  const { capacities, maxUtilization } = ranking;
  const peaks = new Peaks(problem, workload, scenarios, ranking);
  const { lost, atFailedRouters } = peaks;
  const named = (set: ClassSet): RiskName[] => scenarios.risksOf(set).map((risk) => riskName(network, risk));
  const which = (matrix: number): { matrix?: number } => (workload.matrices.length > 1 ? { matrix } : {});
  const most = (values: readonly number[]): number => tidy(values.reduce((a, b) => Math.max(a, b), 0));

  const utilizations = Array.from(peaks.peak, (peak, link) => (peak === 0 ? 0 : peak / capacities[link]));
  const links = network.links.ids.map((id, link): LinkLoad => {
    const [load, capacity] = [peaks.load[link], capacities[link]];
    const { set, matrix } = peaks.cause[link];
    const use = capacity < Infinity && { capacity, utilization: tidy(utilizations[link]) };
    const peak = tidy(Math.max(load, peaks.peak[link]));
    return { id, load: tidy(load), peak, cause: named(set), ...which(matrix), ...use };
  });
  const overloaded = network.links.ids.filter((_, link) => utilizations[link] > maxUtilization * MORE);
  const highest = utilizations.reduce((a, b) => Math.max(a, b), 0);
  const worst = peaks.worst.map(({ set, matrix, link, ...one }): TrafficScenario => {
    const busiest = link >= 0 && { link: network.links.ids[link], utilization: tidy(one.utilization) };
    return { risks: named(set), ...which(matrix), lost: tidy(one.lost), ...busiest, overloaded: one.overloaded };
  });
  return {
    fits: overloaded.length === 0 && lost.worst === 0,
    failures: problem.threat.failures,
    risks: [...problem.threat.kinds],
    scenarios: scenarios.count,
    maxUtilization,
    links,
    overloaded,
    ...(highest > 0 && { growth: tidy(maxUtilization / highest) }),
    lost: {
      total: most(lost.totals),
      worst: tidy(lost.worst),
      cause: named(lost.cause),
      intact: tidy(peaks.lostIntact),
      scenarios: most(lost.scenarios),
      atFailedRouters: { total: most(atFailedRouters.totals), worst: tidy(atFailedRouters.worst) },
    },
    worst,
  };
}

export function maintenanceOf(
  network: Network,
  down: readonly Risk[],
  scenarios: Scenarios,
  before: Simulation,
  during: Simulation,
): TrafficMaintenance {
  const { fits, overloaded, growth, lost } = before;
  const worse = during.links
    .map(({ id, peak }, link) => ({ id, before: before.links[link].peak, peak }))
    .filter((link) => link.peak > link.before * MORE)
    .sort((a, b) => b.peak - b.before - (a.peak - a.before));
  return {
    risks: down.map((risk) => riskName(network, risk)),
    links: network.linkIds(scenarios.down.links),
    routers: network.routerIds(scenarios.down.routers),
    before: { fits, overloaded, ...(growth !== undefined && { growth }), lost },
    worse,
  };
}
