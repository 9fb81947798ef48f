import type { Command } from 'commander';
import { failureWords } from '../analysis/wording.js';
import { writeWhole } from '../base/files.js';
import { formatNumber, listOf, plural } from '../base/text.js';
import type { ResultDocument } from '../network/document.js';
import { namesOf, type Names } from '../network/names.js';
import { createNetwork } from '../network/network.js';
import { channelsToCsv } from '../wavelengths/csv.js';
import { regeneratorSites } from '../wavelengths/regenerators.js';
import type { Assignment, AssignOptions } from '../wavelengths/result.js';
import { number, withFailureFlags, withLimitFlags, withOutputFlags, withRunFlags, type OutputFlags } from './flags.js';
import { readInput, withInput, type InputFlags } from './input.js';
import { withAvoidableOnlyFlag } from './loss.js';
import { emit, EXIT, table } from './output.js';
import { runOperation } from './runner.js';
import { headline, stoppedLines } from './wording.js';

type AssignFlags = InputFlags & OutputFlags & AssignOptions & { csv?: string };

const MOST_ROWS = 15;

const NOTE = `
The flags on failures and lengths need --reroute, and default to what the routes were made for.`;

export function addAssign(program: Command): void {
  const command = withInput(program.command('assign').description('give each link a wavelength, using the fewest'))
    .option('--reach <km>', 'place the fewest regenerators so that no signal travels farther without one', number)
    .option('--reroute', 'if the wavelengths do not suffice, move links so that they do')
    .option('--fresh', "discard the document's channels, and assign all anew")
    .option('--csv <file>', "write each link's channel on each fiber to a CSV file")
    .addHelpText('after', NOTE);
  withOutputFlags(withRunFlags(withLimitFlags(withAvoidableOnlyFlag(withFailureFlags(command))))).action(
    async (file: string, flags: AssignFlags) => {
      const [network, { json, output, csv, ...options }] = readInput(file, flags);
      const lit = await runOperation('assign', network, options);
      const { status, stopped } = lit.result;
      if (csv !== undefined) writeWhole(csv, channelsToCsv(lit));
      emit(lit, { json, output }, () => [
        headline(lit, file),
        ...(status === 'assigned' ? assignedLines(lit) : failedLines(lit.result, namesOf(lit), options)),
        ...stoppedLines(stopped),
        ...(status === 'assigned' && (output ?? csv) === undefined
          ? ['Nothing was saved: add -o FILE or --csv FILE.']
          : []),
        ...(csv === undefined ? [] : [`Wrote ${csv}.`]),
      ]);
      process.exitCode = status === 'assigned' ? 0 : EXIT[status];
    },
  );
}

function assignedLines(lit: ResultDocument<Assignment>): string[] {
  const {
    used,
    load,
    lowerBound,
    optimal,
    regenerators,
    reach,
    moved,
    failures = 1,
    risks = [],
    avoidableOnly,
  } = lit.result;
  const names = namesOf(lit);
  const fullest = `the fullest fiber carries ${plural(load, 'lightpath')}`;
  const lines = [
    `assigned: ${plural(used, 'wavelength')}, ${optimal ? 'the least for these routes' : 'not proven least'}.`,
    used === load
      ? `No fewer can do, as ${fullest}.`
      : optimal
        ? `It is proven that no fewer can do, though ${fullest}.`
        : `At least ${formatNumber(lowerBound)} are needed, a gap of ${formatNumber(used - lowerBound)}; ${fullest}. With --time-limit, the proof goes on for that long.`,
  ];
  if (moved) {
    const outcome = avoidableOnly ? 'parts only routers that no fiber path joins' : 'never splits the routers';
    lines.push(`Moved ${names.links(moved)}. On the new routes, ${failureWords(failures, risks)} ${outcome}.`);
  }
  const within = reach === undefined ? '' : ` for a reach of ${formatNumber(reach)}`;
  if (regenerators > 0) {
    const sites = regeneratorSites(createNetwork(lit)).map(([site, count]) => `${count} at ${names.site(site)}`);
    lines.push(`${plural(regenerators, 'regenerator')}${within}: ${listOf(sites)}.`);
  } else if (within) lines.push(`No regenerator is needed${within}.`);
  return lines;
}

function failedLines(
  { status, message, short = [], violations = [] }: Assignment,
  names: Names,
  { reroute }: AssignOptions,
): string[] {
  const lines = [
    `${status}: ${message?.replace(/^./, (first) => first.toLowerCase())}`,
    ...violations.map((one) => `  ${one.message}`),
  ];
  if (short.length > 0) {
    const rows = short
      .toSorted((a, b) => b.load - b.wavelengths - (a.load - a.wavelengths))
      .map(({ fiber, wavelengths, load, needed }) => [
        names.fiber(fiber),
        ...[wavelengths, load, needed].map(formatNumber),
      ]);
    lines.push(
      `The present routes would fit with more wavelengths on ${plural(short.length, 'fiber')}:`,
      ...table([['fiber', 'has', 'carries', 'needs'], ...rows.slice(0, MOST_ROWS)], 1),
      ...(rows.length > MOST_ROWS ? [`  and ${formatNumber(rows.length - MOST_ROWS)} more; --json gives all`] : []),
    );
  }
  return reroute || violations.length > 0 ? lines : [...lines, 'With --reroute, links may move to other fibers.'];
}
