#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { arrangeHelp } from './help.js';
import manifest from '../../package.json' with { type: 'json' };
import { CrosslayerError, formatPath, type ErrorCode } from '../base/errors.js';
import { addAssign } from './assign.js';
import { addAvailability } from './availability.js';
import { addConvert } from './convert.js';
import { addGenerate } from './generate.js';
import { addInfo } from './info.js';
import { addMap } from './map.js';
import { checkOutputs, EXIT, printable } from './output.js';
import { addProvision } from './provision.js';
import { addReport } from './report.js';
import { addRobustness } from './robustness.js';
import { addSimulate } from './simulate.js';
import { guardOutput } from './standard-output.js';
import { addStudy } from './study.js';
import { addTrees } from './trees.js';
import { addUpgrade } from './upgrade.js';
import { addVerify } from './verify.js';
import { addWeakness } from './weakness.js';
import { addWorker } from './worker.js';

/** Errors that leave the question open, and are not the input's fault. */
const UNDECIDED: readonly ErrorCode[] = ['TIME_LIMIT', 'ABORTED', 'SOLVER', 'WORKER_DIED', 'INTERNAL'];

let inputFile: string | undefined;

/** A fault that an operation finds in the document knows its path there, but not the file. */
function placed({ message, path }: CrosslayerError): string {
  return inputFile && path && message.startsWith(formatPath(path)) ? `${inputFile}: ${message}` : message;
}

function prepare(command: Command): void {
  inputFile = command.args.at(0);
  const { output, csv, runsCsv, scenariosCsv, demandsCsv, exportModel, json } =
    command.opts<Record<string, string | undefined>>();
  checkOutputs(
    {
      '-o': output,
      '--csv': csv,
      '--runs-csv': runsCsv,
      '--scenarios-csv': scenariosCsv,
      '--demands-csv': demandsCsv,
      '--export-model': exportModel,
    },
    Boolean(json),
  );
}

function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT.badInput;
  if (error instanceof CrosslayerError) {
    process.stderr.write(`crosslayer: ${printable(placed(error))}\n`);
    return UNDECIDED.includes(error.code) ? EXIT.unknown : EXIT.badInput;
  }
  // Node's own exit code for a crash is 1, which here would claim a proof.
  console.error('crosslayer: this is a bug; please report it.', error);
  return EXIT.unknown;
}

guardOutput((error) => {
  const code = exitCodeFor(error);
  // The command may yet set the code of a verdict that nobody got.
  process.on('exit', () => (process.exitCode = code));
});

const program = new Command('crosslayer')
  .description('Keeps an IP network connected when the fiber under it is cut.')
  .version(manifest.version)
  .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, 'crosslayer:')) })
  .hook('preAction', (_, command) => prepare(command))
  .exitOverride();

for (const add of [
  addMap,
  addVerify,
  addWeakness,
  addAvailability,
  addSimulate,
  addUpgrade,
  addProvision,
  addAssign,
  addReport,
  addConvert,
  addGenerate,
  addTrees,
  addStudy,
  addRobustness,
  addWorker,
  addInfo,
])
  add(program);
arrangeHelp(program);

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = exitCodeFor(error);
}
