// Least loss, and the links that end all avoidable loss, on plants with bridges.
import { fileURLToPath } from 'node:url';
import { range } from '../src/base/lists.js';
import { generateNetwork, mapSync, verifySync } from '../src/index.js';
import { known, type Case } from './support/cases.js';
import { assertAgrees, figure, printTable, timeCpu } from './support/measure.js';

/** A mesh in which every fifth router has been moved to the end of a spur. */
function withSpurs(sites: number, seed: number): Case {
  const document = generateNetwork({ plant: 'mesh', sites, routers: sites / 2, layer: 'far', seed });
  const { nodes, links: fibers } = document.physical;
  for (const { id } of document.logical?.nodes?.filter((_, at) => at % 5 === 0) ?? []) {
    const junction = `junction-${id}`;
    nodes.push({ ...nodes.find((site) => site.id === id), id: junction });
    for (const fiber of fibers)
      for (const end of ['source', 'target'] as const) if (fiber[end] === id) fiber[end] = junction;
    fibers.push({ id: `spur-${id}`, source: junction, target: id, length: 10 });
  }
  return { name: `spurs-${sites}-s${seed}`, document, expected: {} };
}

function rowOf({ name, document, expected }: Case): string[] {
  const { seconds, result: routed } = timeCpu(() => mapSync(document));
  const { loss = { total: NaN, plant: NaN }, lossLowerBound } = routed.result;
  assertAgrees(loss.plant === (expected.plantLoss ?? loss.plant), `the plant loss of ${name}`);
  const augmented = timeCpu(() => mapSync(document, { avoidableOnly: true, augment: true }));
  const { status, added = [], addedLowerBound } = augmented.result.result;
  const left = verifySync(augmented.result).loss?.total;
  assertAgrees(status === 'plant-limited' && left === loss.plant, `the loss that added links leave in ${name}`);
  const counts = [loss.plant, lossLowerBound, loss.total, expected.knownLoss].map((count) => String(count ?? '-'));
  return [name, ...counts, figure(seconds), String(added.length), String(addedLowerBound), figure(augmented.seconds)];
}

export function benchLoss(only = ''): void {
  const cases = known('spurs/') ?? range(6).map((at) => withSpurs(40 * 2 ** (at >> 1), at + 1));
  const header = ['case', 'plant', 'bound', 'map', 'best known', 'CPU s', 'links added', 'bound', 'CPU s'];
  printTable('Loss, and links added with --avoidable-only --augment', [
    header,
    ...cases.filter(({ name }) => name.includes(only)).map(rowOf),
  ]);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) benchLoss(process.argv[2]);
