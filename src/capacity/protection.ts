import { partedLinks } from '../analysis/loss/loss.js';
import { emptyLists, invert, range, union } from '../base/lists.js';
import { Effort } from '../milp/effort.js';
import { linkSites } from '../network/layers.js';
import type { Network } from '../network/network.js';
import { riskLinks, type Threat } from '../network/risks.js';
import { cycleCover } from './cycles/cover.js';
import { describeSpare } from './describe.js';
import type { Settings } from './options.js';
import { mindClock } from './restoration/budget.js';
import { limitsLeaveNoPath } from './restoration/paths.js';
import { leastSpare, type SpareAnswer } from './restoration/spare.js';
import {
  restorationTask,
  taskOf,
  type Answer,
  type Request,
  type RestorationTask,
  type Task,
  type Working,
} from './restoration/task.js';
import type { OpticalProtection, ProtectionCost } from './result.js';

/** A backup stands for many detours, so it deserves the effort of as many. */
const THOROUGHNESS = 10;

/** What the proof of each scheme of paths, and the search for each kind of cycle, may spend. */
const EFFORT = { paths: 1e8, pCycles: 3e8, rings: 1e8 };

/** Only an exact method under a time limit works until that limit. All else ends by counted effort. */
function isOpenEnded({ run }: Working, { exact }: Settings): boolean {
  return exact && run.timed;
}

/** What each scheme would add. `planned` is the plan's own stage 2, if that answers the same question. */
export function compareProtection(
  network: Network,
  working: Working,
  threat: Threat,
  settings: Settings,
  planned?: { task: RestorationTask; answer: Answer; spare: Float64Array },
): OpticalProtection {
  const open = isOpenEnded(working, settings);
  const effortOf = (work: number): Effort => new Effort(open ? Infinity : work);
  // Each scheme leaves time for those that follow it.
  const share = (left: number): Working => ({ ...working, run: working.run.within(working.run.secondsLeft() / left) });
  const pathsFor = (task: Task, thoroughness: number): SpareAnswer =>
    leastSpare(
      task,
      { method: 'heuristic', exact: settings.exact },
      thoroughness,
      open ? undefined : effortOf(EFFORT.paths),
    );

  const task = planned?.task ?? restorationTask(share(open ? 5 : 1), { ...threat, failures: 1 });
  const { spare, paths, optimal } = planned ? { ...planned.answer, spare: planned.spare } : pathsFor(task, 1);
  const blocked = task.requests.filter((_, request) => !paths[request]).map(({ link }) => link);
  const lost = union([blocked, ...task.states.map(({ unsavable }) => unsavable)]).filter(
    (link) => working.carried[link] > 0,
  );
  const backups = backupCosts(network, working, threat, (own, left) =>
    pathsFor({ ...own, run: share(open ? 2 + left : 1).run }, THOROUGHNESS),
  );
  const ringCover = cycleCover(network, share(2), false, effortOf(EFFORT.rings));
  const pCycles = cycleCover(network, working, true, effortOf(EFFORT.pCycles));
  const restoration = { ...describeSpare(network, spare), unprotected: network.linkIds(lost), optimal };
  return { ...backups, restoration, pCycles, ringCover };
}

/**
 * Protection is restoration with one path for all of a link's failures, and with no route ever freed. Under 1+1 all
 * backups are in use at once.
 */
function backupCosts(
  network: Network,
  working: Working,
  { risks }: Threat,
  solve: (task: Task, tasksLeft: number) => SpareAnswer,
): OpticalProtection {
  const { layers, routes, carried } = working;
  const loaded = range(routes.length).filter((link) => carried[link] > 0);
  const risksOf = invert(riskLinks(layers, routes, risks), routes.length);
  const wanted = loaded.map((link): Request => {
    const [source, target] = linkSites(layers, link);
    const states = risksOf[link].filter(
      (at) => risks[at].kind !== 'site' || ![source, target].includes(risks[at].index),
    );
    const banned = union([routes[link] ?? [], ...states.map((risk) => risks[risk].fibers)]);
    mindClock(working.run, banned.length);
    return { link, source, target, amount: carried[link], banned, states };
  });
  const parted = partedLinks(
    layers,
    wanted.map(({ link, banned }) => ({ fibers: banned, links: [link] })),
  );
  const needs = wanted.filter(
    ({ link, banned }, at) => parted[at].size === 0 && !limitsLeaveNoPath(working, link, banned),
  );

  const costOf = (requests: Request[], stateCount: number, tasksLeft: number): ProtectionCost => {
    const members = emptyLists(stateCount);
    requests.forEach(({ states }, request) => states.forEach((state) => members[state].push(request)));
    const task = taskOf(
      working,
      requests,
      members.map((own) => ({ requests: own, links: [] })),
    );
    const { paths, spare, optimal } = solve(task, tasksLeft);
    const backups = new Map<number, string[]>();
    paths.forEach((path, request) => path && backups.set(requests[request].link, network.fiberIds(path)));
    return {
      ...describeSpare(network, spare),
      backups: Object.fromEntries([...backups].map(([link, path]) => [network.links.ids[link], path])),
      unprotected: network.linkIds(loaded.filter((link) => !backups.has(link))),
      optimal,
    };
  };
  // A link that no risk can break needs its backup in a state of its own.
  const shared = needs.map((need, at) => (need.states.length > 0 ? need : { ...need, states: [risks.length + at] }));
  return {
    dedicated: costOf(
      needs.map((need) => ({ ...need, states: [0] })),
      1,
      2,
    ),
    shared: costOf(shared, risks.length + needs.length, 1),
  };
}
