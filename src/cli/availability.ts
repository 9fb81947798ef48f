import type { Command } from 'commander';
import type { Availability, AvailabilityOptions } from '../analysis/availability/availability.js';
import { formatNumber, plural } from '../base/text.js';
import { namesOf, type Names } from '../network/names.js';
import { number, withOutputFlags, withRunFlags, type OutputFlags } from './flags.js';
import { readInput, withInput, type InputFlags } from './input.js';
import { emit, table, warn } from './output.js';
import { runOperation } from './runner.js';
import { headline } from './wording.js';

const CAUSES_SHOWN = 8;
const ROUTERS_SHOWN = 8;

export function addAvailability(program: Command): void {
  const command = withInput(
    program.command('availability').description('compute how long a year the routers are split'),
  )
    .option('--cut-rate <n>', 'cuts a year in 1,000 km, for fibers without an unavailability (default: 2.7)', number)
    .option('--repair-hours <hours>', 'mean time to repair such a cut (default: 12)', number)
    .option('--samples <n>', 'random scenarios to draw of the sizes that are not tested (default: 100000)', number)
    .option('-k, --failures <k>', 'test every scenario of up to this many risks (default: as many as pay)', number)
    .option(
      '--risks <kinds>',
      'what can fail, of fibers,groups,sites (default: fibers, and all with an unavailability)',
    );
  withOutputFlags(withRunFlags(command)).action(
    async (file: string, flags: InputFlags & OutputFlags & AvailabilityOptions) => {
      const [network, { json, output, ...options }] = readInput(file, flags);
      const result = await runOperation('availability', network, options);
      const { withoutLength } = result.assumed;
      if (withoutLength > 0) {
        warn(`1 km stands in for the length of ${plural(withoutLength, 'fiber')}. Give "length" or "unavailability".`);
      }
      emit(result, { json, output }, () => [
        headline(network.document, file),
        ...downtimeLines(result),
        ...causeLines(result, namesOf(network.document)),
        ...routerLines(result, namesOf(network.document)),
        ...assumptionLines(result),
      ]);
    },
  );
}

function downtimeLines({ unavailability, minutesPerYear, enumerated, samples, stopped }: Availability): string[] {
  const { estimate, interval, bounds } = minutesPerYear;
  const span = ([low, high]: [number, number]): string => `${formatNumber(low)} to ${formatNumber(high)} minutes`;
  const settled = formatNumber(bounds[0]) === formatNumber(bounds[1]);
  const verdict =
    settled || (estimate > 0 && samples > 0)
      ? `about ${plural(estimate, 'minute')} a year: availability ${nines(unavailability.estimate)}`
      : `at most ${plural(bounds[1], 'minute')} a year: availability ${nines(unavailability.bounds[1])} or better`;
  const sampled = ['95% interval', span(interval), `and a sample of ${formatNumber(samples)} larger ones`];
  const rows = [
    ...(enumerated > 0 ? [['proven', span(bounds), `every scenario of up to ${plural(enumerated, 'risk')}`]] : []),
    ...(samples > 0 && !settled ? [sampled] : []),
  ];
  return [
    bounds[1] === 0 ? 'Nothing that can fail splits the routers.' : `The routers are split for ${verdict}.`,
    ...(rows.length > 0 ? table(rows, 3) : []),
    ...(stopped ? ['The run was cut short, so these ranges are wider than they could be.'] : []),
  ];
}

/** A percentage with two digits past its nines, or twelve nines at most. */
function nines(split: number): string {
  if (split < 1e-12) return '99.9999999999%';
  return `${(100 - 100 * split).toFixed(Math.ceil(-Math.log10(split)))}%`;
}

function causeLines({ causes, unavailability, stopped }: Availability, names: Names): string[] {
  if (causes.length === 0) {
    return unavailability.bounds[1] > 0 && !stopped ? ['The weakness command shows what would split them.'] : [];
  }
  const rows = causes.slice(0, CAUSES_SHOWN).map(({ kind, id, unavailability: down, share }) => {
    return [names.risk({ kind, id }), `${(100 * share).toFixed(1)}%`, down.toExponential(1)];
  });
  return ['Protect these risks first:', ...table([['risk', 'part in downtime', 'unavailability'], ...rows], 1)];
}

function routerLines({ routers = [] }: Availability, names: Names): string[] {
  const away = routers.filter(({ minutesPerYear }) => minutesPerYear > 0);
  if (away.length === 0) return [];
  const rows = away
    .slice(0, ROUTERS_SHOWN)
    .map(({ id, minutesPerYear }) => [names.site(id), formatNumber(minutesPerYear)]);
  return [
    'These routers are away from the main part the longest:',
    ...table([['router', 'minutes a year'], ...rows], 1),
    ...(away.length > rows.length ? [`  and ${formatNumber(away.length - rows.length)} more`] : []),
  ];
}

function assumptionLines({ assumed: { cutRate, repairHours, fromLength, neverFail } }: Availability): string[] {
  const rate = `${plural(cutRate, 'cut')} a year in 1,000 km, and ${plural(repairHours, 'hour')} to repair one`;
  const sound = plural(neverFail, 'group or site', 'groups or sites');
  return [
    ...(fromLength > 0 ? [`Assumed for ${plural(fromLength, 'fiber')} without an unavailability: ${rate}.`] : []),
    ...(neverFail > 0 ? [`Assumed for ${sound} without an unavailability: no failures.`] : []),
  ];
}
