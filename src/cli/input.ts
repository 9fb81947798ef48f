import type { Command } from 'commander';
import { readNetwork, type LoadOptions } from '../formats/load.js';
import type { Network } from '../network/network.js';
import { warn } from './output.js';

export type InputFlags = Omit<LoadOptions, 'onWarning'>;

/** Adds the FILE argument, and the flags that say how to read it. */
export function withInput(command: Command): Command {
  return command
    .argument('<file>', 'a document, or a fiber plant in any supported format; - is standard input')
    .option('--logical <file>', 'take the IP layer from this file')
    .option('--risk-groups <file>', 'take the risk groups from this file')
    .option('--encoding <name>', 'the code page of files that are not Unicode (default: windows-1252)')
    .option('--decimal <mark>', 'point or comma, for numbers such as 1,234')
    .option('--opposites <rule>', 'merge A-B and B-A into one fiber or link, or keep them as two');
}

/** Reads the network, and returns the flags that are not about reading it. */
export function readInput<Flags extends InputFlags>(
  file: string,
  { logical, riskGroups, encoding, decimal, opposites, ...rest }: Flags,
): [Network, Omit<Flags, keyof InputFlags>] {
  return [readNetwork(file, { logical, riskGroups, encoding, decimal, opposites, onWarning: warn }), rest];
}
