import type { Command } from 'commander';
import { readBytes } from '../formats/bytes.js';
import { readCandidateFibers } from '../formats/candidate-fibers.js';
import { Source } from '../formats/source.js';
import type { Network } from '../network/network.js';
import type { CandidateFiber, UpgradeOptions } from '../upgrade/options.js';
import { number, withFailureFlags, withLimitFlags, withOutputFlags, withRunFlags, type OutputFlags } from './flags.js';
import { readInput, withInput, type InputFlags } from './input.js';
import { emit, EXIT, warn } from './output.js';
import { runOperation } from './runner.js';
import { upgradeLines } from './upgrade-summary.js';
import { headline } from './wording.js';

type Flags = InputFlags & OutputFlags & Omit<UpgradeOptions, 'candidateFibers'> & { candidateFibers?: string };

export function addUpgrade(program: Command): void {
  const command = withInput(
    program.command('upgrade').description('find the cheapest new fibers and the fewest new links that survive'),
  )
    .option(
      '--candidate-fibers <file>',
      'the fibers that could be laid, with a cost or a length (default: nearby sites)',
    )
    .option('--protect', 'give links a backup route (1+1) in place of new links, which needs no router port')
    .option('--budget <cost>', 'spend no more than this on fibers, and remove the most loss for it', number);
  withOutputFlags(withRunFlags(withLimitFlags(withFailureFlags(command)))).action(
    async (file: string, flags: Flags) => {
      const [network, { json, output, candidateFibers: listed, ...options }] = readInput(file, flags);
      const candidateFibers = listed === undefined ? undefined : readCandidates(listed, network, flags);
      // It nearly always needs the solver, which is seldom quick.
      const upgraded = await runOperation(
        'upgrade',
        network,
        { ...options, candidateFibers, onWarning: warn },
        { trial: false },
      );
      emit(upgraded, { json, output }, () => [
        headline(network.document, file),
        ...upgradeLines(upgraded, output, options.protect),
      ]);
      const { status } = upgraded.result;
      process.exitCode = EXIT[status];
    },
  );
}

function readCandidates(
  file: string,
  { document }: Network,
  { encoding, decimal, opposites }: InputFlags,
): CandidateFiber[] {
  const source = new Source(file, { encoding, decimal, opposites, onWarning: warn });
  return readCandidateFibers({ source, content: readBytes(file, source) }, document.physical);
}
