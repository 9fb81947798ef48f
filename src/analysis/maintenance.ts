// Runs a test on what remains while something is out of service, and compares.
import { range, union } from '../base/lists.js';
import { refuseOption } from '../base/options.js';
import { Run } from '../base/run.js';
import { isObject } from '../base/values.js';
import { type Link } from '../network/document.js';
import { canStillFail, downRisks, type DownOption, type OutOfService } from '../network/down.js';
import { Network, withLogicalLayer, type NetworkInput } from '../network/network.js';
import { riskName, threatOf, type Risk, type RiskName } from '../network/risks.js';
import type { AuditOptions } from './audit.js';
import { riskLosses, type Loss } from './loss/loss.js';
import { outageOf } from './outage.js';

/** What the option `down` takes out, and what that makes worse. */
export interface Maintenance<Result> extends OutOfService {
  /** The same test with everything in service. */
  before: Result;
  /** The risks that alone part more pairs of routers than with everything in service, the greatest rise first. */
  worse: {
    /** What fails. */
    risk: RiskName;
    /** Its loss with everything in service. */
    before: Loss;
    /** Its loss during the maintenance. */
    loss: Loss;
  }[];
}

/** Options that are no object are left for the test itself to refuse. */
export function hasDown(options: unknown): boolean {
  return isObject(options) && options.down !== undefined;
}

export function duringMaintenance<Options extends AuditOptions & DownOption, Result>(
  test: (network: Network, options: Options) => Result,
  input: NetworkInput,
  options: Options,
): Result & { down?: Maintenance<Result> } {
  const run = new Run(options);
  const network = withLogicalLayer(input, options);
  const down = downRisks(network, options);
  const before = test(network, { ...options, down: undefined }) as Result & object;
  if (!down) return before;
  const { routes, backups } = network.layers;
  const links = outageOf(routes, down, range(down.length), backups).links.filter((link) => routes[link]);
  const rest = remainderOf(network, down, new Set(links));
  if (rest.layers.logical.nodes === 0) refuseOption('down takes out every router, so nothing is left to test');
  const onlyGroups = threatOf(network.layers, options).kinds.join() === 'groups';
  if (onlyGroups && rest.layers.groups.length === 0) {
    refuseOption('down takes out every risk group, so none is left to fail', 'Add fibers or sites to --risks.');
  }
  const during = test(rest, { ...options, down: undefined, timeLimit: run.secondsLeft() });
  const out = {
    risks: down.map((risk) => riskName(network, risk)),
    links: network.linkIds(links),
    routers: network.routerIds(down.flatMap(({ router }) => (router < 0 ? [] : [router]))),
  };
  return { ...during, down: { ...out, before, worse: worseRisks(network, rest, options) } };
}

/** A saved plan or result speaks of the whole network, so it is left out too. */
function remainderOf({ document, layers, sites, fibers }: Network, down: Risk[], links: Set<number>): Network {
  const cut = new Set(union(down.map((risk) => risk.fibers)).map((fiber) => fibers.ids[fiber]));
  const isUp = canStillFail(down);
  const siteIsUp = (index: number): boolean => isUp({ kind: 'site', index, fibers: [], router: -1 });
  // A protected link that has lost one of its routes goes on with the other.
  const onWhatIsLeft = (link: Link, at: number): Link => {
    const both = [layers.routes[at], layers.backups?.[at]].map((route) => route?.map((fiber) => fibers.ids[fiber]));
    const [route, backup] = both.filter((ids) => ids?.every((id) => !cut.has(id)));
    const lit = route === both[0] ? {} : { channels: link.backupChannels, regenerators: link.backupRegenerators };
    return both[1] ? { ...link, route, backup, ...lit } : link;
  };
  const groups = document.riskGroups?.map((group) => ({ ...group, links: group.links.filter((id) => !cut.has(id)) }));
  return new Network({
    version: document.version,
    physical: {
      nodes: document.physical.nodes.filter((_, site) => siteIsUp(site)),
      links: document.physical.links
        .map((fiber, at) => ({ ...fiber, length: layers.length[at] }))
        .filter(({ id }) => !cut.has(id)),
    },
    logical: {
      nodes: [...layers.routerSite].filter(siteIsUp).map((site) => ({ id: sites.ids[site] })),
      links: (document.logical?.links ?? []).map(onWhatIsLeft).filter((_, link) => !links.has(link)),
    },
    riskGroups: groups?.filter((group, at) => group.links.length > 0 || layers.groups[at].length === 0),
  });
}

function worseRisks(whole: Network, rest: Network, options: AuditOptions): Maintenance<unknown>['worse'] {
  const lossesOf = (network: Network): Map<string, { risk: RiskName; loss: Loss }> => {
    const { layers } = network;
    const { risks } = threatOf(layers, options);
    const named = riskLosses(layers, layers.routes, risks).map((loss, at) => ({
      risk: riskName(network, risks[at]),
      loss,
    }));
    return new Map(named.map((one) => [`${one.risk.kind} ${one.risk.id}`, one]));
  };
  const earlier = lossesOf(whole);
  return [...lossesOf(rest)]
    .map(([key, { risk, loss }]) => ({ risk, before: earlier.get(key)?.loss ?? loss, loss }))
    .filter(({ before, loss }) => loss.total > before.total)
    .sort((a, b) => b.loss.total - b.before.total - (a.loss.total - a.before.total));
}
