import { partedLinks } from '../../analysis/loss/loss.js';
import type { Outage } from '../../analysis/outage.js';
import { binomial, combinations } from '../../base/combinations.js';
import { CrosslayerError } from '../../base/errors.js';
import { range, union } from '../../base/lists.js';
import { formatNumber, plural } from '../../base/text.js';
import { linkSites, type Route, type Routes } from '../../network/layers.js';
import { riskLinks, scenarioParts, type Threat } from '../../network/risks.js';
import { excess, loadsOf } from '../amounts.js';
import { Listing } from './budget.js';
import { limitsLeaveNoPath, type LimitedPlant } from './paths.js';

/** Links on their routes, with the traffic that they carry while nothing has failed. */
export interface Working extends LimitedPlant {
  readonly routes: Routes;
  readonly carried: Float64Array;
}

/** A link's need for a second path. */
export interface Request {
  readonly link: number;
  readonly source: number;
  readonly target: number;
  readonly amount: number;
  /** The fibers that the path may not use, beside those that the link always avoids. */
  readonly banned: readonly number[];
  /** The states in which the path is in use: one for a detour, and several for a fixed backup. */
  readonly states: readonly number[];
}

/** Requests whose paths are in use at the same time. */
export interface State {
  readonly requests: readonly number[];
  /** The links that have given up their routes. */
  readonly links: readonly number[];
}

/** Paths to find, for restoration or for protection. Each request has some path, capacity and wavelengths aside. */
export interface Task extends Working {
  readonly requests: readonly Request[];
  readonly states: readonly State[];
  /** The traffic on each fiber while nothing has failed. */
  readonly load: Float64Array;
  /** The free wavelengths of each fiber while nothing has failed. Absent if they cannot run out. */
  readonly freeWavelengths?: Float64Array;
}

/** A path and an amount for each request. */
export interface Answer {
  readonly paths: Routes;
  readonly amounts: readonly number[];
  readonly optimal: boolean;
  /** Whether a proof was given up, as its model would not fit the solver. */
  readonly tooLarge?: boolean;
  /** How many states got no search before the run stopped. */
  readonly unplanned?: number;
}

/** An outage, with the requests of its broken links. Each of those has given up its route. */
export interface OutageState extends Outage, State {
  /** The broken links whose ends no fibers join within their limits. */
  readonly unsavable: readonly number[];
}

export interface RestorationTask extends Task {
  readonly states: readonly OutageState[];
}

/** A plan lists every scenario. */
const MOST_SCENARIOS = 200_000;

/** How many scenarios a plan lists at most. Refuses too many. */
export function countScenarios({ risks, failures }: Threat): number {
  const scenarios = range(failures).reduce((total, size) => total + binomial(risks.length, size + 1), 0n);
  if (scenarios <= MOST_SCENARIOS) return Number(scenarios);
  const size = `A plan would list ${plural(scenarios, 'scenario')}, and the limit is ${formatNumber(MOST_SCENARIOS)}.`;
  const cure =
    failures > 1 ? 'Lower --failures, or name the likely combinations as risk groups.' : 'Plan one region at a time.';
  throw new CrosslayerError('LIMIT', `${size} ${cure}`);
}

export function taskOf<Kind extends State>(
  working: Working,
  requests: readonly Request[],
  states: readonly Kind[],
): Task & { states: readonly Kind[] } {
  const { layers, routes, carried } = working;
  const { wavelengths } = layers;
  const riders = loadsOf(wavelengths.length, routes, new Uint8Array(routes.length).fill(1));
  const scarce = wavelengths.some((limit, fiber) => limit < riders[fiber] + routes.length);
  const freeWavelengths = scarce ? wavelengths.map((limit, fiber) => limit - riders[fiber]) : undefined;
  return { ...working, requests, states, load: loadsOf(wavelengths.length, routes, carried), freeWavelengths };
}

