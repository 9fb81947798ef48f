import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { graphOf } from '../../src/base/graph.js';
import { FIRST_CURSOR } from '../../src/kernel/graph.js';
import { addon, fallback, kernels, native } from '../support/kernels.js';
import * as truth from '../support/small-graphs.js';

const { upTo, smallGraphs, allPaths, costOfPaths, presentEdges, reachable } = truth;
const runs = { numRuns: 4 * fc.readConfigureGlobal().numRuns };

/** Asks both kernels twice, so that what one query leaves behind would show, and requires the same answer. */
function ask({ graph, costs }, query) {
  const answers = kernels.flatMap((kernel) => {
    const held = kernel.graph(graph, costs);
    return [query(held), query(held)];
  });
  for (const answer of answers) expect(answer).toEqual(answers[0]);
  return answers[0];
}

function streamed(held, maxSize, steps) {
  const cuts = [];
  for (let cursor = FIRST_CURSOR; cursor.length > 0;) {
    const batch = held.primaryCuts(maxSize, cursor, steps);
    cuts.push(...batch.cuts);
    cursor = batch.cursor;
  }
  return cuts;
}

describe('paths', () => {
  it('finds a shortest path, under its own costs or those of the call', () => {
    const property = fc.property(smallGraphs(), (given) => {
      const { graph, costs, picks } = given;
      const [source, target] = picks;
      const path = ask(given, (held) => held.shortestPath(source, target));
      const flat = { graph, costs: costs.map(() => 1) };
      expect(ask(flat, (held) => held.shortestPath(source, target, costs))).toEqual(path);
      const all = allPaths(graph, costs, source, target);
      if (all.length === 0) return void expect(path).toBeUndefined();
      expect(all).toContainEqual(path);
      expect(costOfPaths(costs, path)).toBeCloseTo(Math.min(...all.map((one) => costOfPaths(costs, one))), 9);
    });
    fc.assert(property, runs);
  });

  it('finds the cheapest widest path', () => {
    const property = fc.property(
      smallGraphs(),
      fc.infiniteStream(fc.constantFrom(0, 1, 2, 3, Infinity)),
      (given, s) => {
        const { graph, costs, picks } = given;
        const widths = costs.map(() => s.next().value);
        const widthOf = (path) => Math.min(...path.map((edge) => widths[edge]));
        const path = ask(given, (held) => held.widestPath(picks[0], picks[1], widths));
        const all = allPaths(graph, costs, picks[0], picks[1]).filter((one) => widthOf(one) > 0);
        if (all.length === 0) return void expect(path).toBeUndefined();
        const widest = all.filter((one) => widthOf(one) === Math.max(...all.map(widthOf)));
        expect(widest).toContainEqual(path);
        expect(costOfPaths(costs, path)).toBeCloseTo(Math.min(...widest.map((one) => costOfPaths(costs, one))), 9);
      },
    );
    fc.assert(property, runs);
  });

  it.each(['disjointPaths', 'nodeDisjointPaths'])('%s finds as many as exist, at least cost', (method) => {
    const property = fc.property(smallGraphs(7, 13), (given) => {
      const { graph, costs } = given;
      const [source, ...targets] = given.picks;
      const pairs = targets.map((target) => [source, target]);
      const clash = (a, b, ...ends) =>
        truth.shareEdge(a, b) || (method === 'nodeDisjointPaths' && truth.shareNode(graph, a, b, ...ends));
      const paths = ask(given, (held) => held[method](source, targets));
      paths.forEach((path, at) => {
        if (!path) return;
        expect(allPaths(graph, costs, source, targets[at])).toContainEqual(path);
        for (const before of upTo(at)) expect(clash(paths[before] ?? [], path, pairs[before], pairs[at])).toBe(false);
      });
      const best = truth.bestPacking(graph, costs, pairs, clash);
      expect(paths.filter(Boolean)).toHaveLength(best.count);
      expect(costOfPaths(costs, paths)).toBeCloseTo(best.cost, 9);
    });
    fc.assert(property, runs);
  });

  it('gives up the shortest path where it blocks the second', () => {
    // prettier-ignore
    const graph = graphOf(4, [[0, 1], [1, 2], [2, 3], [0, 2], [1, 3]]);
    const given = { graph, costs: Float64Array.of(1, 1, 1, 5, 5) };
    for (const method of ['disjointPaths', 'nodeDisjointPaths']) {
      expect(ask(given, (held) => held[method](0, [3, 3, 3]))).toEqual([[3, 2], [0, 4], undefined]);
    }
  });

  it('breaks ties alike in both kernels on larger graphs, and keeps paths simple', () => {
    const property = fc.property(smallGraphs(30, 120), (given) => {
      const [source, ...targets] = given.picks;
      for (const method of ['disjointPaths', 'nodeDisjointPaths']) {
        for (const path of ask(given, (held) => held[method](source, [...targets, ...targets]))) {
          if (!path?.length) continue;
          expect(reachable(given.graph, path, source)).toHaveLength(path.length + 1);
        }
      }
    });
    fc.assert(property);
  });
});

