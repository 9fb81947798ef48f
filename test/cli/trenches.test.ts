import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { crosslayer, scratchFolder } from '../support/cli.js';

const file = scratchFolder();

it('convert adds each shared trench once, and drops the verdict that did not know of it', () => {
  const fiber = (id, lat) => ({
    id,
    source: 'A',
    target: 'B',
    geometry: [
      [5, lat],
      [5.1, lat],
    ],
  });
  const links = [fiber('a', 50), fiber('b', 50.0001), fiber('c', 50.01), fiber('d', 50.0101)];
  const riskGroups = [{ id: 'trench-1', links: ['b', 'a'] }];
  const document = {
    physical: { nodes: [{ id: 'A' }, { id: 'B' }], links },
    riskGroups,
    result: { status: 'survivable' },
  };
  const output = file('out.json');
  const { stdout } = crosslayer([
    'convert',
    file('in.json', JSON.stringify(document)),
    '--shared-within',
    '20',
    '-o',
    output,
  ]);
  expect(stdout).toMatch(
    /1 risk group added .* within 20 m for at least 500 m; 1 known already\n.* 7.15 km from \[5, 50.01/,
  );
  const written = JSON.parse(readFileSync(output, 'utf8'));
  expect(written.riskGroups.map((group) => group.links.join(''))).toEqual(['ba', 'cd']);
  expect(written).not.toHaveProperty('result');
});
