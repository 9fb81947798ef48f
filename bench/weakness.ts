// The min cross-layer cut by branching, beside the verifier's search through all the smaller scenarios.
import { fileURLToPath } from 'node:url';
import { formatNumber } from '../src/base/text.js';
import { table } from '../src/cli/output.js';
import { checkSync, createNetwork, CrosslayerError, generateNetwork, mapSync } from '../src/index.js';
import { minCrossLayerCutSync, type NetworkInput } from '../src/index.js';
import { routedCases, worldCase } from './support/cases.js';
import { timeCpu } from './support/measure.js';

const PEER_SECONDS = 5;

/** A Harary plant with a link on each fiber, so that the cut is its connectivity. */
function harary(connectivity: number): NetworkInput {
  const { physical } = generateNetwork({ plant: 'harary', sites: 100, connectivity });
  return {
    physical,
    logical: { links: physical.links.map(({ id, source, target }) => ({ source, target, route: [id] })) },
  };
}

function* cases(): Generator<[string, NetworkInput]> {
  for (const { name, document } of routedCases()) yield [name, document];
  const world = worldCase();
  yield [world.name, mapSync(world.document)];
  for (const connectivity of [5, 6]) yield [`H(${connectivity},100) on itself`, harary(connectivity)];
}

/** The result and the CPU time in milliseconds. There is no result if time ran out. */
function timed<Result>(work: () => Result): [Result | undefined, number] {
  const { seconds, result } = timeCpu(() => {
    try {
      return work();
    } catch (error) {
      if (error instanceof CrosslayerError && error.code === 'TIME_LIMIT') return undefined;
      throw error;
    }
  });
  return [result, 1000 * seconds];
}

export function benchWeakness(): void {
  const rows = [['case', 'cut', 'branching ms', 'enumeration ms', 'enumeration / branching']];
  for (const [name, document] of cases()) {
    const network = createNetwork(document);
    const [cut, ours] = timed(() => minCrossLayerCutSync(network).size);
    const [check, theirs] = timed(() => checkSync(network, { failures: 8, threads: 1, timeLimit: PEER_SECONDS }));
    if (check && check.example?.risks.length !== cut) throw new Error(`Enumeration disagrees on ${name}.`);
    const over = check ? '' : '>';
    const figures = [Math.round(theirs), theirs / ours].map((figure) => over + formatNumber(figure));
    rows.push([name, String(cut), formatNumber(Math.round(ours)), ...figures]);
  }
  console.log(`The min cross-layer cut, in CPU time of one call:\n${table(rows, 1).join('\n')}`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) benchWeakness();
