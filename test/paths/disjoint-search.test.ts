import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { graphOf, incidence } from '../../src/base/graph.js';
import { Random } from '../../src/base/random.js';
import { Run } from '../../src/base/run.js';
import { hararyEdges } from '../../src/generators/families.js';
import { Budget } from '../../src/paths/budget.js';
import { triangleClaims } from '../../src/paths/by-flow.js';
import { Resources } from '../../src/paths/claims.js';
import { conflictSearch } from '../../src/paths/conflict-search.js';
import { DisjointSearch } from '../../src/paths/disjoint-search.js';
import { fallback, native } from '../support/kernels.js';
import { bestPacking, shareEdge, shareNode, smallGraphs, upTo } from '../support/small-graphs.js';

const runs = { numRuns: 4 * fc.readConfigureGlobal().numRuns };
const ones = (graph) => new Float64Array(graph.from.length).fill(1);
const requestsOf = (pairs) => pairs.map(([source, target], at) => ({ at, source, target }));

const problems = smallGraphs(7, 14)
  .filter(({ graph }) => graph.nodes > 3 && graph.from.length > 5)
  .chain(({ graph, costs }) => {
    const pair = fc.shuffledSubarray(upTo(graph.nodes), { minLength: 2, maxLength: 2 });
    const group = fc.subarray(upTo(costs.length), { maxLength: 3 });
    const parts = fc.tuple(fc.array(pair, { maxLength: 5 }), fc.array(group, { maxLength: 2 }), fc.nat(2));
    return fc.noBias(parts).map(([pairs, groups, die]) => {
      const sites = die === 0 ? incidence(graph) : [];
      const risks = [
        ...groups.map((fibers, index) => ({ kind: 'group', index, fibers, router: -1 })),
        ...sites.map((fibers, index) => ({ kind: 'site', index, fibers, router: -1 })),
      ];
      const clash = (a, b, ...ends) =>
        shareEdge(a, b) ||
        groups.some((fibers) => shareEdge(a, fibers) && shareEdge(b, fibers)) ||
        (sites.length > 0 && shareNode(graph, a, b, ...ends));
      return { graph, costs, pairs, risks, clash };
    });
  });

function expectDisjoint({ graph, costs = ones(graph), pairs, clash = shareEdge }, paths) {
  paths.forEach((path, at) => {
    if (!path) return;
    const sites = [pairs[at][0]];
    for (const fiber of path) {
      const ends = [graph.from[fiber], graph.to[fiber]];
      if (!ends.includes(sites.at(-1)) || costs[fiber] === Infinity) expect.fail(`path ${at} cannot take ${fiber}`);
      sites.push(ends[0] + ends[1] - sites.at(-1));
    }
    expect([sites.at(-1), new Set(sites).size]).toEqual([pairs[at][1], sites.length]);
    expect(upTo(at).filter((before) => clash(paths[before] ?? [], path, pairs[before], pairs[at]))).toEqual([]);
  });
}

function randomPairs(count, sites, random) {
  return upTo(count).map(() => random.shuffle(upTo(sites)).slice(0, 2));
}

describe('against brute force', () => {
  it('settles small problems, claims nothing false at any effort, and is the same on both kernels', () => {
    const property = fc.property(problems, fc.constantFrom(0, 7, 40), (problem, lowEffort) => {
      const { graph, costs, pairs, risks, clash } = problem;
      const truth = bestPacking(graph, costs, pairs, clash).count;
      const [search, mirrored] = [native, fallback].map((kernel) => new DisjointSearch(kernel, graph, costs, risks));
      for (const method of ['routeAll', 'routeMost']) {
        for (const effort of [lowEffort, 1e6]) {
          const packing = search[method](pairs, { effort });
          expect(mirrored[method](pairs, { effort })).toEqual(packing);
          expectDisjoint(problem, packing.paths);
          expect(packing.paths.filter(Boolean)).toHaveLength(packing.found);
          expect(packing.atMost).toBeGreaterThanOrEqual(truth);
          if (effort === lowEffort) continue;
          if (method === 'routeMost' || truth === pairs.length) {
            expect([packing.found, packing.atMost]).toEqual([truth, truth]);
          } else expect(packing.atMost).toBeLessThan(pairs.length);
        }
      }
    });
    fc.assert(property, runs);
  });

  it('decides by conflict search alone', () => {
    const property = fc.property(problems, (problem) => {
      const { graph, costs, pairs, risks, clash } = problem;
      const resources = new Resources(graph, native.graph(graph, costs), costs, risks);
      const answer = conflictSearch(resources, requestsOf(pairs), [], resources.flatCosts(1), new Budget(1e6));
      if (bestPacking(graph, costs, pairs, clash).count < pairs.length) return void expect(answer).toBe('none');
      const paths = upTo(pairs.length).map((at) => answer.find(({ request }) => request.at === at).path);
      expectDisjoint(problem, paths);
    });
    fc.assert(property, runs);
  });
});

