import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { edgeConnectivity, findDisjointPaths, generateNetwork, mapSync } from '../../src/index.js';
import { networks } from '../support/arbitraries.js';
import { subsets, survives } from '../support/brute-force.js';
import { sketch } from '../support/documents.js';
import { onKernel } from '../support/kernels.js';
import { describeShared, sharedCases } from '../support/shared.js';

const GUARANTEED = [
  { algorithm: 'smart' },
  { algorithm: 'circuit-smart' },
  { algorithm: 'cutset-smart' },
  { algorithm: 'cutset-smart-simplified' },
  { algorithm: 'gen-cutset-smart' },
  { algorithm: 'gen-smart', variant: 'a3' },
  { algorithm: 'incidence-smart' },
  { algorithm: 'augment-incidence-smart' },
];
const SHAPE = { sites: 9, routers: 7, extraLinks: 5, groups: 0 };
const RING = 'A-B B-C C-D D-A';

/** Plants and layers whose edge connectivity is k. */
const regular = (k, layer = 'harary') =>
  fc.tuple(fc.integer({ min: k + 1, max: 8 }), fc.nat(2), fc.nat()).map(([routers, spare, seed]) => {
    const sites = routers + spare;
    return generateNetwork({ plant: 'harary', sites, connectivity: k, layer, routers, layerConnectivity: k, seed });
  });

describe.each(GUARANTEED)('$algorithm', (options) => {
  it('survives any single failure with augment, even where the layer has bridges or falls apart', () => {
    fc.assert(
      fc.property(networks(SHAPE), fc.nat(3), (document, dropped) => {
        document.logical.links.splice(0, dropped);
        const routed = mapSync(document, { ...options, augment: true });
        expect([routed.result.status, survives(routed)]).toEqual(['survivable', true]);
        const added = routed.logical.links.filter((link) => link.added).map(({ id }) => id);
        expect(added).toEqual(routed.result.added ?? []);
        expect(routed.logical.links).toHaveLength(document.logical.links.length + added.length);
      }),
    );
  });

  it('adds nothing without augment, is honest, and survives groups where all was disjoint', () => {
    fc.assert(
      fc.property(networks({ ...SHAPE, groups: 2 }), (document) => {
        const routed = mapSync(document, options);
        expect(routed.logical.links).toHaveLength(document.logical.links.length);
        expect(routed.result.status === 'survivable').toBe(survives(routed));
        if (routed.result.allDisjoint) expect(routed.result.status).toBe('survivable');
      }),
    );
  });

  it('gives the same on both kernels', () => {
    const document = generateNetwork({ plant: 'mesh', sites: 40, layer: 'far', routers: 16, links: 24 });
    const run = () => mapSync(document, { ...options, augment: true });
    expect(onKernel('fallback', run)).toEqual(onKernel('native', run));
  });

  it('returns routes for every link when time runs out', () => {
    const { logical, result } = mapSync(sketch(RING, 'A-C C-B B-D D-A'), { ...options, augment: true, timeLimit: 0 });
    expect(result.stopped).toBe('time-limit');
    expect(logical.links.every(({ route }) => route)).toBe(true);
  });

  it('names weak cuts, and refuses what it cannot honor', () => {
    const run =
      (document, more = {}) =>
      () =>
        mapSync(document, { ...options, ...more });
    const spur = sketch(`${RING} D-E`, 'A-B B-E E-A');
    expect(run(spur, { augment: true })).toThrow(/2-edge-connected plant.*fiber f4 joins router E/);
    expect(run(sketch(RING, 'A-B B-C C-A C-D'))).toThrow(/link l3 joins router D.*--augment/);
    expect(run(sketch(RING, RING), { risks: 'fibers,sites' })).toThrow(/cannot honor risks/);
    const pinned = sketch(RING, RING);
    Object.assign(pinned.logical.links[0], { route: ['f0'], pinned: true });
    expect(run(pinned)).toThrow(/pinned route of link A - B \(l0\)/);
    const limited = sketch(RING, RING);
    limited.physical.links[1].wavelengths = 3;
    expect(run(limited)).toThrow(/wavelength limit of fiber B - C \(f1\)/);
    limited.physical.links[1].wavelengths = 80;
    expect(run(limited)).not.toThrow();
  });
});

