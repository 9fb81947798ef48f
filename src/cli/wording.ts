import type { FatalScenario } from '../analysis/outage.js';
import { listRisks } from '../analysis/wording.js';
import type { StopReason } from '../base/run.js';
import { formatNumber, named, percent, plural } from '../base/text.js';
import type { NetworkDocument } from '../network/document.js';
import { table } from './output.js';

/** "backbone: 24 sites, 36 fibers, 12 routers, 18 links". */
export function headline({ name, physical, logical, riskGroups = [] }: NetworkDocument, file: string): string {
  const links = logical?.links ?? [];
  const routers = new Set([
    ...(logical?.nodes ?? []).map(({ id }) => id),
    ...links.flatMap((l) => [l.source, l.target]),
  ]);
  const parts = [plural(physical.nodes.length, 'site'), plural(physical.links.length, 'fiber')];
  if (routers.size > 0) parts.push(plural(routers.size, 'router'), plural(links.length, 'link'));
  if (riskGroups.length > 0) parts.push(plural(riskGroups.length, 'risk group'));
  return `${name || file}: ${parts.join(', ')}`;
}

export function scenarioLine({ risks, links, routers }: FatalScenario): string {
  const cutOff = `cuts off ${named('router', routers)}`;
  if (risks.length === 0) return `  even with no failure, the lack of links ${cutOff}`;
  return `  losing ${listRisks(risks)} ${links.length > 0 ? `takes down ${named('link', links)}, and ` : ''}${cutOff}`;
}

/** Exact counts by size, as numbers or as their decimal strings. */
export function survivalTable(
  counts: readonly { size: number; scenarios: bigint | string; disconnecting: bigint | string }[],
): string[] {
  const rows = counts.map(({ size, ...count }) => {
    const [scenarios, fatal] = [BigInt(count.scenarios), BigInt(count.disconnecting)];
    const survived = scenarios === 0n ? 1 : Number(scenarios - fatal) / Number(scenarios);
    return [String(size), formatNumber(scenarios), formatNumber(fatal), percent(survived)];
  });
  return table([['failures', 'scenarios', 'fatal', 'survived'], ...rows]);
}

export function stoppedLines(stopped: StopReason | undefined): string[] {
  return stopped ? [`Stopped early by ${stopped === 'interrupt' ? 'an interrupt' : 'the time limit'}.`] : [];
}
