import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { graphOf, incidence } from '../../src/base/graph.js';
import { pack, range } from '../../src/base/lists.js';
import { Random } from '../../src/base/random.js';
import { rowLength } from '../../src/kernel/traffic.js';
import { LocalTraffic } from '../../src/traffic/local-traffic.js';
import { everyKernel, fallback, native } from '../support/kernels.js';

/** Up to 90 routers, so that every word and block of the kernels has a successor. */
function instance(seed) {
  const random = new Random(seed);
  const nodes = 2 + random.below(random.pick([8, 90]));
  const edges = range(nodes + random.below(nodes)).map((at) => [at % nodes, random.below(nodes)]);
  const metrics = Float64Array.from(edges, () => (1 + random.below(4)) / 10);
  const draw = () => Int32Array.from(range(4 * nodes), () => random.below(nodes));
  const demands = { source: draw(), target: draw(), amount: Float64Array.from(draw(), () => random.fraction()) };
  const down = range(40).map((at) => range(at % 5).map(() => random.below(edges.length)));
  const outages = { links: pack(down), routers: pack(down.map(() => [])) };
  return { graph: graphOf(nodes, edges), metrics, demands, down, outages };
}

function answers(kernel, { graph, metrics, demands, down, outages }, threads = 1) {
  const traffic = kernel.traffic(graph, metrics, demands);
  const rows = new Float64Array(down.length * rowLength(metrics.length)).fill(NaN);
  traffic.loads(outages, threads, rows);
  const paths = traffic.longestPaths(outages, metrics.toReversed(), threads);
  traffic.dispose();
  return { rows, paths };
}

const bytes = ({ rows, paths }) => Buffer.concat([rows, ...Object.values(paths)].map((one) => Buffer.from(one.buffer)));
const instances = fc.nat().map(instance);
const runs = { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 4) };

describe('the traffic primitive', () => {
  it('gives the same bits on any number of threads', () => {
    const property = fc.property(instances, fc.integer({ min: 2, max: 7 }), (one, threads) =>
      bytes(answers(native, one, threads)).equals(bytes(answers(native, one))),
    );
    fc.assert(property, runs);
  });

  it('gives the same bits with every instruction set and on the fallback', () => {
    const property = fc.property(instances, (one) => {
      const expected = bytes(answers(fallback, one));
      return everyKernel.slice(1).every((kernel) => bytes(answers(kernel, one)).equals(expected));
    });
    fc.assert(property, runs);
  });

  it('agrees with routing one destination at a time, on few demands or many', () => {
    const property = fc.property(instances, fc.integer({ min: 1, max: 100 }), fc.boolean(), (whole, count, sites) => {
      const { graph, metrics } = whole;
      const demands = Object.fromEntries(Object.entries(whole.demands).map(([key, all]) => [key, all.slice(0, count)]));
      const routers = whole.down.map((links) => (sites ? links.slice(0, 1).map((link) => graph.from[link]) : []));
      const down = whole.down.map((links, at) => [...links, ...routers[at].flatMap((one) => incidence(graph)[one])]);
      const one = { graph, metrics, demands, down, outages: { links: pack(down), routers: pack(routers) } };
      const local = answers({ traffic: (...given) => LocalTraffic.of(...given, Infinity, () => undefined) }, one);
      const { rows, paths } = answers(native, one);
      expect(rows.findIndex((load, at) => !(Math.abs(load - local.rows[at]) <= 1e-10 * load))).toBe(-1);
      expect(local.paths).toEqual(paths);
    });
    fc.assert(property, runs);
  });

  it('conserves traffic at every router, and gives what a network without the failed links would', () => {
    const property = fc.property(instances, (one) => {
      const { graph, metrics, demands, down } = one;
      const width = rowLength(metrics.length);
      const { rows } = answers(native, one);
      down.slice(0, 10).forEach((links, outage) => {
        const row = rows.subarray(outage * width, (outage + 1) * width);
        const kept = range(metrics.length).filter((link) => !links.includes(link));
        const rest = graphOf(
          graph.nodes,
          kept.map((link) => [graph.from[link], graph.to[link]]),
        );
        const none = { down: [[]], outages: { links: pack([[]]), routers: pack([[]]) } };
        const afresh = answers(native, {
          graph: rest,
          metrics: Float64Array.from(kept, (link) => metrics[link]),
          demands,
          ...none,
        });
        const surplus = new Float64Array(graph.nodes);
        const move = (from, to, amount) => ((surplus[from] -= amount), (surplus[to] += amount));
        let lost = 0;
        demands.amount.forEach((amount, at) => {
          if (afresh.paths.lostIn[at] === 0) lost += amount;
          else move(demands.target[at], demands.source[at], amount);
        });
        metrics.forEach((_, link) => move(graph.from[link], graph.to[link], row[2 * link] - row[2 * link + 1]));
        const differences = kept.flatMap((link, at) =>
          [0, 1].map((way) => row[2 * link + way] - afresh.rows[2 * at + way]),
        );
        expect(Math.max(...[...surplus, ...differences, lost - row[width - 2]].map(Math.abs))).toBeLessThan(1e-10);
        expect(links.flatMap((link) => [row[2 * link], row[2 * link + 1]]).filter(Boolean)).toEqual([]);
      });
    });
    fc.assert(property, runs);
  });

  it('refuses every argument that is out of range', () => {
    const { graph, metrics, demands, outages, down } = instance(1);
    const rows = new Float64Array(down.length * rowLength(metrics.length));
    for (const metric of [0, -1, NaN, Infinity, 1e-30]) {
      expect(() => native.traffic(graph, metrics.with(0, metric), demands)).toThrow(/metrics/);
    }
    expect(() => native.traffic(graph, metrics.subarray(1), demands)).toThrow(/metrics/);
    for (const [key, value] of Object.entries(demands)) {
      for (const wrong of [
        value.with(0, -1),
        value.with(0, key === 'amount' ? NaN : graph.nodes),
        value.subarray(1),
        [],
      ]) {
        expect(() => native.traffic(graph, metrics, { ...demands, [key]: wrong })).toThrow();
      }
    }
    const traffic = native.traffic(graph, metrics, demands);
    for (const wrong of [
      { links: pack([[metrics.length]]), routers: pack([[]]) },
      { links: pack([[]]), routers: pack([[-1]]) },
      { links: pack([[], []]), routers: pack([[]]) },
    ]) {
      expect(() => traffic.loads(wrong, 1, rows)).toThrow();
      expect(() => traffic.longestPaths(wrong, metrics, 1)).toThrow();
    }
    expect(() => traffic.loads(outages, 0, rows)).toThrow(/threads/);
    expect(() => traffic.loads(outages, 1, rows.subarray(1))).toThrow(/rows/);
    expect(() => traffic.longestPaths(outages, metrics.subarray(1), 1)).toThrow(/lengths/);
    const disposing = Object.defineProperty({ ...outages }, 'routers', {
      get: () => (traffic.dispose(), outages.routers),
    });
    expect(() => traffic.loads(disposing, 1, rows)).toThrow(/disposed/);
  });
});
