import type { Command } from 'commander';

export interface TrafficFlags {
  traffic?: string[];
}

export function withDownFlag(command: Command): Command {
  return command.option(
    '--down <ids>',
    'fibers, groups or sites that are out for maintenance, such as f1,duct-7',
    (ids: string, earlier?: string) => (earlier === undefined ? ids : `${earlier},${ids}`),
  );
}
