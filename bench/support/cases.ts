// Generated networks, so that anyone can repeat the figures. BENCH_CASES names a folder of cases with known answers to
// use instead: KIND/NAME.json, with the answers in expected.json under the key KIND/NAME.
import { readFileSync } from 'node:fs';
import { range } from '../../src/base/lists.js';
import { generateNetwork, loadNetwork, mapSync, type NetworkDocument } from '../../src/index.js';

export const FOLDER = process.env.BENCH_CASES;

export interface Expected {
  status?: string;
  shortestLength?: number;
  knownLength?: number;
  plantLoss?: number;
  knownLoss?: number;
  disconnecting?: number[];
  failures?: number;
  knownCapacity?: number;
  leastNewFiber?: number;
}

export interface Case {
  name: string;
  document: NetworkDocument;
  expected: Expected;
}

export function known(prefix: string): Case[] | undefined {
  if (!FOLDER) return undefined;
  const answers = JSON.parse(readFileSync(`${FOLDER}/expected.json`, 'utf8')) as Record<string, Expected>;
  return Object.entries(answers)
    .filter(([path]) => path.startsWith(prefix))
    .map(([path, expected]) => ({
      name: path.split('/')[1],
      document: loadNetwork(`${FOLDER}/${path}.json`),
      expected,
    }));
}

/** A mesh with `scale` times the world case's sites, routers and links. */
export function worldLike(scale: number): NetworkDocument {
  return generateNetwork({ plant: 'mesh', sites: 3815 * scale, routers: 1000 * scale, links: 2250 * scale });
}

export function worldCase(): Case {
  return known('large/world-near-1000-s2')?.[0] ?? { name: 'mesh-3815', document: worldLike(1), expected: {} };
}

export function midCases(): Case[] {
  const generate = (seed: number): Case => {
    const document = generateNetwork({ plant: 'mesh', sites: 40, routers: 20, links: 30, layer: 'far', seed });
    return { name: `mesh-40-s${seed}`, document, expected: {} };
  };
  return known('mid/') ?? range(20).map(generate);
}

export function largeCases(): Case[] {
  const generate = (sites: number): Case => {
    const document = generateNetwork({ plant: 'mesh', sites, routers: sites / 4, links: (9 * sites) / 16 });
    return { name: `mesh-${sites}`, document, expected: {} };
  };
  return known('large/') ?? [320, 800, 3200].map(generate);
}

/** Two 3-connected layers with no edge to spare, the routers in random order: two failures are all but sure to split it. */
export function crossedCase(sites: number, seed: number): Case {
  const document = generateNetwork({ plant: 'harary', sites, layer: 'harary', routers: sites / 2, seed });
  return { name: `harary-${sites}-s${seed}`, document, expected: {} };
}

export function hardCases(): Case[] {
  return known('hard/') ?? [16, 24, 32].map((sites) => crossedCase(sites, 1));
}

/** Routed networks, each with the largest number of failures to count. */
export function routedCases(): (Case & { failures: number })[] {
  const generate = (sites: number, failures: number): Case & { failures: number } => {
    const document = mapSync(generateNetwork({ plant: 'mesh', sites, routers: sites / 2 }), { algorithm: 'search' });
    return { name: `mesh-${sites}`, document, expected: {}, failures };
  };
  const given = known('routed/')?.map((one) => ({ ...one, failures: one.expected.disconnecting?.length ?? 1 }));
  return given ?? [generate(60, 5), generate(400, 3)];
}
