import type { Command } from 'commander';
import { brokenLimitLines, failureWords } from '../analysis/wording.js';
import { formatNumber } from '../base/text.js';
import { ALGORITHM_NAMES, type MapResult } from '../mapping/map.js';
import type { MapOptions } from '../mapping/options.js';
import { gapBetween } from '../mapping/result.js';
import { passes } from '../mapping/verdict.js';
import type { ResultDocument } from '../network/document.js';
import { namesOf } from '../network/names.js';
import { networkOf } from '../network/network.js';
import { withFailureFlags, withLimitFlags, withOutputFlags, withRunFlags, type OutputFlags } from './flags.js';
import { readInput, withInput, type InputFlags } from './input.js';
import { lossLines, nextLines, plantLimitedLine, withAvoidableOnlyFlag } from './loss.js';
import { addedLines, readCandidates, withExactFlags } from './map-exact.js';
import { protectedLines } from './map-protect.js';
import { resilienceLines, withResilienceFlags } from './map-resilience.js';
import { smartLines, withSmartFlags } from './map-smart.js';
import { emit, EXIT, table } from './output.js';
import { runOperation } from './runner.js';
import { readTrafficFiles, withTrafficFlag, type TrafficFlags } from './simulate-flags.js';
import { sizingLines } from './simulate-sizing.js';
import { headline, scenarioLines, stoppedLines } from './wording.js';

const MOST_ROUTES_SHOWN = 30;
const MOST_SCENARIOS_SHOWN = 5;

export function addMap(program: Command): void {
  const command = withInput(
    program.command('map').description('route the IP links so that no failure splits the routers'),
  );
  command.option('--algorithm <name>', `${ALGORITHM_NAMES.join(', ')} (default: auto)`);
  command.option('--protect', 'give the fewest links a backup route (1+1), if routing alone cannot survive');
  withTrafficFlag(command, 'with --objective capacity: ');
  withSmartFlags(withExactFlags(withResilienceFlags(command.option('--augment', 'allow added links'))));
  withOutputFlags(withRunFlags(withLimitFlags(withAvoidableOnlyFlag(withFailureFlags(command))))).action(
    async (
      file: string,
      flags: InputFlags &
        OutputFlags &
        TrafficFlags &
        Omit<MapOptions, 'candidates' | 'traffic'> & { candidates?: string },
    ) => {
      const [network, { json, output, candidates: listed, ...options }] = readInput(file, flags);
      const candidates = listed === undefined ? undefined : readCandidates(listed, network, flags);
      const needsTraffic = options.objective === 'capacity' || flags.traffic !== undefined;
      const traffic = needsTraffic ? readTrafficFiles(file, network, flags) : undefined;
      // The solver is seldom quick, and a model should be written once.
      const trial = options.algorithm !== 'exact' && options.exportModel === undefined;
      const routed = await runOperation('map', network, { ...options, candidates, traffic }, { trial });
      const routes = (): string[] => (output === undefined ? routeLines(routed) : []);
      // Bad news must not scroll off the first screen.
      const routesFirst = routed.result.status === 'survivable';
      emit(routed, { json, output }, () => [
        headline(routed, file),
        ...(routesFirst ? routes() : []),
        ...verdictLines(routed, { ...options, traffic }),
        ...sizingLines(routed.result),
        ...resilienceLines(routed.result, namesOf(routed)),
        ...smartLines(routed.result),
        ...(routesFirst ? [] : routes()),
      ]);
      process.exitCode = EXIT[routed.result.status];
    },
  );
}

function routeLines(routed: ResultDocument<MapResult>): string[] {
  const { physical, logical } = routed;
  if (logical.links.length > MOST_ROUTES_SHOWN) return ['Use -o FILE or --json to get the routes.'];
  const fibers = new Map(physical.links.map((fiber) => [fiber.id, fiber]));
  const { backups } = networkOf(routed, { onWarning: () => {} }).layers;
  const both = logical.links.flatMap((link, at) => {
    const backup = backups?.[at]?.map((fiber) => physical.links[fiber].id);
    return backup ? [link, { ...link, id: '  backup', route: backup }] : [link];
  });
  const rows = both.map(({ id, source, route }) => {
    const sites = [source];
    for (const fiber of (route ?? []).map((fiberId) => fibers.get(fiberId))) {
      if (fiber) sites.push(fiber.source === sites.at(-1) ? fiber.target : fiber.source);
    }
    return [id, route ? sites.map(namesOf(routed).site).join(' > ') : 'no route'];
  });
  return rows.length > 0 ? table(rows, 2) : [];
}

function verdictLines(
  routed: ResultDocument<MapResult>,
  { maxLength, maxStretch, maxChanges, augment, protect }: MapOptions,
): string[] {
  const { result } = routed;
  const {
    status,
    loss,
    lossLowerBound,
    avoidableOnly,
    length,
    lowerBound,
    optimal,
    conflict,
    fatal = [],
    brokenLimits,
    stopped,
  } = result;
  const leastLength = lossLowerBound !== undefined && lossLowerBound === loss?.total && length <= lowerBound;
  const threat = failureWords(result.failures, result.risks);
  const gap =
    lowerBound > 0
      ? `, and the least possible is at most ${formatNumber(100 * gapBetween(length, lowerBound))}% less`
      : '';
  const goal = avoidableOnly
    ? `keeps ${threat} from parting routers that fiber still joins`
    : `always survives ${threat}`;
  const bounds = (maxLength ?? maxStretch ?? maxChanges) === undefined ? '' : ' within the given bounds';
  // Shortest paths ignore failures, so the default algorithm may yet avoid their loss.
  const mapped = result.algorithm !== 'shortest-path' || loss?.total === loss?.plant;
  const verdict = {
    survivable: `survivable: ${threat} never splits the routers.`,
    'plant-limited': plantLimitedLine(threat),
    infeasible: `infeasible: no routing${conflict?.limits ? ' within the limits' : ''} ${goal}.`,
    unknown: `unknown: ${result.algorithm} found no routing${bounds} that ${goal}, and no proof that none does.`,
  }[status];
  return [
    verdict,
    ...lossLines(result),
    ...(loss && lossLowerBound !== undefined && loss.total > loss.plant
      ? [`  ${leastLossLine(loss.total, lossLowerBound)}`]
      : []),
    ...nextLines({
      losses: [loss, ...fatal.map((one) => one.loss)],
      avoidableOnly,
      mapped,
      augmented: augment,
      protecting: protect,
    }),
    ...addedLines(routed),
    ...protectedLines(routed),
    ...(conflict ? [conflict.message] : []),
    `Total length ${formatNumber(length)}${optimal ? ', proven optimal' : passes(result) ? gap : leastLength ? ', proven least for this loss' : ''}.`,
    ...(fatal.length > 0
      ? [
          'What breaks these routes, worst first:',
          ...scenarioLines(namesOf(routed), fatal.slice(0, MOST_SCENARIOS_SHOWN)),
        ]
      : []),
    ...brokenLimitLines(brokenLimits),
    ...stoppedLines(stopped),
  ];
}

function leastLossLine(loss: number, bound: number): string {
  if (loss <= bound) return 'No routing of these links loses less: that is proven.';
  const floor = bound > 0 ? ` None loses less than ${formatNumber(bound)}.` : '';
  return `It is not proven that no routing loses less.${floor}`;
}
