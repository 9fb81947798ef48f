import type { Command } from 'commander';
import { refuseOption } from '../base/options.js';
import { formatNumber, listOf, plural } from '../base/text.js';
import { namesOf } from '../network/names.js';
import { Network } from '../network/network.js';
import { DEFAULT_SHARED_FOR, sharedTrenchesSync, type Trench } from '../network/trenches/trenches.js';
import { number } from './flags.js';
import { warn } from './output.js';

const MOST_SHOWN = 10;

export interface TrenchFlags {
  sharedWithin?: number;
  sharedFor?: number;
  timeLimit?: number;
}

export function withTrenchFlags(command: Command): Command {
  return command
    .option('--shared-within <meters>', 'add a risk group for fibers whose courses run this close', number)
    .option('--shared-for <meters>', `how far they must run that close (default: ${DEFAULT_SHARED_FOR})`, number)
    .option('--time-limit <seconds>', 'with --shared-within: give up after this long', number);
}

/** The network with a risk group for each shared trench that is not one already, and the lines that tell of them. */
export function withTrenches(
  network: Network,
  { sharedWithin, sharedFor, timeLimit }: TrenchFlags,
): [Network, string[]] {
  if (sharedWithin === undefined) {
    if (sharedFor !== undefined) refuseOption('--shared-for needs --shared-within', 'Say how close fibers must run.');
    if (timeLimit !== undefined) refuseOption('--time-limit needs --shared-within', 'Leave it out.');
    return [network, []];
  }
  const trenches = sharedTrenchesSync(network, { sharedWithin, sharedFor, timeLimit, onWarning: warn });
  const document = { ...network.document };
  const { riskGroups = [] } = document;
  const members = ({ links }: { links: string[] }): string => JSON.stringify(links.toSorted());
  const known = new Set(riskGroups.map(members));
  const added = trenches.filter((trench) => !known.has(members(trench)));
  const rule = `within ${formatNumber(sharedWithin)} m for at least ${formatNumber(sharedFor ?? DEFAULT_SHARED_FOR)} m`;
  const old = added.length < trenches.length ? `; ${formatNumber(trenches.length - added.length)} known already` : '';
  const lines = [`  Trenches:    ${plural(added.length, 'risk group')} added for fibers that run ${rule}${old}`];
  if (added.length === 0) return [network, lines];

  // A result speaks of the risks that there were.
  delete document.result;
  const names = namesOf(document);
  const describe = ({ id, links, length, stretches }: Trench): string => {
    const { from, to } = stretches.reduce((longest, next) => (next.length > longest.length ? next : longest));
    const parts = stretches.length > 1 ? ` in ${stretches.length} stretches, the longest` : '';
    const fibers = listOf(
      links.map((fiber) => names.fiber(fiber)),
      4,
    );
    return `    ${id}: ${formatNumber(length)} km${parts} from [${from.join(', ')}] to [${to.join(', ')}]\n      ${fibers}`;
  };
  lines.push(...added.slice(0, MOST_SHOWN).map(describe));
  if (added.length > MOST_SHOWN) lines.push(`    and ${formatNumber(added.length - MOST_SHOWN)} more, in the document`);
  return [new Network({ ...document, riskGroups: [...riskGroups, ...added] }), lines];
}
