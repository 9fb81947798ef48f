// What a built copy of the package shows to programs and scripts, as lists in which an addition is only one more line.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const edges = (ends: string, rest = {}) =>
  ends.split(' ').map(([source, target]) => ({ id: source + target, source, target, ...rest }));
const physical = {
  nodes: [...'abcd'].map((id, at) => ({ id, lon: at, lat: at % 2 })),
  links: edges('ab bc cd da ac bd', { length: 10, capacity: 20 }),
};
const links = edges('ab bc ca', { demand: 5 });
const over = (...routes: string[][]) => ({
  physical,
  logical: { links: links.map((link, at) => ({ ...link, route: routes[at] })) },
});

const NETWORKS = {
  open: { physical, logical: { links } },
  sound: over(['ab'], ['bc'], ['ac']),
  /** Two links ride on one fiber. */
  weak: over(['ab'], ['bc'], ['bc', 'ab']),
  /** The IP layer has a bridge. */
  hopeless: { physical, logical: { links: links.slice(1) } },
};

/** Their keys are the network's ids or the run's numbers. */
const TABLES = /(\.carried|\.backups|(spare|dedicated|shared)\.links|\.survived|\.statuses)$/;

/** The path and the type of every value, such as `result.fatal[].links[]: string`. */
function keysOf(value: unknown, path = ''): string[] {
  if (Array.isArray(value)) return [`${path}: array`, ...value.flatMap((item) => keysOf(item, `${path}[]`))];
  if (typeof value !== 'object' || value === null || TABLES.test(path)) return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, item]) => keysOf(item, path ? `${path}.${key}` : key));
}

/** Of a document's own keys, one is enough: the formats' tests hold the others. */
function shapeOf(value: unknown): string[] {
  const wanted = (key: string) => !/^(physical|logical)\./.test(key) || key.includes('route');
  return [...new Set(keysOf(value))].filter(wanted).sort();
}

export async function exportsOf(root: string) {
  const names = {};
  for (const entry of ['index', 'queue']) {
    names[`${entry}.js`] = Object.keys(await import(pathToFileURL(join(root, 'dist', `${entry}.js`)).href)).sort();
    names[`${entry}.cjs`] = Object.keys(createRequire(import.meta.url)(join(root, 'dist', `${entry}.cjs`))).sort();
  }
  return names;
}

const { open, sound, weak, hopeless } = NETWORKS;

/** A function, then after a space what the call is about. A name with `Sync` stands for its promise form too. */
const CALLS = {
  mapSync: [open],
  'mapSync infeasible': [hopeless],
  'mapSync augment': [hopeless, { augment: true, algorithm: 'exact' }],
  'mapSync resilience': [sound, { objective: 'resilience' }],
  'mapSync gen-smart': [open, { algorithm: 'gen-smart' }],
  verifySync: [weak],
  checkSync: [weak],
  sampleSync: [weak, { samples: 100 }],
  weaknessSync: [weak],
  minCrossLayerCutSync: [weak],
  availabilitySync: [weak],
  robustnessSync: [weak],
  survivabilityIndexSync: [weak, { samples: 100 }],
  provisionSync: [sound, { goal: 'spare', compare: true }],
  'provisionSync fairness': [sound, { goal: 'weighted-fairness', method: 'approximation' }],
  'provisionSync infeasible': [hopeless],
  protectionTreesSync: [sound],
  'protectionTreesSync infeasible': [hopeless],
  studySync: [{ instances: [open], seeds: 2 }],
  checkProtectionTrees: [sound, [['ab', 'bc']]],
  findDisjointPaths: [open, { pairs: [['a', 'b']] }],
  findBridges: [hopeless, { layer: 'logical' }],
  edgeConnectivity: [open],
  primaryCuts: [open],
  augmentToGnk: [hopeless],
  robustnessBounds: [open],
  spanningTree: [open],
  fundamentalCircuitMatrix: [open],
  fundamentalCutsetMatrix: [open],
  circuitCoverSequence: [open],
  cutsetCoverSequence: [open],
  generalizedCutsetCoverSequence: [open],
  incidenceSequence: [open],
  generateNetwork: [{ plant: 'ring', sites: 6 }],
  generateLayer: [open, { layer: 'ring', routers: 3 }],
  parseNetwork: [JSON.stringify(sound)],
  kernelInfo: [],
  poolInfo: [],
};

export async function resultsOf(root: string) {
  const api = await import(pathToFileURL(join(root, 'dist', 'index.js')).href);
  const results = {};
  for (const [call, args] of Object.entries(CALLS)) {
    const [name] = call.split(' ');
    const result = api[name](...args);
    results[call] = shapeOf(name === 'primaryCuts' ? [...result] : result);
    if (call.endsWith('Sync')) results[name.slice(0, -4)] = shapeOf(await api[name.slice(0, -4)](...args));
  }
  await api.closePool();
  return results;
}

function run(root: string, lines: string[], cwd?: string): { status: number; stdout: string }[] {
  const args = [fileURLToPath(new URL('drive.js', import.meta.url)), join(root, 'dist', 'cli.js'), ...lines];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8', cwd, stdio: 'pipe' }));
}

/** The flags in the help of each command and subcommand. `<>` marks one that takes a value. */
export function flagsOf(root: string): Record<string, string[]> {
  const flags = {};
  for (let level = ['']; level.length > 0;) {
    const helps = run(
      root,
      level.map((command) => `${command}--help`),
    );
    level = level.flatMap((command, at) => {
      const help = helps[at].stdout;
      flags[`crosslayer ${command}`.trim()] = [...help.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)( <)?/gm)]
        .flatMap(([, short, long, value]) => [short, long].filter(Boolean).map((flag) => (value ? `${flag} <>` : flag)))
        .sort();
      const listed = help
        .split('\n\n')
        .filter((section) => /^.*commands:$/im.test(section.split('\n')[0]))
        .join('\n');
      return [...listed.matchAll(/^ {2}(?!help)(\w+)/gm)].map(([, name]) => `${command}${name} `);
    });
  }
  return flags;
}

const COMMANDS = [
  'map open.json --json',
  'map hopeless.json --json',
  'map open.json --json --algorithm gen-smart -k 2',
  'map missing.json',
  'map open.json --no-such-flag',
  'verify weak.json --json',
  'verify weak.json --json --quick',
  'verify sound.json --json --samples 20',
  'provision sound.json --json --goal spare -o plan.json',
  'verify plan.json --json',
  'trees sound.json --json -o trees.json',
  'trees trees.json --json --check -k 2',
  'weakness weak.json --json',
  'availability weak.json --json',
  'robustness weak.json --json',
  'robustness open.json --json --bounds',
  'study open.json --json',
  'convert sound.json --json',
  'generate ring --sites 6 --json',
  'report sound.json -o report.html',
  'info --json',
];

/** The exit code of each command line, and the keys of what it prints. It writes into `folder`. */
export function outputsOf(root: string, folder: string) {
  for (const [name, network] of Object.entries(NETWORKS)) {
    writeFileSync(join(folder, `${name}.json`), JSON.stringify(network));
  }
  return Object.fromEntries(
    run(root, COMMANDS, folder).map(({ status, stdout }, at) => {
      const line = COMMANDS[at];
      return [line, [`exit code ${status}`, ...(line.includes('--json') ? shapeOf(JSON.parse(stdout)) : [])]];
    }),
  );
}
