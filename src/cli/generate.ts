import type { Command } from 'commander';
import { plural } from '../base/text.js';
import { generateLayer, generateNetwork } from '../generators/generate.js';
import type { GenerateLayerOptions, GenerateNetworkOptions } from '../generators/options.js';
import type { NetworkDocument } from '../network/document.js';
import { number, numbers, withOutputFlags, type OutputFlags } from './flags.js';
import { readInput, withInput, type InputFlags } from './input.js';
import { emit } from './output.js';

const PLANTS = [
  ['mesh', 'a plant like a real one: coordinates, no bridge, mean degree near 3'],
  ['ring', 'a ring of sites'],
  ['harary', 'a Harary graph: k-connected with the fewest fibers'],
  ['gnk', 'G(n,k): each site joined to the next k'],
] as const;

export function addGenerate(program: Command): void {
  const generate = program.command('generate').description('make a seeded plant, or an IP layer over a given one');

  for (const [plant, description] of PLANTS) {
    const command = generate.command(plant).description(description);
    command.requiredOption('--sites <n>', 'how many sites', number);
    if (plant === 'harary' || plant === 'gnk') {
      command.option('--connectivity <k>', "the plant's edge connectivity (default: 3)", number);
    }
    withLayerFlags(command).action(({ json, output, ...options }: GenerateNetworkOptions & OutputFlags) => {
      show(generateNetwork({ ...options, plant }), { json, output });
    });
  }

  const layer = withInput(generate.command('layer').description('a new IP layer over the plant in a file'));
  withLayerFlags(layer).action((file: string, flags: GenerateLayerOptions & InputFlags & OutputFlags) => {
    if (flags.logical !== undefined) layer.error('error: this command makes the IP layer. Leave out --logical.');
    const [network, { json, output, ...options }] = readInput(file, flags);
    show(generateLayer(network, options), { json, output });
  });
  layer.options.find(({ long }) => long === '--logical')?.hideHelp();
}

function withLayerFlags(command: Command): Command {
  return withOutputFlags(
    command
      .option('--layer <shape>', 'shape of the IP layer: near, far, ring, harary or gnk (default: near)')
      .option('--routers <n>', 'how many routers (default: at half of the sites)', number)
      .option('--links <n>', 'how many links, for near and far (default: two for each router)', number)
      .option('--layer-connectivity <k>', "the IP layer's edge connectivity, for harary and gnk (default: 3)", number)
      .option('--demands <least,most>', 'give each link a demand from this range', numbers)
      .option('--traffic <total>', 'add a gravity matrix: traffic between all routers, of this much in all', number)
      .option('--capacities <least,most>', 'give each fiber a capacity from this range', numbers)
      .option('--seed <n>', 'seed of all random choices (default: 1)', number),
  );
}

function show(document: NetworkDocument, flags: OutputFlags): void {
  emit(document, flags, () => {
    const { physical, logical } = document;
    const routers = new Set(logical?.links.flatMap(({ source, target }) => [source, target]));
    return [
      `Plant: ${plural(physical.nodes.length, 'site')} and ${plural(physical.links.length, 'fiber')}.`,
      logical
        ? `IP layer: ${plural(routers.size, 'router')} and ${plural(logical.links.length, 'link')}.`
        : 'No IP layer: --routers N adds one.',
      ...(flags.output === undefined ? ['Nothing was saved: add -o FILE, or --json to print the document.'] : []),
    ];
  });
}
