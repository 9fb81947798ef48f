import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { enumerate } from '../../src/analysis/enumerate.js';
import { classifyRisks } from '../../src/analysis/failure-classes.js';
import { countFatal, findFatal } from '../../src/analysis/fatal-scenarios.js';
import { outageOf, partsAfter } from '../../src/analysis/outage.js';
import { combinations } from '../../src/base/combinations.js';
import { pack, range, sum } from '../../src/base/lists.js';
import { Run } from '../../src/base/run.js';
import { createNetwork, generateNetwork, mapSync, verifySync } from '../../src/index.js';
import { tileCount } from '../../src/kernel/failures.js';
import { threatOf } from '../../src/network/risks.js';
import { riskMixes, routedNetworks } from '../support/arbitraries.js';
import { fatalScenarios, isFatal, risksOf, subsets, survives } from '../support/brute-force.js';
import { everyKernel, native } from '../support/kernels.js';
import { describeShared, sharedCases } from '../support/shared.js';

function prepare(document, risks) {
  const { layers } = createNetwork(document);
  const threat = threatOf(layers, { risks });
  return { layers, threat, classes: classifyRisks(layers, layers.routes, threat.risks) };
}

const small = fc.oneof(routedNetworks({ weak: true }), routedNetworks({ sites: 8, routers: 6, extraLinks: 8 }));

describe.each(everyKernel)('counting on $name $simd', (kernel) => {
  it('equals brute force, with examples that are distinct and fatal', () => {
    fc.assert(
      fc.property(small, riskMixes, fc.integer({ min: 1, max: 4 }), (document, kinds, failures) => {
        const risks = risksOf(document, kinds);
        const counts = countFatal(kernel, prepare(document, kinds).classes, { failures, examples: 6 }, new Run());
        expect(counts).toHaveLength(failures);
        for (const { size, scenarios, disconnecting, examples } of counts) {
          const fatal = fatalScenarios(document, size, kinds).length;
          expect([scenarios, disconnecting]).toEqual([[...subsets(risks, size)].length, fatal].map(BigInt));
          expect(new Set(examples.map(String)).size).toBe(Math.min(6, fatal));
          for (const example of examples) {
            expect(new Set(example).size).toBe(size);
            const failed = example.map((risk) => risks[risk]);
            expect(isFatal(document, failed)).toBe(true);
          }
        }
      }),
    );
  });

  it('finds a smallest fatal scenario exactly when there is one', () => {
    fc.assert(
      fc.property(small, riskMixes, fc.integer({ min: 1, max: 3 }), (document, risks, failures) => {
        const [found] = findFatal(kernel, prepare(document, risks).classes, { failures }, new Run());
        expect(found === undefined).toBe(survives(document, { failures, risks }));
        if (found?.length) expect(survives(document, { failures: found.length - 1, risks })).toBe(true);
      }),
    );
  });
});