describe('cuts', () => {
  it('finds a minimum cut among terminals', () => {
    const property = fc.property(smallGraphs(7, 18), fc.constantFrom(0, 1, 2, 3, Infinity), (given, below) => {
      const { graph, costs, picks } = given;
      const cut = ask(given, (held) => held.minimumCut(picks, below));
      const parting = truth
        .allCuts(graph, costs)
        .filter(({ side }) => !side.includes(picks[0]) && picks.some((node) => side.includes(node)));
      const least = Math.min(...parting.map(({ edges }) => edges.length));
      if (least >= below) return void expect(cut).toBeUndefined();
      expect(parting).toContainEqual(cut);
      expect(cut.edges).toHaveLength(least);
    });
    fc.assert(property, runs);
  });

  it('finds the bridges', () => {
    const property = fc.property(smallGraphs(9, 12), (given) => {
      const { graph, costs } = given;
      const without = (edge) => presentEdges(costs).filter((other) => other !== edge);
      const isBridge = (edge) => !reachable(graph, without(edge), graph.from[edge]).includes(graph.to[edge]);
      expect(ask(given, (held) => held.bridges())).toEqual(presentEdges(costs).filter(isBridge));
    });
    fc.assert(property, runs);
  });

  it('finds the fundamental circuits and cutsets', () => {
    const property = fc.property(smallGraphs(7, 12), (given) => {
      const { graph, costs } = given;
      const tree = [];
      for (const edge of presentEdges(costs).reverse()) {
        if (!reachable(graph, tree, graph.from[edge]).includes(graph.to[edge])) tree.push(edge);
      }
      const chords = presentEdges(costs).filter((edge) => !tree.includes(edge));
      const inTree = costs.map((_, edge) => (tree.includes(edge) ? 1 : Infinity));
      expect(ask(given, (held) => held.fundamentalCircuits(tree))).toEqual(
        chords.map((chord) => [chord, ...allPaths(graph, inTree, graph.from[chord], graph.to[chord])[0]]),
      );
      const cutsets = tree.map((branch) => {
        const rest = tree.filter((other) => other !== branch);
        const side = reachable(graph, rest, graph.from[branch]);
        return [branch, ...chords.filter((edge) => side.includes(graph.from[edge]) !== side.includes(graph.to[edge]))];
      });
      expect(ask(given, (held) => held.fundamentalCutsets(tree))).toEqual(cutsets);
    });
    fc.assert(property);
  });

  it('streams each primary cut once, however it is batched', () => {
    const sizes = fc.constantFrom(0, 1, 2, 3, 4, Infinity);
    const property = fc.property(smallGraphs(8, 16), sizes, fc.constantFrom(1, 3, 1000), (given, maxSize, steps) => {
      const cuts = ask(given, (held) => streamed(held, maxSize, steps));
      const expected = truth.allPrimaryCuts(given.graph, given.costs).filter(({ edges }) => edges.length <= maxSize);
      const sorted = (list) => list.map((cut) => JSON.stringify(cut)).sort();
      expect(sorted(cuts)).toEqual(sorted(expected));
    });
    fc.assert(property, runs);
  });

  it('takes a ring of 100,000 nodes without deep recursion or quadratic time', () => {
    const nodes = upTo(100_000);
    const ring = nodes.map((node) => [node, (node + 1) % nodes.length]);
    for (const kernel of [native, fallback]) {
      const held = kernel.graph(graphOf(nodes.length, ring), new Float64Array(nodes.length));
      expect(held.bridges()).toEqual([]);
      expect(held.minimumCut(nodes, Infinity).edges).toHaveLength(2);
      expect(held.nodeDisjointPaths(0, [1, 1]).flat()).toHaveLength(nodes.length);
    }
  });
});

describe.each(kernels)('wrong arguments to the $name kernel', (kernel) => {
  // prettier-ignore
  const triangle = graphOf(3, [[0, 1], [1, 2], [2, 0]]);
  const costs = Float64Array.of(1, 1, 1);

  it.each([
    ['shortestPath', [0, 3], /out of range/],
    ['shortestPath', [0, 1, new Float64Array(2)], /each edge/],
    ['shortestPath', [0, 1, Float64Array.of(-1, 1, 1)], /negative/],
    ['widestPath', [-1, 1, costs], /out of range/],
    ['disjointPaths', [0, [1, 3]], /out of range/],
    ['nodeDisjointPaths', [0, [1, 1], Float64Array.of(1, NaN, 1)], /negative/],
    ['minimumCut', [[0, 7], 2], /out of range/],
    ['fundamentalCircuits', [[0]], /span/],
    ['fundamentalCircuits', [[0, 1, 2]], /cycle/],
    ['fundamentalCutsets', [[0, 5]], /out of range/],
    ['primaryCuts', [2, [], 1], /cursor/],
    ['primaryCuts', [2, [4], 1], /cursor/],
    ['primaryCuts', [2, [3, 0], 1], /cursor/],
    ['primaryCuts', [NaN, [0], 1], /maxSize/],
  ])('%s refuses %j and stays usable', (method, parameters, message) => {
    const held = kernel.graph(triangle, costs);
    expect(() => held[method](...parameters)).toThrow(message);
    expect(held.disjointPaths(0, [1, 1])).toEqual([[0], [2, 1]]);
  });
});

it('refuses a short buffer and a disposed graph in the addon', () => {
  const held = new addon.Graph(graphOf(2, [[0, 1]]), Float64Array.of(1));
  expect(() => held.shortestPath(new Int32Array(0), 0, 1)).toThrow(/too short/);
  expect(() => held.disjointPaths(new Int32Array(1), 0, 2, false)).toThrow(/out of range/);
  held.dispose();
  expect(() => held.bridges()).toThrow(/disposed/);
});
