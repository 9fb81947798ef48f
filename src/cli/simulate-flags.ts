// The flags that simulate shares with other commands.
import type { Command } from 'commander';
import { loadTraffic, trafficBeside } from '../formats/traffic.js';
import type { Network } from '../network/network.js';
import type { Demand } from '../network/traffic.js';
import type { InputFlags } from './input.js';
import { warn } from './output.js';

export interface TrafficFlags {
  traffic?: string[];
}

export function withTrafficFlag(command: Command, use = ''): Command {
  return command.option('--traffic <files...>', `${use}take a traffic matrix from each of these files`);
}

export function withDownFlag(command: Command): Command {
  return command.option(
    '--down <ids>',
    'fibers, groups or sites that are out for maintenance, such as f1,duct-7',
    (ids: string, earlier?: string) => (earlier === undefined ? ids : `${earlier},${ids}`),
  );
}

/** A matrix for each file, or else the demands in the network's own `file`. Undefined leaves it to the document. */
export function readTrafficFiles(
  file: string,
  network: Network,
  flags: TrafficFlags & InputFlags,
): Demand[][] | undefined {
  const { traffic, encoding, decimal } = flags;
  if (traffic) return traffic.map((path) => loadTraffic(path, network, { encoding, decimal, onWarning: warn }));
  const own = network.document.traffic === undefined && trafficBeside(file, network, { encoding, decimal });
  return own ? [own] : undefined;
}
