import type { Command } from 'commander';
import type { MapResult } from '../mapping/map.js';
import { type Names } from '../network/names.js';
import { number } from './flags.js';
import { survivalTable } from './wording.js';

export function withResilienceFlags(command: Command): Command {
  return command
    .option(
      '--objective <name>',
      'length, resilience for the fewest fatal scenarios, or capacity for the least IP capacity (default: length, but resilience with --max-stretch or --max-changes)',
    )
    .option('--max-changes <n>', 'resilience, capacity: change at most this many of the existing routes', number);
}

export function resilienceLines({ survival, changed }: MapResult, names: Names): string[] {
  return [
    ...(survival ? survivalTable(survival) : []),
    ...(changed ? [changed.length > 0 ? `Rerouted ${names.links(changed)}.` : 'No route changed.'] : []),
  ];
}
