import type { Command } from 'commander';
import { readNetwork } from '../formats/load.js';
import type { Network } from '../network/network.js';
import { warn } from './output.js';

export interface InputFlags {
  logical?: string;
  riskGroups?: string;
}

/** Adds the FILE argument, and the flags that say how to read it. */
export function withInput(command: Command): Command {
  return command
    .argument('<file>', 'a document, or a fiber plant in any supported format')
    .option('--logical <file>', 'take the IP layer from this file')
    .option('--risk-groups <file>', 'take the risk groups from this file');
}

/** Reads the network, and returns the flags that are not about reading it. */
export function readInput<Flags extends InputFlags>(
  file: string,
  { logical, riskGroups, ...rest }: Flags,
): [Network, Omit<Flags, keyof InputFlags>] {
  return [readNetwork(file, { logical, riskGroups, onWarning: warn }), rest];
}