/** A request for each link that carries traffic, in each scenario that breaks it and leaves it a way. */
export function restorationTask(working: Working, threat: Threat): RestorationTask {
  const { layers, carried, run } = working;
  const outages = outagesOf(working, threat);
  const parted = partedLinks(layers, outages);
  const listing = new Listing(run);
  const requests: Request[] = [];
  const cuts = outages.map((outage, at): OutageState => {
    const { fibers } = outage;
    const cut = { ...outage, requests: [] as number[], unsavable: [] as number[] };
    listing.addScenario();
    for (const link of outage.links) {
      if (parted[at].has(link) || limitsLeaveNoPath(working, link, fibers)) cut.unsavable.push(link);
      else if (carried[link] > 0) {
        const [source, target] = linkSites(layers, link);
        cut.requests.push(requests.length);
        requests.push({ link, source, target, amount: carried[link], banned: fibers, states: [at] });
      }
    }
    return cut;
  });
  return taskOf(working, requests, cuts);
}

/** One for each set of cut fibers: of each single risk, and of each larger scenario that breaks a link. */
function outagesOf({ layers, routes }: Working, { risks, failures }: Threat): Outage[] {
  const linksOf = riskLinks(layers, routes, risks);
  const outages: Outage[] = [];
  const seen = new Set<string>();
  for (let size = 1; size <= failures; size++) {
    for (const scenario of combinations(range(risks.length), size)) {
      const links = size === 1 ? linksOf[scenario[0]] : union(scenario.map((risk) => linksOf[risk]));
      const first = risks[scenario[0]];
      const { fibers, routers } =
        size === 1 && first.kind === 'fiber' ? { fibers: first.fibers, routers: [] } : scenarioParts(risks, scenario);
      const key = fibers.join();
      if (seen.has(key) || (size > 1 && links.length === 0)) continue;
      seen.add(key);
      outages.push({ scenario, fibers, routers, links });
    }
  }
  return outages;
}

/** The traffic that stays on each fiber in a state. */
export function loadIn({ load, routes, carried }: Task, { links }: State): Float64Array {
  const left = load.slice();
  for (const link of links) for (const fiber of routes[link] ?? []) left[fiber] = excess(left[fiber], carried[link]);
  return left;
}

/** The free wavelengths of each fiber in a state, before any request has a path. */
export function freeWavelengthsIn({ freeWavelengths, routes }: Task, { links }: State): Float64Array | undefined {
  const free = freeWavelengths?.slice();
  if (free) for (const link of links) for (const fiber of routes[link] ?? []) free[fiber]++;
  return free;
}

/** The capacity that a cut leaves for detours: none on a fiber that is cut or has no free wavelength. Always finite. */
export function roomIn(task: Task, cut: OutageState): Float64Array {
  const { capacity } = task.layers;
  const free = freeWavelengthsIn(task, cut);
  const room = loadIn(task, cut);
  for (let fiber = 0; fiber < room.length; fiber++) {
    if (free && free[fiber] <= 0) room[fiber] = 0;
    else room[fiber] = capacity[fiber] === Infinity ? Number.MAX_VALUE : excess(capacity[fiber], room[fiber]);
  }
  for (const fiber of cut.fibers) room[fiber] = 0;
  return room;
}

/** What each fiber needs beyond its capacity, if every path carries its request in full. */
export function spareFor(task: Task, paths: readonly (Route | undefined)[]): Float64Array {
  const { routes, carried } = task;
  const [load, peak] = [task.load.slice(), task.load.slice()];
  for (const { requests, links } of task.states) {
    if (requests.length === 0) continue;
    for (const link of links) for (const fiber of routes[link] ?? []) load[fiber] = excess(load[fiber], carried[link]);
    for (const request of requests) {
      for (const fiber of paths[request] ?? []) {
        load[fiber] += task.requests[request].amount;
        peak[fiber] = Math.max(peak[fiber], load[fiber]);
      }
    }
    for (const path of [...links.map((link) => routes[link]), ...requests.map((request) => paths[request])]) {
      for (const fiber of path ?? []) load[fiber] = task.load[fiber];
    }
  }
  return peak.map((load, fiber) => excess(load, task.layers.capacity[fiber]));
}
