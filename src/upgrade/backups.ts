// Backups in place of an upgrade's new links. While the steps are ordered, each backup is a new link of its own.
import { type Candidate } from '../mapping/candidate.js';
import { protect } from '../mapping/protect/protect.js';
import { routesAndBackups } from '../mapping/protect/protection.js';
import { verdictOn } from '../mapping/verdict.js';
import { protectedLinks } from '../network/backups.js';
import type { Link, ResultDocument } from '../network/document.js';
import type { Route, Routes } from '../network/layers.js';
import { Network, resultDocument } from '../network/network.js';
import { idMaker } from '../network/normalize.js';
import type { UpgradeResult, UpgradeStep } from './result.js';
import { routeFindings, type Trial, type Trials } from './trial.js';

export interface WithBackups {
  /** Its new links stand for the backups. */
  readonly trial: Trial;
  /** Turns the finished upgrade of that trial into one with backups. */
  readonly finish: (routes: Routes, result: UpgradeResult) => ResultDocument<UpgradeResult, true>;
}

/** What the solver may spend on the count of protected links, and on their length: seconds each. */
const WORK = { count: 2e8, length: 5e7 };

/** Undefined unless backups on the trial's fibers let the network survive without its new links. */
export function backupsInstead(given: Network, trials: Trials, chosen: Trial): WithBackups | undefined {
  if (chosen.status !== 'survivable' || chosen.links === 0) return undefined;
  const laid = new Network({ ...chosen.network.document, logical: given.document.logical, result: undefined });
  const problem = trials.problemOn(laid);
  const found = protect(problem, [...laid.layers.routes.keys()], { depth: 'auto', work: WORK });
  const first = verdictOn(laid, problem, found, { augment: true });
  if (first.verdict.status !== 'survivable') return undefined;

  const { routes, backups } = earlierFirst(found, given.fibers.ids.length);
  const links = protectedLinks({ backups });
  const { logical, ...rest } = resultDocument(laid, routes, undefined);
  const newId = idMaker('backup-', new Set(laid.links.ids));
  const twins = links.map((link): Link => {
    return { ...logical.links[link], id: newId(1), pinned: false, route: laid.fiberIds(backups[link] ?? []) };
  });
  const network = new Network({ ...rest, logical: { ...logical, links: [...logical.links, ...twins] } });
  const behind = new Map(twins.map(({ id }, at) => [id, laid.links.ids[links[at]]]));

  const finish = (both: Routes, planned: UpgradeResult): ResultDocument<UpgradeResult, true> => {
    const final = routesAndBackups({ links, routes: both });
    const { network: upgraded, verdict } = verdictOn(laid, problem, final, { augment: true });
    const result: UpgradeResult = {
      ...planned,
      ...routeFindings(verdict),
      status: verdict.status === 'survivable' ? 'survivable' : 'unknown',
      fewestAdded: true,
      ...found.details,
      ...(verdict.protected && { protected: verdict.protected }),
      ...(verdict.sharedBackups && { sharedBackups: verdict.sharedBackups }),
      steps: planned.steps.map((step) => withBackupSteps(step, behind)),
    };
    // The links that stood for backups were held to more than the real limits.
    if (!verdict.brokenLimits) delete result.brokenLimits;
    delete result.added;
    return resultDocument(upgraded, final.routes, result);
  };
  return { trial: { ...chosen, network, links: links.length }, finish };
}

/** The working route is the one that can be lit first, so that a link is protected only once the fibers for that are laid. */
function earlierFirst({ routes, backups = [] }: Candidate, existing: number): { routes: Routes; backups: Routes } {
  const lastLaid = (route: Route = []): number => Math.max(existing - 1, ...route);
  const swaps = (link: number): boolean =>
    backups[link] !== undefined && lastLaid(backups[link]) < lastLaid(routes[link]);
  return {
    routes: routes.map((route, link) => (swaps(link) ? backups[link] : route)),
    backups: backups.map((backup, link) => (swaps(link) ? routes[link] : backup)),
  };
}

function withBackupSteps(step: UpgradeStep, behind: ReadonlyMap<string, string>): UpgradeStep {
  const routes = step.routes.map((moved) => {
    const id = behind.get(moved.id);
    return id === undefined ? moved : { ...moved, id, backup: true as const };
  });
  const id = step.kind === 'link' ? behind.get(step.id ?? '') : undefined;
  return { ...step, ...(id !== undefined && { kind: 'protect', id }), routes };
}
