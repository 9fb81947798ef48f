// What the commands say about --down.
import type { Maintenance } from '../analysis/maintenance.js';
import { formatNumber, plural } from '../base/text.js';
import type { OutOfService } from '../network/down.js';
import type { Names } from '../network/names.js';
import { table } from './output.js';

/** What the results of verify and weakness can be compared by. */
interface Compared {
  survivable?: boolean | null;
  failures?: readonly { size: number; disconnecting?: bigint }[];
  cut?: { size: number | null };
}

const RISKS_SHOWN = 8;

export function outOfServiceLines(names: Names, down: OutOfService | undefined): string[] {
  if (!down) return [];
  const effect = down.links.length > 0 ? `and with that ${names.links(down.links)}` : 'which takes no link down';
  return [`Out of service: ${names.risks(down.risks)}, ${effect}. Every failure below comes on top.`];
}

export function worseningLines(names: Names, now: Compared, down: Maintenance<Compared> | undefined): string[] {
  if (!down) return [];
  const { before, worse } = down;
  const [cutBefore, cut] = [before, now].map((one) => one.cut?.size ?? Infinity);
  const counts = (now.failures ?? []).flatMap(({ size, disconnecting = 0n }, at) => {
    const earlier = before.failures?.[at].disconnecting ?? 0n;
    const rise = `rise from ${formatNumber(earlier)} to ${formatNumber(disconnecting)}`;
    return disconnecting > earlier ? [`  Fatal scenarios of ${plural(size, 'risk')} ${rise}.`] : [];
  });
  const rows = worse.slice(0, RISKS_SHOWN).map(({ risk, before: earlier, loss }) => {
    return [names.risk(risk), formatNumber(earlier.total), formatNumber(loss.total)];
  });
  const lines = [
    ...(before.survivable && now.survivable === false ? ['  With everything in service, the routes survive.'] : []),
    ...(cut < cutBefore ? [`  The min cross-layer cut falls from ${before.cut?.size ?? 'no limit'} to ${cut}.`] : []),
    ...counts,
    ...(rows.length > 0 ? table([['risk', 'pairs parted before', 'now'], ...rows], 1) : []),
    ...(worse.length > rows.length ? [`  and ${formatNumber(worse.length - rows.length)} more`] : []),
  ];
  return lines.length > 0 ? ['What got worse:', ...lines] : ['None of these figures got worse.'];
}
