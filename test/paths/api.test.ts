import { describe, expect, it } from 'vitest';
import { generateNetwork } from '../../src/generators/index.js';
import { edgeConnectivity, findBridges, findDisjointPaths, primaryCuts } from '../../src/paths/index.js';
import { onKernel } from '../support/kernels.js';

const edges = (ids) => ids.split(' ').map((id) => ({ id, source: id[0], target: id[1], length: 10 }));
const pairs = (text) => text.split(' ').map((ends) => [...ends]);
/** Two triangles that meet at C, and a spur to F. */
const bowTie = {
  physical: { nodes: [...'ABCDEF'].map((id) => ({ id })), links: edges('AB BC AC CD DE CE EF') },
  logical: { links: edges('EA AD DE DB') },
};

describe.each(['native', 'fallback'])('on the %s kernel', (kernel) => {
  const test = (name, body) => it(name, () => onKernel(kernel, body));

  test('gives paths in ids, each from the first end of its pair', () => {
    expect(findDisjointPaths(bowTie, { pairs: pairs('AC CA') })).toEqual({
      status: 'found',
      paths: [
        { edges: ['AB', 'BC'], length: 20 },
        { edges: ['AC'], length: 10 },
      ],
      found: 2,
      atMost: 2,
    });
  });

  test('keeps paths apart in sites when asked, and in groups unless told not to', () => {
    const twice = pairs('AE AE');
    const ducted = { ...bowTie, riskGroups: [{ links: ['CD', 'CE'] }] };
    expect(findDisjointPaths(bowTie, { pairs: twice }).status).toBe('found');
    expect(findDisjointPaths(bowTie, { pairs: twice, risks: 'sites' })).toMatchObject({ status: 'infeasible' });
    expect(findDisjointPaths(bowTie, { pairs: pairs('AC AC EC'), risks: 'sites' }).status).toBe('found');
    expect(findDisjointPaths(ducted, { pairs: twice })).toMatchObject({ status: 'infeasible', found: 1, atMost: 1 });
    expect(findDisjointPaths(ducted, { pairs: twice, risks: ['fibers'] }).status).toBe('found');
  });

  test('finds a largest subset, and says unknown when it may not search', () => {
    const largest = findDisjointPaths(bowTie, { pairs: pairs('AF BF AB DE'), largestSubset: true });
    expect(largest).toMatchObject({ status: 'infeasible', found: 3, atMost: 3 });
    expect(largest.paths.filter((path) => path === null)).toHaveLength(1);
    const ducted = { ...bowTie, riskGroups: [{ links: ['CD', 'CE'] }] };
    expect(findDisjointPaths(ducted, { pairs: pairs('AE AE'), effort: 0 }).status).toBe('unknown');
  });

  test('answers for the logical layer in routers and links', () => {
    const layer = 'logical';
    const { paths } = findDisjointPaths(bowTie, { layer, pairs: pairs('BE') });
    expect(paths).toEqual([{ edges: ['DB', 'DE'], length: 2 }]);
    expect(findBridges(bowTie, { layer })).toEqual(['DB']);
    expect(edgeConnectivity(bowTie, { layer })).toEqual({ connectivity: 1, cut: { edges: ['DB'], side: ['B'] } });
    expect([...primaryCuts(bowTie, { layer })]).toHaveLength(4);
  });

  test('finds bridges, connectivity and cuts of the plant', () => {
    expect(findBridges(bowTie)).toEqual(['EF']);
    expect(edgeConnectivity(bowTie)).toEqual({ connectivity: 1, cut: { edges: ['EF'], side: ['F'] } });
    expect(edgeConnectivity(bowTie, { between: ['A', 'E'] }).connectivity).toBe(2);
    expect(edgeConnectivity(bowTie, { between: ['A'] })).toEqual({ connectivity: Infinity });
    expect([...primaryCuts(bowTie, { maxSize: 1 })]).toEqual([{ edges: ['EF'], side: ['F'] }]);
  });

  test('streams cuts across batches, and lazily where there are too many to list', () => {
    expect([...primaryCuts(generateNetwork({ plant: 'ring', sites: 40 }))]).toHaveLength((40 * 39) / 2);
    const dense = generateNetwork({ plant: 'harary', sites: 200, connectivity: 4 });
    expect([...primaryCuts(dense, { maxSize: 5 })]).toHaveLength(200);
    const [first, second] = primaryCuts(dense);
    expect(first).not.toEqual(second);
    expect(() => [...primaryCuts(dense, { timeLimit: 0 })]).toThrow(expect.objectContaining({ code: 'TIME_LIMIT' }));
  });
});

it.each([
  [findDisjointPaths, {}, /pairs must be a list/],
  [findDisjointPaths, { pairs: ['A', 'B'] }, /pairs\[0\] must be a list of two ids/],
  [findDisjointPaths, { pairs: pairs('AB AZ') }, /pairs\[1\]\[1\]: unknown site "Z"/],
  [findDisjointPaths, { pairs: pairs('AA') }, /both ends/],
  [findDisjointPaths, { pairs: pairs('AC'), layer: 'logical' }, /has no router/],
  [findDisjointPaths, { pairs: [], layer: 'logical', risks: 'sites' }, /physical layer/],
  [findDisjointPaths, { pairs: [], effort: -1 }, /effort/],
  [findBridges, { layer: 'ip' }, /physical or logical/],
  [edgeConnectivity, { between: 'A' }, /list of ids/],
  [primaryCuts, { maxsize: 2 }, /maxSize/],
  [primaryCuts, { maxSize: 1.5 }, /whole number/],
])('refuses wrong options (%#)', (query, options, message) => {
  const error = { code: 'INVALID_OPTION', message: expect.stringMatching(message) };
  expect(() => query(bowTie, options)).toThrow(expect.objectContaining(error));
});
