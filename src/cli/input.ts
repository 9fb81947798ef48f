import type { Command } from 'commander';
import { READ_FLAGS, readNetwork, type LoadOptions } from '../formats/load.js';
import type { Network } from '../network/network.js';
import { number } from './flags.js';
import { warn } from './output.js';

export type InputFlags = Omit<LoadOptions, 'onWarning' | 'onTable'>;

/** Adds the FILE argument, and the flags that say how to read it. */
export function withInput(command: Command): Command {
  return command
    .argument('<file>', 'a document, or a fiber plant in any supported format; - is standard input')
    .option('--logical <file>', 'take the IP layer from this file')
    .option('--risk-groups <file>', 'take the risk groups from this file')
    .option('--sites <file>', "take the sites' labels and coordinates from this file")
    .option('--sheet <name>', 'the sheet of a workbook, or several: "fibers=Spans,sites=Nodes"', append)
    .option('--columns <pairs>', 'say which column is what: "source=Site A,length=Span ft"', append)
    .option('--active-only', 'leave out fibers and links that are planned, retired or down')
    .option('--join-within <meters>', 'how far from a site a line on a map may end and join it (default: 500)', number)
    .option('--split-at-sites', 'cut the lines of a map at the sites that they run through')
    .option('--encoding <name>', 'the code page of files that are not Unicode (default: windows-1252)')
    .option('--decimal <mark>', 'point or comma, for numbers such as 1,234')
    .option('--opposites <rule>', 'merge A-B and B-A into one fiber or link, or keep them as two');
}

/** A flag that is given twice adds to itself. */
function append(value: string, earlier?: string): string {
  return earlier === undefined ? value : `${earlier},${value}`;
}

/** Reads the network, and returns the flags that are not about reading it. */
export function readInput<Flags extends InputFlags>(
  file: string,
  flags: Flags,
  onTable?: LoadOptions['onTable'],
): [Network, Omit<Flags, keyof InputFlags>] {
  const pick = (wanted: boolean): object =>
    Object.fromEntries(Object.entries(flags).filter(([name]) => READ_FLAGS.some((own) => own === name) === wanted));
  return [readNetwork(file, { ...pick(true), onTable, onWarning: warn }), pick(false) as Omit<Flags, keyof InputFlags>];
}
