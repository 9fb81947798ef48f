import type { Command } from 'commander';
import { CrosslayerError } from '../base/errors.js';
import { refuseOption } from '../base/options.js';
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

interface CandidateFlags {
  candidateFibers?: string;
  candidateColumns?: string;
  candidateSheet?: string;
}

type Flags = InputFlags & OutputFlags & Omit<UpgradeOptions, 'candidateFibers'> & CandidateFlags;

export function addUpgrade(program: Command): void {
  const command = withInput(
    program.command('upgrade').description('find the cheapest new fibers and the fewest new links that survive'),
  )
    .option(
      '--candidate-fibers <file>',
      'the fibers that could be laid, with a cost or a length (default: nearby sites)',
    )
    .option('--candidate-columns <pairs>', 'as --columns, for that file: "cost=Quote,srlg=Trench"')
    .option('--candidate-sheet <name>', 'as --sheet, for that file')
    .option('--protect', 'give links a backup route (1+1) in place of new links, which needs no router port')
    .option('--budget <cost>', 'spend no more than this on fibers, and remove the most loss for it', number);
  withOutputFlags(withRunFlags(withLimitFlags(withFailureFlags(command)))).action(
    async (file: string, flags: Flags) => {
      const { candidateFibers: listed, candidateColumns: columns, candidateSheet: sheet, ...others } = flags;
      if (listed === undefined && (columns ?? sheet) !== undefined)
        refuseOption('--candidate-columns and --candidate-sheet need a file', 'Give one with --candidate-fibers.');
      const [network, { json, output, ...options }] = readInput(file, others);
      const candidateFibers =
        listed === undefined ? undefined : readCandidates(listed, network, { ...others, columns, sheet });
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

function readCandidates(file: string, { document }: Network, flags: InputFlags): CandidateFiber[] {
  const { encoding, decimal, opposites, joinWithin, activeOnly, columns, sheet } = flags;
  // The readers' advice names the flags that are for the plant's files.
  const reworded = (message: string): string => message.replace(/--(?=(?:columns|sheet)\b)/g, '--candidate-');
  const onWarning = (message: string): void => warn(reworded(message));
  try {
    const source = new Source(file, {
      encoding,
      decimal,
      opposites,
      joinWithin,
      activeOnly,
      columns,
      sheet,
      onWarning,
    });
    return readCandidateFibers({ source, content: readBytes(file, source) }, document.physical);
  } catch (error) {
    throw error instanceof CrosslayerError ? new CrosslayerError(error.code, reworded(error.message)) : error;
  }
}