describe('smart', () => {
  it('returns its pieces when it is stuck', () => {
    const { result } = mapSync(sketch(RING, 'A-C C-B B-D D-A'), { algorithm: 'smart' });
    expect([result.status, result.pieces.sort()]).toEqual(['unknown', [['A'], ['B'], ['C'], ['D']]]);
  });

  it('proves nothing by being stuck', () => {
    const document = sketch('1-2 2-3 3-4 4-5 5-6 6-7 7-8 8-1', '2-5 5-6 6-3 3-4 4-1 1-8 8-7 7-2 6-1 8-2 5-3 3-7');
    expect(mapSync(document, { algorithm: 'smart' }).result.status).toBe('unknown');
    expect(survives(mapSync(document))).toBe(true);
  });

  it.each([1, 2])('keeps each piece connected under %i failures', (failures) => {
    fc.assert(
      fc.property(regular(failures + 1), (document) => {
        const routed = mapSync(document, { algorithm: 'smart', failures });
        if (!routed.result.pieces) return void expect(survives(routed, { failures })).toBe(true);
        for (const piece of routed.result.pieces) {
          const links = routed.logical.links.filter(
            (link) => piece.includes(link.source) && piece.includes(link.target),
          );
          const logical = { nodes: piece.map((id) => ({ id })), links };
          expect(survives({ ...routed, logical }, { failures })).toBe(true);
        }
      }),
      { numRuns: 30 },
    );
  });
});

describe('chapter 4', () => {
  const algorithm = 'augment-incidence-smart';
  const routerOrder = ({ logical }) => [...new Set(logical.links.flatMap(({ source, target }) => [source, target]))];

  it('Theorem 4.3: G(n,2) survives on a 3-edge-connected plant', () => {
    fc.assert(
      fc.property(fc.integer({ min: 3, max: 12 }), fc.nat(), (routers, seed) => {
        const layer = { layer: 'gnk', layerConnectivity: 2, routers, seed };
        const document = generateNetwork({ plant: 'harary', sites: 14, connectivity: 3, ...layer });
        expect(survives(mapSync(document, { algorithm }))).toBe(true);
        expect(survives(mapSync(document, { algorithm, routerOrder: routerOrder(document) }))).toBe(true);
      }),
    );
  });

  it('Theorem 4.4: on a 3-edge-connected plant no parallel link is needed', () => {
    fc.assert(
      fc.property(networks({ ...SHAPE, extraFibers: 22 }), (document) => {
        fc.pre(document.logical.nodes.length > 2 && edgeConnectivity(document).connectivity >= 3);
        const routed = mapSync(document, { algorithm, augment: true });
        expect([routed.result.allDisjoint, survives(routed)]).toEqual([true, true]);
        const pairs = (links) => new Set(links.map(({ source, target }) => [source, target].sort().join())).size;
        expect(pairs(routed.logical.links) - pairs(document.logical.links)).toBe(routed.result.added?.length ?? 0);
      }),
    );
  });

  it('Theorem 4.5: G(n,k) survives k - 1 failures where its clique has disjoint paths', () => {
    fc.assert(
      fc.property(regular(3, 'gnk'), (document) => {
        const pairs = [...subsets(routerOrder(document).slice(-4), 2)];
        fc.pre(findDisjointPaths(document, { pairs }).status === 'found');
        expect(survives(mapSync(document, { algorithm, failures: 2 }), { failures: 2 })).toBe(true);
      }),
      { numRuns: 30 },
    );
  });

  it.each([
    [algorithm, 2],
    [algorithm, 3],
    ['smart', 2],
  ])('Theorem 4.6 and beyond: %s with augment survives %i failures', (name, failures) => {
    fc.assert(
      fc.property(regular(failures + 1), fc.nat(6), (document, dropped) => {
        document.logical.links.splice(1, dropped);
        expect(survives(mapSync(document, { algorithm: name, failures, augment: true }), { failures })).toBe(true);
      }),
      { numRuns: 25 },
    );
  });

  it("step 3' adds nothing to G(n,k), and can leave a fatal fiber", () => {
    const outcomes = [1, 2, 3, 4, 5, 6].map((seed) => {
      const layer = { layer: 'gnk', layerConnectivity: 2, routers: 10, seed };
      return mapSync(generateNetwork({ plant: 'ring', sites: 10, ...layer }), {
        algorithm,
        relaxed: true,
        augment: true,
      });
    });
    expect(outcomes.filter(({ result }) => result.added)).toEqual([]);
    expect(outcomes.map((routed) => survives(routed))).toContain(false);
  });

  it('names the cut that is too small for k', () => {
    const options = { algorithm, failures: 2, augment: true };
    expect(() => mapSync(sketch(RING, RING), options)).toThrow(
      /3-edge-connected plant, but nothing but fibers f\d and f\d/,
    );
  });
});

describeShared('the mid cases', () => {
  it.each(GUARANTEED)('all survive under $algorithm with augment', (options) => {
    for (const { name, document } of sharedCases('mid')) {
      expect(mapSync(document, { ...options, augment: true }).result.status, name).toBe('survivable');
    }
  });
});
