import type { Command } from 'commander';
import { writeWhole } from '../base/files.js';
import { spareToCsv } from '../capacity/csv.js';
import { GOALS, METHODS, type ProvisionOptions } from '../capacity/options.js';
import { number, withFailureFlags, withLimitFlags, withOutputFlags, withRunFlags, type OutputFlags } from './flags.js';
import { readInput, withInput, type InputFlags } from './input.js';
import { withAvoidableOnlyFlag } from './loss.js';
import { emit, EXIT } from './output.js';
import { planLines } from './provision-summary.js';
import { runOperation } from './runner.js';
import { headline } from './wording.js';

type ProvisionFlags = InputFlags & OutputFlags & ProvisionOptions & { csv?: string };

export function addProvision(program: Command): void {
  const command = withInput(program.command('provision').description('plan traffic, detours and spare capacity'))
    .option('--goal <name>', `${GOALS.join(', ')} (default: demand)`)
    .option('--method <name>', `${METHODS.join(', ')} (default: heuristic)`)
    .option('--reroute', 'let the routes of a fully routed document change')
    .option('--augment', 'allow added links')
    .option('--compare', 'compare restoration, shared paths, p-cycles, a ring cover and 1+1')
    .option('--csv <file>', "write each fiber's capacity, loads and spare to a CSV file")
    .option('--alpha <share>', 'weighted fairness: alpha of links that have none (default: 0.5)', number)
    .option('--beta <share>', 'weighted fairness: beta of links that have none (default: 0.5)', number)
    .option('--whole-units', 'weighted fairness: each link carries a whole number')
    .option('--epsilon <share>', 'approximation: the share of the best value that may be lost (default: 0.1)', number)
    .option('--budget <n>', 'approximation: the most guesses to try (default: 2000)', number);
  withOutputFlags(withRunFlags(withLimitFlags(withAvoidableOnlyFlag(withFailureFlags(command))))).action(
    async (file: string, flags: ProvisionFlags) => {
      const [network, { json, output, csv, ...options }] = readInput(file, flags);
      const planned = await runOperation('provision', network, options);
      if (csv !== undefined) writeWhole(csv, spareToCsv(planned));
      emit(planned, { json, output }, () => [
        headline(planned, file),
        ...planLines(planned),
        ...(options.compare && !planned.result.protection ? ['There was no time left for --compare.'] : []),
        ...(csv === undefined ? [] : [`Wrote ${csv}.`]),
      ]);
      process.exitCode = EXIT[planned.result.status];
    },
  );
}
