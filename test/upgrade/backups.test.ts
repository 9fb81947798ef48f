import { expect, it } from 'vitest';
import { renderReport, upgradeSync, verifySync } from '../../src/index.js';

const chain = (links) => ({
  physical: {
    nodes: [...'ABC'].map((id) => ({ id })),
    links: ['AB', 'BC'].map((id) => ({ id, source: id[0], target: id[1], length: 1 })),
  },
  logical: { nodes: [{ id: 'A' }, { id: 'B' }], links },
});
const candidateFibers = [{ id: 'CA', source: 'C', target: 'A', length: 5 }];

it('protects a link in place of adding one, once the fiber for it is laid', () => {
  const document = chain([{ id: 'ab', source: 'A', target: 'B', route: ['AB'] }]);
  expect(upgradeSync(document, { candidateFibers }).result.added).toHaveLength(1);
  const upgraded = upgradeSync(document, { candidateFibers, protect: true });
  expect(upgraded.logical.links).toEqual([{ ...document.logical.links[0], backup: ['CA', 'BC'] }]);
  expect(upgraded.result).toMatchObject({ status: 'survivable', cost: 5, protected: ['ab'], fewestProtected: true });
  expect(upgraded.result.added).toBeUndefined();
  expect(upgraded.result.steps).toMatchObject([
    { kind: 'fiber', id: 'CA', loss: { total: 1 } },
    { kind: 'protect', id: 'ab', routes: [{ id: 'ab', route: ['CA', 'BC'], backup: true }], loss: { total: 0 } },
  ]);
  expect(verifySync(upgraded).valid).toBe(true);
  expect(renderReport(upgraded)).toContain('Protect link');
  expect(() => upgradeSync(upgraded)).toThrow(/cannot honor the backup/);
});

it('adds links where there are none to protect', () => {
  const { result } = upgradeSync(chain([]), { candidateFibers, protect: true });
  expect([result.status, result.added?.length, result.protected]).toEqual(['survivable', 2, undefined]);
});
