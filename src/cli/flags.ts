import { InvalidArgumentError, type Command } from 'commander';

/** Only reads the number. Its range is checked by the function that takes the option. */
export function number(text: string): number {
  const value = Number(text);
  if (text.trim() === '' || Number.isNaN(value)) throw new InvalidArgumentError('Expected a number.');
  return value;
}

export function numbers(text: string): number[] {
  return text.split(',').map(number);
}

export interface OutputFlags {
  json?: boolean;
  output?: string;
}

export function withOutputFlags(command: Command): Command {
  return command
    .option('--json', 'print only JSON on standard output')
    .option('-o, --output <file>', 'write the JSON to a file');
}

export function withFailureFlags(command: Command): Command {
  return command
    .option('-k, --failures <k>', 'how many risks may fail together (default: 1)', number)
    .option('--risks <kinds>', 'what can fail, of fibers,groups,sites (default: fibers, and groups if there are any)');
}

export function withLimitFlags(command: Command): Command {
  return command
    .option('--max-length <length>', "no route may be longer than this, in the unit of the fibers' lengths", number)
    .option('--max-stretch <ratio>', 'no unpinned route may be longer than this many times its shortest path', number);
}

export function withRunFlags(command: Command): Command {
  return command
    .option('--seed <n>', 'seed of all random choices (default: 1)', number)
    .option('--time-limit <seconds>', 'stop after this long', number)
    .option('--threads <n>', 'threads for counting failures (default: one for each core it may use)', number);
}
