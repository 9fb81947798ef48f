import { graphOf } from '../../base/graph.js';
import { range, sum } from '../../base/lists.js';
import { checkNumber } from '../../base/options.js';
import { unfolded } from '../../network/backups.js';
import { courseOf } from '../../network/course.js';
import { hasPosition } from '../../network/geography.js';
import type { Layers, Routes } from '../../network/layers.js';
import type { Network } from '../../network/network.js';
import { scenarioParts, type Risk } from '../../network/risks.js';
import { classifyRisks, type FailureClasses } from '../failure-classes.js';

/** How often fibers without an `unavailability` are cut, and for how long. */
export interface RepairOptions {
  /** Cuts a year in 1,000 km of fiber. Default 2.7. */
  cutRate?: number;
  /** The mean time to repair a cut, in hours. Default 12. */
  repairHours?: number;
}

/** What stood in for the figures that the document lacks. */
export interface AvailabilityAssumptions extends Required<RepairOptions> {
  /** How many fibers have no `unavailability`, and got one from their length. */
  fromLength: number;
  /** How many of those have no length either, and count as 1 km. */
  withoutLength: number;
  /** How many groups and sites among the risks have no `unavailability`, and so never fail. */
  neverFail: number;
}

export const HOURS_A_YEAR = 365.25 * 24;
const MOST_RATE = 1e6;
/** Keeps a class's odds finite, and moves its probability by less than 1e-217. */
const LEAST_LOG_UP = -500;

/** The share of time that each risk is down. */
export function unavailabilities(
  { document, layers }: Network,
  risks: readonly Risk[],
  options: RepairOptions,
): { down: number[]; assumed: AvailabilityAssumptions } {
  const cutRate = checkNumber('cutRate', options.cutRate ?? 2.7, 0, MOST_RATE);
  const repairHours = checkNumber('repairHours', options.repairHours ?? 12, 0, MOST_RATE);
  const assumed = { cutRate, repairHours, fromLength: 0, withoutLength: 0, neverFail: 0 };
  const { nodes, links } = document.physical;
  const lists = { fiber: links, group: document.riskGroups ?? [], site: nodes };
  const located = nodes.some(hasPosition) || links.some((fiber) => courseOf(fiber));
  const down = risks.map(({ kind, index }) => {
    const given = lists[kind][index].unavailability;
    if (given !== undefined) return given;
    assumed[kind === 'fiber' ? 'fromLength' : 'neverFail']++;
    if (kind !== 'fiber') return 0;
    if (!located && links[index].length === undefined) assumed.withoutLength++;
    const odds = (layers.length[index] / 1000) * ((cutRate * repairHours) / HOURS_A_YEAR);
    return odds / (1 + odds);
  });
  return { down, assumed };
}

/** The part of a network that is left to chance. Each class fails as one risk, independently of the others. */
export interface Chances {
  /** Each class is its own only member. */
  readonly classes: FailureClasses;
  /** The document's position of each router of the classes' model. Those that are always down are not in it. */
  readonly routers: readonly number[];
  /** The risks behind each class. */
  readonly risks: readonly (readonly number[])[];
  /** For each class, the logarithm of the probability that none of its risks has failed. */
  readonly logUp: readonly number[];
}

/** Leaves out the risks that never fail, and all that those take down which always do. Undefined if no router is left. */
export function chancesOf(
  given: Layers,
  working: Routes,
  risks: readonly Risk[],
  down: readonly number[],
): Chances | undefined {
  const { layers, routes } = unfolded(given, working);
  const all = range(risks.length);
  const lost = scenarioParts(
    risks,
    all.filter((risk) => down[risk] === 1),
  );
  const [cut, removed] = [new Set(lost.fibers), new Set(lost.routers)];
  const { nodes, from, to } = layers.logical;
  const rank = new Int32Array(nodes).fill(-1);
  const routers = range(nodes).filter((router) => !removed.has(router));
  if (routers.length === 0) return undefined;
  routers.forEach((router, at) => (rank[router] = at));
  const links = range(from.length).filter((link) => routes[link]?.every((fiber) => !cut.has(fiber)));
  const logical = graphOf(
    routers.length,
    links.map((link) => [rank[from[link]], rank[to[link]]]),
  );
  const uncertain = all.filter((risk) => down[risk] > 0 && down[risk] < 1);
  const classes = classifyRisks(
    { ...layers, logical },
    links.map((link) => routes[link]),
    uncertain.map((at) => ({ ...risks[at], router: risks[at].router < 0 ? -1 : rank[risks[at].router] })),
  );
  const behind = classes.members.map((members) => members.map((at) => uncertain[at]));
  const own = range(behind.length);
  return {
    classes: { ...classes, members: own.map((at) => [at]), classOf: Int32Array.from(own), idle: [] },
    routers: classes.routerOrder.map((at) => routers[at]),
    risks: behind,
    logUp: behind.map((members) => Math.max(LEAST_LOG_UP, sum(members.map((risk) => Math.log1p(-down[risk]))))),
  };
}
