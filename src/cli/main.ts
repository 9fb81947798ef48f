#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { CrosslayerError, formatPath, type ErrorCode } from '../base/errors.js';
import { checkWritable } from '../base/files.js';
import { addAvailability } from './availability.js';
import { addConvert } from './convert.js';
import { addGenerate } from './generate.js';
import { addInfo } from './info.js';
import { addMap } from './map.js';
import { EXIT, printable } from './output.js';
import { addProvision } from './provision.js';
import { addReport } from './report.js';
import { addRobustness } from './robustness.js';
import { addStudy } from './study.js';
import { addTrees } from './trees.js';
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
  const flags = command.opts<Record<string, string | undefined>>();
  for (const file of [flags.output, flags.csv, flags.runsCsv, flags.exportModel]) {
    if (file !== undefined && file !== '-') checkWritable(file);
  }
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

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') process.exitCode = exitCodeFor(error);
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
  addProvision,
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

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = exitCodeFor(error);
}