describe('counting over many tiles', () => {
  const routed = (sites, seed) => {
    const document = generateNetwork({ plant: 'mesh', sites, routers: sites / 2, layer: 'far', seed });
    const ids = document.physical.links.map(({ id }) => id);
    document.riskGroups = range(4).map((at) => ({ links: [ids[at], ids[at + 7], ids[3 * at + 11]] }));
    return mapSync(document, { risks: 'fibers', seed });
  };

  it.each(['fibers,groups', 'fibers,sites'])('equals one union-find for each scenario of %s', (kinds) => {
    const { layers, threat, classes } = prepare(routed(40, 1), kinds);
    expect(classes.members.length).toBeGreaterThan(32);
    const fatal = (scenario) => partsAfter(layers, outageOf(layers.routes, threat.risks, scenario)).length > 1;
    const all = range(threat.risks.length);
    const expected = [1, 2, 3].map((size) => BigInt([...combinations(all, size)].filter(fatal).length));
    for (const kernel of everyKernel) {
      expect(countFatal(kernel, classes, { failures: 3 }, new Run()).map((c) => c.disconnecting)).toEqual(expected);
    }
  });

  it.each(['fibers,groups', 'fibers,sites'])('is the same to the bit on any kernel and thread count: %s', (kinds) => {
    const { threat, classes } = prepare(routed(140, 2), kinds);
    const riskWeights = threat.risks.map((_, at) => 1 / (at + 3));
    for (const job of [
      { size: 3, listed: 2000, riskWeights },
      { size: 3, listed: 2000, endWhenListed: true },
    ]) {
      const expected = enumerate(native, classes, job, new Run({ threads: 1 }));
      expect(expected.fatalSets[3]).toHaveLength(2000);
      for (const kernel of everyKernel)
        expect(enumerate(kernel, classes, job, new Run({ threads: 5 }))).toEqual(expected);
    }
  });

  // The addon eliminates the routers of the sparse layer, and floods the others by groups.
  it.each([
    { layer: 'near', routers: 30, links: 45, kinds: 'fibers', size: 3 },
    { layer: 'far', routers: 60, links: 170, kinds: 'fibers', size: 3 },
    { layer: 'near', routers: 45, links: 110, kinds: 'fibers,sites', size: 3 },
    { layer: 'far', routers: 24, links: 190, kinds: 'fibers', size: 4, sites: 26 },
  ])('equals one flood for each set of classes: %o', ({ kinds, size, ...shape }) => {
    const document = generateNetwork({ plant: 'mesh', sites: 60, ...shape });
    const { classes } = prepare(mapSync(document, { algorithm: 'shortest-path' }), kinds);
    const sets = [...combinations(range(classes.members.length), size)];
    const fatal = native.fatalAmong(classes.model, pack(sets));
    // One risk of each class weighs 1, so that a set of classes is one scenario.
    const riskWeights = Array.from(classes.classOf, (at, risk) => Number(classes.members[at]?.[0] === risk));
    expect(sum(fatal)).toBeGreaterThan(0);
    for (const kernel of everyKernel) {
      expect(enumerate(kernel, classes, { size, riskWeights }, new Run()).totals[size]).toBe(sum(fatal));
    }
  });

  it.each(['fibers', 'fibers,sites'])(
    'is the same when threads and shards share the stripes of a tile: %s',
    (kinds) => {
      const { classes } = prepare(routed(kinds === 'fibers' ? 90 : 64, 4), kinds);
      const job = { size: 4, listed: 500 };
      const unstriped = { ...native, scan: (model, scan) => native.scan(model, { ...scan, stripes: 1, units: tiles }) };
      const tiles = tileCount(classes.members.length);
      const phases = [];
      const whole = enumerate(
        native,
        classes,
        job,
        new Run({ threads: 1, onProgress: ({ total }) => phases.push(total) }),
      );
      expect(phases[0]).toBeGreaterThan(tiles);
      expect(whole.totals).toEqual(enumerate(unstriped, classes, job, new Run()).totals);
      for (const kernel of everyKernel) expect(enumerate(kernel, classes, job, new Run({ threads: 3 }))).toEqual(whole);
      const parts = range(7).map((index) =>
        enumerate(native, classes, { size: 4, shard: { index, count: 7 } }, new Run()),
      );
      expect(sum(parts.map(({ totals }) => totals[4]))).toBe(whole.totals[4]);
    },
  );

  it('adds up over shards', () => {
    const { classes } = prepare(routed(140, 3), 'fibers');
    const totalsOf = (shard) => enumerate(native, classes, { size: 3, shard }, new Run()).totals;
    const parts = range(7).map((index) => totalsOf({ index, count: 7 }));
    expect(parts.reduce((sum, part) => sum.map((total, size) => total + part[size]))).toEqual(totalsOf(undefined));
  });

  it.each(everyKernel)('stops on the flag and on the clock: $name $simd', (kernel) => {
    const { classes } = prepare(routed(140, 3), 'fibers');
    for (const [options, reason] of [
      [{ stopFlag: Int32Array.of(1) }, 'interrupt'],
      [{ timeLimit: 0.01 }, 'time-limit'],
    ]) {
      const run = new Run(options);
      expect(countFatal(kernel, classes, { failures: 6 }, run)).toBeUndefined();
      expect(run.stopped).toBe(reason);
    }
  });
});

describeShared('the routed cases', () => {
  it('have the known counts', () => {
    for (const { name, document, expected } of sharedCases('routed')) {
      const { failures } = verifySync(document, { failures: expected.disconnecting.length });
      const counts = failures.map(({ disconnecting }) => Number(disconnecting));
      expect(counts, name).toEqual(expected.disconnecting);
    }
  });
});
