import { expect, it } from 'vitest';
import { verifySync, weaknessSync } from '../../src/index.js';

const edges = ['AB', 'BC', 'CA'].map((id) => ({ id, source: id[0], target: id[1] }));
const triangle = {
  physical: { nodes: [...'ABC'].map((id) => ({ id })), links: edges },
  logical: { links: edges.map((edge) => ({ ...edge, id: `l${edge.id}`, route: [edge.id] })) },
  riskGroups: [{ id: 'duct', links: ['AB'] }],
};

it.each([verifySync, weaknessSync])('blames the option down where it leaves nothing to test', (test) => {
  expect(() => test(triangle, { down: ['A', 'B', 'C'] })).toThrow(/down takes out every router/);
  expect(() => test(triangle, { down: ['duct'], risks: ['groups'] })).toThrow(/down takes out every risk group/);
});
