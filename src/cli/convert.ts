import type { Command } from 'commander';
import { withOutputFlags, type OutputFlags } from './flags.js';
import { readInput, withInput, type InputFlags } from './input.js';
import { emit } from './output.js';

export function addConvert(program: Command): void {
  withOutputFlags(withInput(program.command('convert').description('read any supported format as a document'))).action(
    (file: string, flags: InputFlags & OutputFlags) => {
      const [network, output] = readInput(file, flags);
      emit(network.document, output, () => []);
    },
  );
}
