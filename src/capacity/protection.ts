import { partsWithout } from '../base/graph.js';
import { emptyLists, invert, range, union } from '../base/lists.js';
import { linkSites } from '../network/layers.js';
import type { Network } from '../network/network.js';
import { riskLinks, type Threat } from '../network/risks.js';
import { describeSpare } from './describe.js';
import type { Settings } from './options.js';
import { limitsLeaveNoPath } from './restoration/paths.js';
import { leastSpare } from './restoration/spare.js';
import { taskOf, type Request, type Working } from './restoration/task.js';
import type { OpticalProtection, ProtectionCost } from './result.js';

/** A backup stands for many detours, so it deserves the effort of as many. */
const THOROUGHNESS = 10;

/**
 * Protection is restoration with one path for all of a link's failures, and with no route ever freed. Under 1+1 all
 * backups are in use at once.
 */
export function opticalProtection(
  network: Network,
  working: Working,
  { risks }: Threat,
  { exact }: Settings,
): OpticalProtection {
  const { layers, routes, carried } = working;
  const loaded = range(routes.length).filter((link) => carried[link] > 0);
  const risksOf = invert(riskLinks(layers, routes, risks), routes.length);
  const needs = loaded.flatMap((link): Request[] => {
    const [source, target] = linkSites(layers, link);
    const states = risksOf[link].filter(
      (at) => risks[at].kind !== 'site' || ![source, target].includes(risks[at].index),
    );
    const banned = union([routes[link] ?? [], ...states.map((risk) => risks[risk].fibers)]);
    if (!partsWithout(layers.plant, banned).together(source, target) || limitsLeaveNoPath(working, link, banned))
      return [];
    return [{ link, source, target, amount: carried[link], banned, states }];
  });

  const costOf = (requests: Request[], stateCount: number): ProtectionCost => {
    const members = emptyLists(stateCount);
    requests.forEach(({ states }, request) => states.forEach((state) => members[state].push(request)));
    const task = taskOf(
      working,
      requests,
      members.map((own) => ({ requests: own, links: [] })),
    );
    const { paths, spare, optimal } = leastSpare(task, { method: 'heuristic', exact }, THOROUGHNESS);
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
    ),
    shared: costOf(shared, risks.length + needs.length),
  };
}
