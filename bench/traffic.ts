// Loads under failures beside a peer that routes every scenario afresh, and is therefore timed on a sample.
import { combinations } from '../src/base/combinations.js';
import { pack, range, sum, union } from '../src/base/lists.js';
import { Random } from '../src/base/random.js';
import { addTraffic } from '../src/generators/gravity.js';
import { createNetwork, generateNetwork, mapSync, simulateSync, type Network } from '../src/index.js';
import { currentKernel } from '../src/kernel/select.js';
import { rowLength } from '../src/kernel/traffic.js';
import { fiberLinks } from '../src/network/layers.js';
import { workloadOf } from '../src/traffic/workload.js';
import { known, worldCase, type Case } from './support/cases.js';
import { assertAgrees, figure, geometricMean, printTable, timeCpu } from './support/measure.js';
import { bundled, lemon, output, scratchFile, type Peer } from './support/programs.js';

/** Routers that the peer's sample makes it visit, which takes it about a second. */
const SAMPLED_ROUTERS = 1e7;

/** The fastest of three passes, or of as many as fit in a second. */
function fastest<Timed extends { seconds: number }>(pass: () => Timed): Timed {
  const passes: Timed[] = [];
  while (passes.length < 3 || sum(passes.map(({ seconds }) => seconds)) < 1) passes.push(pass());
  return passes.sort((a, b) => a.seconds - b.seconds)[0];
}

/** A routed mesh with a gravity matrix and metrics from 1 to 5. */
function generatedCase(routers: number, failures = 1, layer: 'near' | 'far' = 'near'): Case {
  const links = Math.round((failures > 1 || routers > 60 ? 2 : 1.4) * routers);
  const mesh = generateNetwork({ plant: 'mesh', sites: 2 * routers, routers, links, layer, traffic: 1000 });
  const document = mapSync(mesh, { algorithm: 'search' });
  const random = new Random(1);
  for (const link of document.logical.links) link.metric = 1 + random.below(5);
  return { name: `mesh-${layer}-${routers}`, document, expected: { failures } };
}

/** The peer's time for all scenarios, from its time on every so many. Our kernel must agree on those. */
function estimate({ run }: Peer, network: Network, failures: number): number {
  const { layers } = network;
  const { nodes, from, to } = layers.logical;
  const { matrices, metrics } = workloadOf(network, {});
  const [{ source, target, amount }] = matrices;
  const riders = fiberLinks(layers, layers.routes);
  const all = range(failures + 1).flatMap((size) => [...combinations(riders, size)]);
  const step = Math.ceil((all.length * nodes * nodes) / SAMPLED_ROUTERS);
  const sample = all.filter((_, at) => at % step === 0).map(union);
  const input = [
    [nodes, from.length, amount.length, sample.length],
    ...range(from.length).map((link) => [from[link], to[link], metrics[link]]),
    ...range(amount.length).map((demand) => [source[demand], target[demand], amount[demand]]),
    ...sample.map((links) => [links.length, ...links]),
  ];
  const { answer, seconds } = fastest(() => run('traffic', input)[0]);
  const width = rowLength(from.length);
  const rows = new Float64Array(sample.length * width);
  const traffic = currentKernel().traffic(layers.logical, metrics, matrices[0]);
  traffic.loads({ links: pack(sample), routers: pack(sample.map(() => [])) }, 1, rows);
  traffic.dispose();
  const peakOf = (link: number): number =>
    sample.reduce((most, _, at) => Math.max(most, rows[at * width + 2 * link], rows[at * width + 2 * link + 1]), 0);
  assertAgrees(Math.abs(sum(range(from.length).map(peakOf)) / answer - 1) < 1e-9, 'LEMON on the sample');
  return (seconds * all.length) / sample.length;
}

/** The routes of `--objective capacity`, beside the default's and the best known. */
export function benchSizing(): void {
  const cases =
    known('sizing/') ?? [20, 30, 50].flatMap((size) => [generatedCase(size), generatedCase(size, 1, 'far')]);
  const [ratios, savings]: number[][] = [[], []];
  const rows = cases.map(({ name, document, expected: { knownCapacity = NaN } }) => {
    const links = document.logical?.links.map((link) => ({ ...link, route: undefined })) ?? [];
    const { seconds, result: sized } = timeCpu(() =>
      mapSync({ ...document, logical: { links } }, { objective: 'capacity' }),
    );
    const capacity = sum(simulateSync(sized).links.map(({ peak }) => peak));
    const { status, sizing } = sized.result;
    assertAgrees(status === 'survivable' && Math.abs(capacity / (sizing?.capacity ?? NaN) - 1) < 1e-9, name);
    const { saving = NaN, extraLength = NaN, defaultLength = NaN } = sizing ?? {};
    ratios.push(capacity / knownCapacity);
    savings.push(saving);
    return [
      name,
      ...[100 * saving, (100 * extraLength) / defaultLength, 100 * (capacity / knownCapacity - 1), seconds].map(figure),
    ];
  });
  const mean = (values: number[]): number => sum(values) / values.length;
  printTable('Routes for the least capacity, from a document without routes', [
    ['case', '% saved', '% longer', '% above the best known', 'CPU s'],
    ...rows,
    ['mean', figure(100 * mean(savings)), '', figure(100 * (mean(ratios) - 1)), ''],
  ]);
}

export function benchTraffic(): void {
  const peer = lemon(['traffic']).at(0);
  const cases = known('traffic/') ?? [generatedCase(30, 2), generatedCase(100, 2), generatedCase(300)];
  const ratios: number[] = [];
  const rows = cases.map(({ name, document, expected: { failures = 1 } }) => {
    const { seconds, result } = fastest(() => timeCpu(() => simulateSync(document, { failures, threads: 1 })));
    const theirs = peer ? estimate(peer, createNetwork(document), failures) : NaN;
    ratios.push(theirs / seconds);
    return [
      `${name}, k = ${failures}`,
      ...[result.scenarios, 1000 * seconds, 1000 * theirs, theirs / seconds].map(figure),
    ];
  });
  printTable('simulateSync from a plain document on one thread, beside a Dijkstra for each scenario and destination', [
    ['case', 'scenarios', 'CPU ms', 'LEMON ms', 'times faster'],
    ...rows,
    ['geometric mean', '', '', '', figure(geometricMean(ratios))],
  ]);

  const world = worldCase();
  const routed = mapSync(world.document, { algorithm: 'search' });
  addTraffic(routed, 1e6, new Random(1));
  const file = scratchFile('world-traffic.json', JSON.stringify(routed));
  const { seconds, megabytes } = JSON.parse(output(bundled('support', 'traffic-job.ts'), file)) as Record<
    string,
    number
  >;
  printTable('A full matrix under every single cut, on one thread, with the reading of the file', [
    ['case', 'demands', 's', 'peak MB'],
    [world.name, ...[(routed.traffic as unknown[]).length, seconds, megabytes].map(figure)],
  ]);
}
