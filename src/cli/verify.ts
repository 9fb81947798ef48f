import { Option, type Command } from 'commander';
import type { FatalScenario } from '../analysis/damage.js';
import type { PlanCheck } from '../analysis/plan.js';
import { sampleSync, type SampleOptions, type Sampling } from '../analysis/sample.js';
import { checkSavedPlan, checkSync, verifySync, type Check, type Verification } from '../analysis/verify.js';
import { Run } from '../base/run.js';
import { formatNumber, named, plural } from '../base/text.js';
import { requireRoutes } from '../network/network.js';
import { threatOf } from '../network/risks.js';
import { number, withFailureFlags, withOutputFlags, withRunFlags, type OutputFlags } from './flags.js';
import { readInput, withInput, type InputFlags } from './input.js';
import { emit, EXIT, table } from './output.js';
import { failureWords, headline, overloadLine, percent, scenarioLine, survivalTable } from './wording.js';

type VerifyFlags = InputFlags & OutputFlags & SampleOptions & { quick?: boolean };

export function addVerify(program: Command): void {
  const command = withInput(program.command('verify').description('test existing routes against every failure'))
    .option('--examples <n>', 'fatal scenarios to show for each size (default: 5)', number)
    .option('--samples <n>', 'estimate from this many random scenarios of each size, and do not count', number)
    .addOption(new Option('--quick', 'only say yes or no').conflicts(['samples', 'examples']));
  withOutputFlags(withRunFlags(withFailureFlags(command))).action((file: string, flags: VerifyFlags) => {
    const [network, { json, output, quick, ...options }] = readInput(file, flags);
    const report = <Result extends (Check | Sampling) & { plan?: PlanCheck }>(
      result: Result,
      lines: (result: Result) => string[],
    ): void => {
      const { failures, kinds } = threatOf(network.layers, options);
      const verdict = verdictLine(result.survivable, failureWords(failures, kinds));
      const plan = result.plan ?? checkSavedPlan({ network, routes: requireRoutes(network), run: new Run(options) });
      emit({ ...result, ...(plan && { plan }) }, { json, output }, () => [
        headline(network.document, file),
        verdict,
        ...lines(result),
        ...(plan ? planLines(plan) : []),
      ]);
      const failed = result.survivable === false || plan?.valid === false;
      process.exitCode = failed ? EXIT.infeasible : result.survivable ? 0 : EXIT.unknown;
    };
    if (quick) report(checkSync(network, options), ({ example }) => (example ? [scenarioLine(example)] : []));
    else if (options.samples === undefined) report(verifySync(network, options), countLines);
    else report(sampleSync(network, options), estimateLines);
  });
}

function verdictLine(survivable: boolean | null, threat: string): string {
  if (survivable === null) return 'unknown: no scenario in the sample splits the routers, which is no proof.';
  return survivable
    ? `survivable: ${threat} never splits the routers.`
    : `not survivable: ${threat} can split the routers.`;
}

function planLines({ valid, scenarios, violations }: PlanCheck): string[] {
  if (valid) return [`The plan holds: its traffic fits in ${plural(scenarios, 'scenario')}, and with no failure.`];
  return [
    'The plan does not hold:',
    ...violations.map(
      ({ failed, message }) => `  ${failed.length > 0 ? `Without ${named('fiber', failed)}: ` : ''}${message}`,
    ),
  ];
}

function countLines({ failures, overloaded }: Verification): string[] {
  return [...survivalTable(failures), ...exampleLines(failures), ...(overloaded ? [overloadLine(overloaded)] : [])];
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
