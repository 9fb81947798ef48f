import { Option, type Command } from 'commander';
import type { FatalScenario } from '../analysis/outage.js';
import type { PlanCheck } from '../analysis/plan.js';
import type { SampleOptions, Sampling } from '../analysis/sample.js';
import type { Check, Verification } from '../analysis/verify.js';
import { brokenLimitLines, failureWords, madeForLine } from '../analysis/wording.js';
import { CrosslayerError } from '../base/errors.js';
import { formatNumber, named, percent, plural } from '../base/text.js';
import { threatOf } from '../network/risks.js';
import { number, withFailureFlags, withLimitFlags, withOutputFlags, withRunFlags, type OutputFlags } from './flags.js';
import { readInput, withInput, type InputFlags } from './input.js';
import { emit, EXIT, table } from './output.js';
import { onQueue, withQueueFlags, type QueueFlags } from './queue.js';
import { runOperation } from './runner.js';
import { headline, scenarioLine, survivalTable } from './wording.js';

type VerifyFlags = InputFlags & OutputFlags & QueueFlags & SampleOptions & { quick?: boolean; shards?: number };

export function addVerify(program: Command): void {
  const command = withInput(
    program.command('verify').description('test existing routes against every failure and limit'),
  )
    .option('--examples <n>', 'fatal scenarios to show for each size (default: 5)', number)
    .option('--samples <n>', 'estimate from this many random scenarios of each size, and do not count', number)
    .addOption(new Option('--quick', 'only say yes or no').conflicts(['samples', 'examples']));
  withQueueFlags(command, ['quick', 'samples']).option(
    '--shards <n>',
    'with --redis: how many jobs (default: 128)',
    number,
  );
  withOutputFlags(withRunFlags(withLimitFlags(withFailureFlags(command)))).action(
    async (file: string, flags: VerifyFlags) => {
      const [network, { json, output, quick, redis, queue, shards, ...options }] = readInput(file, flags);
      const report = <Result extends Check | Sampling>(result: Result, lines: (result: Result) => string[]): void => {
        const { survivable, valid, brokenLimits, plan, planError, madeFor } = result;
        if (planError !== undefined) throw new CrosslayerError('INVALID_INPUT', planError);
        const { failures, kinds } = threatOf(network.layers, options);
        emit(result, { json, output }, () => [
          headline(network.document, file),
          ...(valid === false && survivable !== false ? [invalidLine(result)] : []),
          verdictLine(survivable, failureWords(failures, kinds)),
          ...(madeFor ? [madeForLine(madeFor)] : []),
          ...lines(result),
          ...brokenLimitLines(brokenLimits),
          ...(plan ? planLines(plan) : []),
        ]);
        process.exitCode = valid === null ? EXIT.unknown : valid ? 0 : EXIT.infeasible;
      };
      if (quick) return report(await runOperation('check', network, options), checkLines);
      if (options.samples !== undefined) return report(await runOperation('sample', network, options), estimateLines);
      if (redis === undefined) return report(await runOperation('verify', network, options), countLines);
      const spread = { ...options, redis, queue, shards };
      return report(
        await onQueue(({ verifyOnQueue }, run) => verifyOnQueue(network, { ...spread, ...run })),
        countLines,
      );
    },
  );
}

/** Comes first, so that nobody stops reading at "survivable". */
function invalidLine({ brokenLimits }: Check | Sampling): string {
  return `not valid: ${brokenLimits ? `the routes break ${plural(brokenLimits.length, 'limit')}` : 'the saved plan fails'}.`;
}

function verdictLine(survivable: boolean | null, threat: string): string {
  if (survivable === null) return 'unknown: no scenario in the sample splits the routers, which is no proof.';
  return survivable
    ? `survivable: ${threat} never splits the routers.`
    : `not survivable: ${threat} can split the routers.`;
}

function planLines({ valid, scenarios, violations }: PlanCheck): string[] {
  if (valid)
    return [
      `The plan holds: its traffic fits in the ${plural(scenarios, 'scenario')} that it was made for, and with no failure.`,
    ];
  return [
    'The plan does not hold:',
    ...violations.map(
      ({ failed, message }) => `  ${failed.length > 0 ? `Without ${named('fiber', failed)}: ` : ''}${message}`,
    ),
  ];
}

function checkLines({ example }: Check): string[] {
  return example ? [scenarioLine(example)] : [];
}

function countLines({ failures }: Verification): string[] {
  return [...survivalTable(failures), ...exampleLines(failures)];
}

function estimateLines({ failures }: Sampling): string[] {
  const rows = failures.map(({ size, scenarios, samples, share, interval }) => {
    return [
      String(size),
      formatNumber(scenarios),
      formatNumber(samples),
      percent(share),
      interval.map(percent).join(' to '),
    ];
  });
  return [
    ...table([['failures', 'scenarios', 'sampled', 'fatal', '95% interval'], ...rows]),
    ...exampleLines(failures),
  ];
}

/** The smallest fatal scenarios say what to mend; the larger ones mostly contain them. */
function exampleLines(failures: readonly { examples: FatalScenario[] }[]): string[] {
  const examples = failures.find((size) => size.examples.length > 0)?.examples;
  return examples ? ['For example:', ...examples.map(scenarioLine)] : [];
}
