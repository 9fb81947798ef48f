import type { Loss } from '../analysis/loss/loss.js';
import { lossWords } from '../analysis/loss/wording.js';
import type { FatalScenario } from '../analysis/outage.js';
import type { StopReason } from '../base/run.js';
import { formatNumber, percent, plural } from '../base/text.js';
import type { NetworkDocument } from '../network/document.js';
import { type Names } from '../network/names.js';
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

const LINKS_NAMED = 2;

export function scenarioLines(names: Names, scenarios: readonly FatalScenario[]): string[] {
  return scenarios.map(({ risks, links, routers, loss }) => {
    const cutOff = `cuts off ${names.routers(routers)}${loss ? `: ${lossWords(loss)}` : ''}`;
    if (risks.length === 0) return `  even with no failure, the lack of links ${cutOff}`;
    const down = links.length > LINKS_NAMED ? plural(links.length, 'link') : names.links(links);
    return `  losing ${names.risks(risks)} ${links.length > 0 ? `takes down ${down}, and ` : ''}${cutOff}`;
  });
}

/** Exact counts by size, as numbers or as their decimal strings. */
export function survivalTable(
  counts: readonly {
    size: number;
    scenarios: bigint | string;
    disconnecting: bigint | string;
    loss?: Loss;
    avoidable?: bigint;
  }[],
): string[] {
  const lossy = counts.some(({ loss }) => loss?.total);
  const rows = counts.map(({ size, loss, avoidable, ...count }) => {
    const [scenarios, fatal] = [BigInt(count.scenarios), BigInt(count.disconnecting)];
    const survived = scenarios === 0n ? 1 : Number(scenarios - fatal) / Number(scenarios);
    return [
      String(size),
      formatNumber(scenarios),
      formatNumber(fatal),
      percent(survived),
      ...(lossy ? [avoidable, loss?.total, loss?.plant] : []).map((figure) =>
        figure === undefined ? '-' : formatNumber(figure),
      ),
    ];
  });
  return table([
    ['failures', 'scenarios', 'fatal', 'survived', ...(lossy ? ['avoidably fatal', 'loss', 'plant loss'] : [])],
    ...rows,
  ]);
}

export function stoppedLines(stopped: StopReason | undefined): string[] {
  return stopped ? [`Stopped early by ${stopped === 'interrupt' ? 'an interrupt' : 'the time limit'}.`] : [];
}
