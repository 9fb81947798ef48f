// Exact failure counts beside peers that test one scenario at a time, and are therefore timed on a sample.
import { classifyRisks } from '../src/analysis/failure-classes.js';
import { testScenarios } from '../src/analysis/fatal-scenarios.js';
import { uniformScenario } from '../src/analysis/sample.js';
import { binomial } from '../src/base/combinations.js';
import { range, sum } from '../src/base/lists.js';
import { Random } from '../src/base/random.js';
import { createNetwork, mapSync } from '../src/index.js';
import { currentKernel } from '../src/kernel/select.js';
import { fiberLinks, type Layers } from '../src/network/layers.js';
import { threatOf } from '../src/network/risks.js';
import { routedCases, worldCase, type Case } from './support/cases.js';
import { assertAgrees, figure, geometricMean, printTable } from './support/measure.js';
import type { Measured } from './support/ours.js';
import { peers, runOurs, scratchFile, type Peer } from './support/programs.js';

/** Links that a peer's sample makes it visit, which gives each a good part of a second. */
const SAMPLED_LINKS = { LEMON: 3e7, others: 1e6 };
const RUN_LENGTH = 50;

interface Entry {
  name: string;
  seconds: number;
  megabytes: number;
}

/** Runs of neighboring scenarios, in which a peer's branches are as predictable as in a full enumeration. */
function sampleOf(fibers: number, size: number, count: number): number[][] {
  const random = new Random(1);
  return range(Math.ceil(count / RUN_LENGTH)).flatMap(() => {
    const [first, ...prefix] = uniformScenario(random, fibers, size);
    const lasts = range(RUN_LENGTH).map((step) => (first + step) % fibers);
    return lasts.flatMap((last) => (prefix.includes(last) ? [] : [[...prefix, last]]));
  });
}

/** The peer's time for all the scenarios of `size` fibers, from its time on a sample. */
function estimate({ name, run }: Peer, layers: Layers, size: number): Entry {
  const { logical, routes, length } = layers;
  const scenarios = sampleOf(length.length, size, SAMPLED_LINKS[name === 'LEMON' ? name : 'others'] / routes.length);
  const [{ answer, seconds, megabytes }] = run('count', [
    [logical.nodes, routes.length, length.length, size, scenarios.length],
    ...routes.map((_, link) => [logical.from[link], logical.to[link]]),
    ...fiberLinks(layers, routes).map((links) => [links.length, ...links]),
    ...scenarios,
  ]);
  const classes = classifyRisks(layers, routes, threatOf(layers).risks);
  assertAgrees(answer === sum(testScenarios(currentKernel(), classes, scenarios)), `${name} on the sample`);
  return { name, seconds: (seconds * Number(binomial(length.length, size))) / scenarios.length, megabytes };
}

function counter({ name, document }: Case): (failures: number, threads: number, kernel?: 'fallback') => Measured {
  const file = scratchFile(`${name}.json`, JSON.stringify(document));
  return (failures, threads, kernel) => runOurs({ task: 'count', file, failures, threads }, kernel);
}

function contest(one: Case, failures: number): Entry[] {
  const count = counter(one);
  const [native, fallback] = [count(failures, 1), count(failures, 1, 'fallback')];
  assertAgrees(String(fallback.answer) === String(native.answer), `the fallback on ${one.name}`);
  assertAgrees(String(one.expected.disconnecting ?? native.answer) === String(native.answer), one.name);
  const { layers } = createNetwork(one.document);
  const others = peers().map((peer) => estimate(peer, layers, failures));
  return [{ name: 'native', ...native }, { name: 'fallback', ...fallback }, ...others];
}

function printContests(labels: string[], contests: Entry[][], routed: number): void {
  const names = contests[0].map(({ name }) => name);
  const ratios = contests.map(([native, ...others]) => others.map(({ seconds }) => seconds / native.seconds));
  const byPeer = ratios[0].map((_, at) => ratios.slice(0, routed).map((row) => row[at]));
  printTable('Failure counting on one thread: how many times longer than native the others take', [
    ['case', 'native ms', ...names.slice(1)],
    ...labels.map((label, at) => [label, figure(1000 * contests[at][0].seconds), ...ratios[at].map(figure)]),
    [`geometric mean of the first ${routed}`, '', ...byPeer.map(geometricMean).map(figure)],
    [`worst of the first ${routed}`, '', ...byPeer.map((each) => figure(Math.min(...each)))],
  ]);
  printTable('Peak memory of the whole process, in MB', [
    ['case', ...names],
    ...labels.map((label, at) => [label, ...contests[at].map(({ megabytes }) => figure(megabytes))]),
  ]);
}

export function benchCounting(): void {
  const world = worldCase();
  world.document = mapSync(world.document, { algorithm: 'search' });
  const routed = routedCases();
  const cases = [...routed, { ...world, failures: 2 }];
  const labels = cases.map(({ name, failures }) => `${name}, k = ${failures}`);
  printContests(
    labels,
    cases.map((one) => contest(one, one.failures)),
    routed.length,
  );

  const longer = [
    { ...routed[0], failures: routed[0].failures + 1 },
    { ...world, failures: 3 },
  ].map((one) => {
    const [single, double] = [1, 2].map((threads) => counter(one)(one.failures, threads));
    assertAgrees(String(single.answer) === String(double.answer), `two threads on ${one.name}`);
    const scenarios = Number(binomial(one.document.physical.links.length, one.failures));
    const figures = [scenarios, single.seconds, double.seconds, single.seconds / double.seconds, double.megabytes];
    return [`${one.name}, k = ${one.failures}`, ...figures.map(figure)];
  });
  printTable('Long counts', [['case', 'scenarios', '1 thread s', '2 threads s', 'speed-up', 'peak MB'], ...longer]);
}