describe('a triangle in a 3-edge-connected plant', () => {
  it('is built by flows, whichever way its sides are given', () => {
    const property = fc.property(fc.integer({ min: 4, max: 30 }), fc.nat(), (sites, seed) => {
      const random = new Random(seed);
      const graph = graphOf(sites, hararyEdges(sites, 3));
      const costs = ones(graph).map(() => random.below(4) ** 3);
      const [x, y, z] = random.shuffle(upTo(sites));
      const pairs = random.shuffle([`${x} ${y}`, `${y} ${z}`, `${z} ${x}`]).map((ends) => {
        return random.shuffle(ends.split(' ').map(Number));
      });
      const claims = triangleClaims(new Resources(graph, native.graph(graph, costs), costs, []), requestsOf(pairs));
      const paths = upTo(3).map((at) => claims.find(({ request }) => request.at === at).path);
      expectDisjoint({ graph, pairs }, paths);
    });
    fc.assert(property, runs);
  });

  it('is found in a large plant with no effort at all', () => {
    const random = new Random(1);
    const graph = graphOf(3000, hararyEdges(3000, 3));
    const costs = ones(graph).map(() => random.fraction());
    const search = new DisjointSearch(native, graph, costs);
    for (let trial = 0; trial < 30; trial++) {
      const corners = random.shuffle(upTo(3000)).slice(0, 3);
      const pairs = corners.map((site, at) => [site, corners[(at + 1) % 3]]);
      const { paths, found } = search.routeAll(pairs, { effort: 0 });
      expect(found).toBe(3);
      expectDisjoint({ graph, pairs }, paths);
    }
  });
});

describe('larger problems', () => {
  const graph = graphOf(50, hararyEdges(50, 3));
  const search = new DisjointSearch(native, graph, ones(graph));

  it('refutes crossing pairs on a ring, which no cut forbids', () => {
    const ring = graphOf(40, hararyEdges(40, 2));
    // prettier-ignore
    const packing = new DisjointSearch(native, ring, ones(ring)).routeMost([[0, 20], [10, 30]]);
    expect(packing).toMatchObject({ found: 1, atMost: 1 });
  });

  it('routes more by negotiating than the greedy pass does', () => {
    const random = new Random(2);
    const gains = upTo(10).map(() => {
      const pairs = randomPairs(30, 50, random);
      const { paths, found } = search.routeMost(pairs, { effort: 500 });
      expectDisjoint({ graph, pairs }, paths);
      return found - search.routeMost(pairs, { effort: 0 }).found;
    });
    expect(Math.min(...gains)).toBeGreaterThanOrEqual(0);
    expect(gains.filter((gain) => gain > 0).length).toBeGreaterThan(3);
  });

  it('stops with its run, and proves nothing by stopping', () => {
    const pairs = randomPairs(30, 50, new Random(3));
    const run = new Run({ timeLimit: 0 });
    const { paths, atMost } = search.routeMost(pairs, { effort: 1e12, run });
    expect(run.stopped).toBe('time-limit');
    expectDisjoint({ graph, pairs }, paths);
    expect(atMost).toBeGreaterThanOrEqual(search.routeMost(pairs).found);
  });
});
