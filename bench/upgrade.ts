// Upgrades plants with spurs, in full and for half the money.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { formatNumber } from '../src/base/text.js';
import { readCandidateFibers } from '../src/formats/candidate-fibers.js';
import { Source } from '../src/formats/source.js';
import { generateNetwork, upgradeSync, verifySync } from '../src/index.js';
import type { CandidateFiber, NetworkDocument } from '../src/index.js';
import { FOLDER, known } from './support/cases.js';
import { assertAgrees, figure, printTable, timeCpu } from './support/measure.js';
import { peakKilobytes } from './support/peak-memory.js';

interface SpurCase {
  name: string;
  document: NetworkDocument;
  candidateFibers?: CandidateFiber[];
  leastNewFiber?: number;
}

function knownCases(): SpurCase[] | undefined {
  return known('spurs/')?.map(({ name, document, expected }) => {
    const source = new Source(name, { onWarning: () => {} });
    const content = readFileSync(`${FOLDER}/spurs/${name}.fibers.csv`);
    const candidateFibers = readCandidateFibers({ source, content }, document.physical);
    return { name, document, candidateFibers, leastNewFiber: expected.leastNewFiber };
  });
}

/** A mesh that has lost every fourth fiber, which leaves spurs and perhaps pieces. */
function generatedCase(sites: number): SpurCase {
  const document = generateNetwork({ plant: 'mesh', sites, routers: sites / 4 });
  document.physical.links = document.physical.links.filter((_, at) => at % 4 > 0);
  return { name: `thinned-mesh-${sites}`, document };
}

export function benchUpgrade(only = ''): void {
  const cases = knownCases() ?? [40, 160, 400].map(generatedCase);
  const rows = cases
    .filter(({ name }) => new RegExp(only).test(name))
    .map((one) => {
      const { name, document, candidateFibers, leastNewFiber } = one;
      const full = timeCpu(() => upgradeSync(document, { candidateFibers }));
      const { cost, optimal, added = [], fewestAdded } = full.result.result;
      assertAgrees(verifySync(full.result).survivable && cost === (leastNewFiber ?? cost), name);
      const half = timeCpu(() => upgradeSync(document, { candidateFibers, budget: cost / 2 }).result);
      const marked = (value: number, proven?: boolean): string => `${formatNumber(value)}${proven ? '*' : ''}`;
      return [
        name,
        ...[marked(cost, optimal), marked(added.length, fewestAdded), figure(full.seconds)],
        ...[marked(half.result.loss.total, half.result.optimal), figure(half.seconds)],
      ];
    });
  printTable('Upgrades (* is proven; seconds of CPU)', [
    ['case', 'cost', 'new links', 'seconds', 'loss at half the cost', 'seconds'],
    ...rows,
  ]);
  console.log(`Peak memory: ${figure(peakKilobytes() / 1024)} MB`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) benchUpgrade(process.argv[2]);
