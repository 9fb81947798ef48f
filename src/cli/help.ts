// How --help is laid out: commands and flags by task, the everyday ones first, and an example for each command.
import type { Command } from 'commander';

const COMMAND_GROUPS: Record<string, readonly string[]> = {
  'Everyday commands:': ['convert', 'verify', 'map', 'upgrade', 'simulate', 'report'],
  'Weak-spot commands:': ['weakness', 'availability'],
  'Optical-layer commands:': ['provision', 'assign'],
  'Research commands:': ['generate', 'study', 'trees', 'robustness'],
  'Other commands:': ['worker', 'info', 'help'],
};

/** Flags that are in no group below are the command's own, and come first. */
const OWN_FLAGS = 'Options:';

const FLAG_GROUPS: Record<string, string> = {
  'What can fail:': 'failures risks avoidable-only down',
  'Output:': 'output json csv runs-csv scenarios-csv demands-csv',
  'Limits on routes:': 'max-length max-stretch max-changes',
  'Reading files:':
    'logical risk-groups sites sheet columns active-only join-within split-at-sites encoding decimal opposites',
  'Time and repeatability:': 'time-limit seed threads bound no-bound',
  'Several machines:': 'redis queue shards',
  'With --algorithm exact:': 'formulation gap cold export-model',
  "With the dissertation's SMART algorithms:": 'tree variant chords branches relaxed router-order',
  'Help:': 'help version',
};

/** Where a flag that is usually a side matter is what the command is about. */
const PROMOTED: Record<string, readonly string[] | undefined> = {
  generate: ['sites'],
  robustness: ['tree'],
  worker: ['redis', 'queue'],
};

const EXAMPLES: Record<string, readonly string[] | undefined> = {
  crosslayer: [
    'convert network.xlsx -o network.json',
    'map network.json -o routed.json',
    'report routed.json -o report.html',
  ],
  convert: [
    'convert network.xlsx -o network.json',
    'convert plant.kml --logical links.csv --shared-within 30 -o network.json',
  ],
  verify: ['verify routed.json', 'verify routed.json --failures 2 --risks fibers,sites'],
  map: [
    'map network.json -o routed.json',
    'map plant.gml --logical links.csv --augment',
    'map network.json --objective resilience --failures 2',
  ],
  upgrade: ['upgrade network.json -o upgraded.json', 'upgrade network.json --candidate-fibers quotes.csv --budget 500'],
  simulate: [
    'simulate routed.json --traffic busy-hour.csv --max-utilization 0.8',
    'simulate routed.json --size --module 100 -o sized.json',
    'simulate routed.json --down f12',
  ],
  report: ['report routed.json -o report.html'],
  weakness: ['weakness routed.json', 'weakness routed.json --cut'],
  availability: ['availability routed.json --repair-hours 8'],
  provision: ['provision routed.json --goal spare --csv spare.csv', 'provision routed.json --goal spare --compare'],
  assign: [
    'assign routed.json -o lit.json --csv channels.csv',
    'assign routed.json --reach 1500 --reroute -o lit.json',
  ],
  generate: [
    'generate mesh --sites 500 --routers 100 -o mesh.json',
    'generate ring --sites 12 --routers 6 -o ring.json',
    'generate gnk --sites 20 --connectivity 3 -o gnk.json',
    'generate harary --sites 50 --connectivity 4 --layer harary --routers 40 -o harary.json',
    'generate layer plant.gml --routers 20 --demands 10,100 -o network.json',
  ],
  study: [
    'study --table 5.2 --csv table.csv',
    "study a.json b.json --algorithm search --algorithm 'smart,circuit-smart augment'",
    "study --generate 'mesh sites=100 routers=30' --algorithm 'gen-smart variant=a3' --seeds 20",
  ],
  trees: ['trees routed.json -o certified.json', 'trees certified.json --check'],
  robustness: ['robustness routed.json'],
  worker: ['worker --redis redis://localhost:6379'],
  info: ['info'],
};

/** Lays out the help of the program and of all its commands. */
export function arrangeHelp(program: Command): void {
  const arrange = (command: Command, topic: string): void => {
    const examples = EXAMPLES[topic]?.filter((line) => line.split(' ').includes(command.name()) || command === program);
    if (examples?.length)
      command.addHelpText('after', ['', 'Examples:', ...examples.map((line) => `  crosslayer ${line}`)].join('\n'));
    command.configureHelp({
      groupItems: (_, visible) =>
        grouped(visible, (item) =>
          'flags' in item ? flagGroup(topic, item.name()) : commandGroup(command === program ? item.name() : ''),
        ),
    });
    for (const sub of command.commands) arrange(sub, command === program ? sub.name() : topic);
  };
  arrange(program, program.name());
}

/** A heading, and an item's place under it. */
type Place = readonly [heading: string, position: number];

function flagGroup(topic: string, flag: string): Place {
  if (PROMOTED[topic]?.includes(flag)) return [OWN_FLAGS, 0];
  return (
    placeIn(
      Object.entries(FLAG_GROUPS).map(([heading, flags]) => [heading, flags.split(' ')]),
      flag,
    ) ?? [OWN_FLAGS, 0]
  );
}

function commandGroup(name: string): Place {
  return placeIn(Object.entries(COMMAND_GROUPS), name) ?? ['Commands:', 0];
}

function placeIn(groups: readonly (readonly [string, readonly string[]])[], name: string): Place | undefined {
  const group = groups.find(([, names]) => names.includes(name));
  return group && [group[0], group[1].indexOf(name)];
}

function grouped<Item>(items: readonly Item[], placeOf: (item: Item) => Place): Map<string, Item[]> {
  const headings = [...Object.keys(COMMAND_GROUPS), 'Commands:', OWN_FLAGS, ...Object.keys(FLAG_GROUPS)];
  const placed = items.map((item) => ({ item, place: placeOf(item) })).sort((a, b) => a.place[1] - b.place[1]);
  return new Map(
    headings.map((heading) => [heading, placed.filter(({ place }) => place[0] === heading).map(({ item }) => item)]),
  );
}
