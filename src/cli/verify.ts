import { Option, type Command } from 'commander';
import { channelLines } from '../analysis/channels.js';
import type { Loss } from '../analysis/loss/loss.js';
import type { FatalScenario } from '../analysis/outage.js';
import type { PlanCheck } from '../analysis/plan.js';
import type { SampleOptions, Sampling } from '../analysis/sample.js';
import { sharedBackupLines } from '../analysis/shared-backups.js';
import type { Check, Verification } from '../analysis/verify.js';
import { brokenLimitLines, failureWords, madeForLine } from '../analysis/wording.js';
import { CrosslayerError } from '../base/errors.js';
import { formatNumber, percent, plural } from '../base/text.js';
import { namesOf, type Names } from '../network/names.js';
import { threatOf } from '../network/risks.js';
import { number, withFailureFlags, withLimitFlags, withOutputFlags, withRunFlags, type OutputFlags } from './flags.js';
import { readInput, withInput, type InputFlags } from './input.js';
import { lossLines, nextLines, plantLimitedLine, withAvoidableOnlyFlag } from './loss.js';
import { emit, EXIT, table } from './output.js';
import { onQueue, withQueueFlags, type QueueFlags } from './queue.js';
import { runOperation } from './runner.js';
import { outOfServiceLines, worseningLines } from './simulate-down.js';
import { withDownFlag } from './simulate-flags.js';
import { headline, scenarioLines, survivalTable } from './wording.js';

type VerifyFlags = InputFlags & OutputFlags & QueueFlags & SampleOptions & { quick?: boolean; shards?: number };

const UNREFUTED = 'unknown: no scenario in the sample has avoidable loss, which is no proof.';

export function addVerify(program: Command): void {
  const command = withInput(
    program.command('verify').description('test existing routes against every failure and limit'),
  )
    .option('--examples <n>', 'fatal scenarios to show for each size (default: 5)', number)
    .option('--samples <n>', 'estimate from this many random scenarios of each size, and do not count', number)
    .option('--no-all-loss', 'count loss only for single failures, which is quicker')
    .addOption(new Option('--quick', 'only say yes or no').conflicts(['samples', 'examples']));
  withQueueFlags(withDownFlag(command), ['quick', 'samples', 'down']).option(
    '--shards <n>',
    'with --redis: how many jobs (default: 128)',
    number,
  );
  withOutputFlags(withRunFlags(withLimitFlags(withAvoidableOnlyFlag(withFailureFlags(command))))).action(
    async (file: string, flags: VerifyFlags) => {
      const [network, { json, output, quick, redis, queue, shards, allLoss, ...options }] = readInput(file, flags);
      const names = namesOf(network.document);
      const report = <Result extends Check | Sampling>(
        result: Result,
        lines: (result: Result, names: Names) => string[],
      ): void => {
        const { survivable, valid, brokenLimits, plan, planError, madeFor } = result;
        if (planError !== undefined) throw new CrosslayerError('INVALID_INPUT', planError);
        const { failures, kinds } = threatOf(network.layers, options);
        const limited = 'plantLimited' in result;
        const threat = failureWords(failures, kinds);
        emit(result, { json, output }, () => [
          headline(network.document, file),
          ...outOfServiceLines(names, result.down),
          ...(valid === false && (survivable !== false || limited) ? [invalidLine(result)] : []),
          limited
            ? plantLimitedLine(threat)
            : options.avoidableOnly && valid === null
              ? UNREFUTED
              : verdictLine(survivable, threat),
          ...(madeFor ? [madeForLine(madeFor)] : []),
          ...lossLines({ loss: result.loss }),
          ...lines(result, names),
          ...worseningLines(names, result, result.down),
          ...(result.down ? [] : nextLines({ losses: lossesIn(result), avoidableOnly: options.avoidableOnly })),
          ...sharedBackupLines(names, result.sharedBackups),
          ...brokenLimitLines(brokenLimits),
          ...(result.channels ? channelLines(result.channels) : []),
          ...(plan ? planLines(plan, names) : []),
        ]);
        process.exitCode = valid === null ? EXIT.unknown : valid ? 0 : EXIT.infeasible;
      };
      if (quick) return report(await runOperation('check', network, options), checkLines);
      if (options.samples !== undefined)
        return report(await runOperation('sample', network, { ...options, allLoss }), estimateLines);
      if (redis === undefined)
        return report(await runOperation('verify', network, { ...options, allLoss }), countLines);
      const spread = { ...options, allLoss, redis, queue, shards };
      return report(
        await onQueue(({ verifyOnQueue }, run) => verifyOnQueue(network, { ...spread, ...run })),
        countLines,
      );
    },
  );
}

function lossesIn(result: Check | Verification | Sampling): (Loss | undefined)[] {
  if (!('failures' in result)) return [result.loss, result.example?.loss];
  const bySize = result.failures.flatMap((size) => [
    'loss' in size ? size.loss : undefined,
    ...size.examples.map(({ loss }) => loss),
  ]);
  return [result.loss, ...bySize];
}

/** Comes first, so that nobody stops reading at "survivable". */
function invalidLine({ brokenLimits, channels }: Check | Sampling): string {
  if (!brokenLimits && channels?.valid === false) return 'not valid: the saved channels fail.';
  return `not valid: ${brokenLimits ? `the routes break ${plural(brokenLimits.length, 'limit')}` : 'the saved plan fails'}.`;
}

function verdictLine(survivable: boolean | null, threat: string): string {
  if (survivable === null) return 'unknown: no scenario in the sample splits the routers, which is no proof.';
  return survivable
    ? `survivable: ${threat} never splits the routers.`
    : `not survivable: ${threat} can split the routers.`;
}

function planLines({ valid, scenarios, violations }: PlanCheck, names: Names): string[] {
  if (valid)
    return [
      `The plan holds: its traffic fits in the ${plural(scenarios, 'scenario')} that it was made for, and with no failure.`,
    ];
  return [
    'The plan does not hold:',
    ...violations.map(
      ({ failed, message }) => `  ${failed.length > 0 ? `Without ${names.fibers(failed)}: ` : ''}${message}`,
    ),
  ];
}

function checkLines({ example }: Check, names: Names): string[] {
  return scenarioLines(names, example ? [example] : []);
}

function countLines({ failures }: Verification, names: Names): string[] {
  return [...survivalTable(failures), ...exampleLines(failures, names)];
}

function estimateLines({ failures }: Sampling, names: Names): string[] {
  const lossy = failures.some(({ meanLoss }) => meanLoss?.total);
  const rows = failures.map(({ size, scenarios, samples, share, interval, meanLoss }) => {
    return [
      String(size),
      formatNumber(scenarios),
      formatNumber(samples),
      percent(share),
      interval.map(percent).join(' to '),
      ...(lossy && meanLoss ? [meanLoss.total, meanLoss.plant].map(formatNumber) : []),
    ];
  });
  return [
    ...table([
      ['failures', 'scenarios', 'sampled', 'fatal', '95% interval', ...(lossy ? ['mean loss', 'mean plant loss'] : [])],
      ...rows,
    ]),
    ...exampleLines(failures, names),
  ];
}

/** The smallest fatal scenarios say what to mend; the larger ones mostly contain them. */
function exampleLines(failures: readonly { examples: FatalScenario[] }[], names: Names): string[] {
  const examples = failures.find((size) => size.examples.length > 0)?.examples;
  return examples ? ['For example:', ...scenarioLines(names, examples)] : [];
}
