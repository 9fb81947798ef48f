import { classifyRisks } from '../analysis/failure-classes.js';
import { testScenarios } from '../analysis/fatal-scenarios.js';
import { formatNumber, plural } from '../base/text.js';
import { currentKernel } from '../kernel/select.js';
import type { Extensible } from '../network/document.js';
import { linkSites } from '../network/layers.js';
import type { Network } from '../network/network.js';
import { riskName, threatOf, type Risk } from '../network/risks.js';
import type { Layout, PageData, PagePlan } from './data.js';
import type { Findings } from './findings.js';

/** Holds only what the page shows: keys of the user's own never reach it. */
export function pageData(network: Network, findings: Findings, layout: Layout, plan?: PagePlan): PageData {
  const { layers, document } = network;
  const sites = document.physical.nodes.map(({ id, label }) => ({ id, name: label || id }));
  const fibers = Array.from(layers.plant.from, (from, fiber) => {
    return { from, to: layers.plant.to[fiber], ...addedMark(document.physical.links[fiber]) };
  });
  const { risks } = threatOf(layers, { risks: ['fibers', ...findings.threat.kinds] });
  const classes = findings.audit && classifyRisks(layers, layers.routes, risks);
  const singles = risks.map((_, risk) => [risk]);
  const fatal = classes?.connected ? testScenarios(currentKernel(), classes, singles) : [];
  const placeOf = ({ kind, index, fibers: members }: Risk): string => {
    if (kind === 'fiber') return `${sites[fibers[index].from].name} – ${sites[fibers[index].to].name}`;
    const trench = kind === 'group' ? document.riskGroups?.[index] : undefined;
    if (Array.isArray(trench?.stretches) && typeof trench.length === 'number') {
      return `${plural(members.length, 'fiber')}, side by side for ${formatNumber(trench.length)} km`;
    }
    const labelled = kind === 'site' && sites[index].name !== sites[index].id;
    return labelled ? sites[index].name : plural(members.length, 'fiber');
  };
  return {
    layout,
    sites,
    routers: [...layers.routerSite],
    fibers,
    links: layers.routes.map((route, link) => {
      const [from, to] = linkSites(layers, link);
      return {
        id: network.links.ids[link],
        from,
        to,
        route,
        backup: layers.backups?.[link],
        ...addedMark(document.logical?.links[link]),
      };
    }),
    risks: risks.map((risk, at) => ({
      ...riskName(network, risk),
      place: placeOf(risk),
      fibers: risk.fibers,
      ...(risk.kind === 'site' && { site: risk.index }),
      ...(fatal[at] === 1 && { fatal: true }),
    })),
    plan: plan && { carried: plan.carried, load: plan.load, detours: plan.detours },
  };
}

function addedMark(edge?: Extensible): { added?: true } {
  return edge?.added === true ? { added: true } : {};
}
