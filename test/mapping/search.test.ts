import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { Run } from '../../src/base/run.js';
import { createNetwork, generateNetwork, loadNetwork, mapSync, verifySync } from '../../src/index.js';
import { networks, riskMixes } from '../support/arbitraries.js';
import { fitsWavelengths, lengthOf, shortestSurvivable, survives } from '../support/brute-force.js';
import { EXAMPLE } from '../support/cli.js';
import { constrainedNetworks } from '../support/constrained.js';
import { sketch } from '../support/documents.js';
import { onKernel } from '../support/kernels.js';
import { describeShared, sharedCases } from '../support/shared.js';

const search = (document, options = {}) => mapSync(document, { algorithm: 'search', ...options });

describe('search', () => {
  const shape = { sites: 5, extraFibers: 4, extraLinks: 2 };
  const documents = fc.oneof(networks(shape), networks({ ...shape, weak: true }), constrainedNetworks(shape));

  it('says nothing that brute force contradicts, and nearly always finds the optimum', () => {
    const seen = { feasible: 0, solved: 0, optimal: 0, infeasible: 0 };
    fc.assert(
      fc.property(documents, riskMixes, fc.constantFrom(1, 1, 2), (document, risks, failures) => {
        const routed = search(document, { risks, failures });
        const { status, length, lowerBound, optimal } = routed.result;
        const least = shortestSurvivable(document, { risks, failures });
        if (status === 'infeasible') expect(least).toBe(Infinity);
        seen.infeasible += Number(status === 'infeasible');
        seen.feasible += Number(least < Infinity);
        document.logical.links.forEach((link, at) => {
          if (link.pinned) expect(routed.logical.links[at].route).toEqual(link.route);
        });
        if (status !== 'survivable') return;
        expect(survives(createNetwork(routed).toJSON(), { risks, failures }) && fitsWavelengths(routed)).toBe(true);
        expect(length).toBe(routed.logical.links.reduce((total, { route }) => total + lengthOf(routed, route), 0));
        expect(lowerBound).toBeLessThanOrEqual(least);
        if (optimal) expect(length).toBe(least);
        seen.solved++;
        seen.optimal += Number(length === least);
      }),
      { numRuns: 400 },
    );
    expect(Math.min(seen.feasible, seen.infeasible)).toBeGreaterThan(50);
    expect(seen.solved).toBeGreaterThanOrEqual(0.99 * seen.feasible);
    expect(seen.optimal).toBeGreaterThanOrEqual(0.95 * seen.feasible);
  });

  it('gives the same document on both kernels', () => {
    const same = (document, options) => {
      const [native, fallback] = ['native', 'fallback'].map((name) => onKernel(name, () => search(document, options)));
      expect(fallback).toEqual(native);
    };
    const options = fc.record({ risks: riskMixes, failures: fc.constantFrom(1, 2), seed: fc.nat() });
    fc.assert(fc.property(constrainedNetworks({ sites: 9, routers: 6, extraFibers: 9 }), options, same), {
      numRuns: 60,
    });
    for (const layer of ['near', 'far']) same(generateNetwork({ plant: 'mesh', sites: 500, routers: 200, layer }));
    same(generateNetwork({ plant: 'harary', sites: 24, connectivity: 4, layer: 'harary', routers: 12 }), {
      failures: 2,
    });
  });

  it('mends the example, on which shortest paths fail', () => {
    const network = createNetwork(loadNetwork(EXAMPLE));
    const shortest = mapSync(network, { algorithm: 'shortest-path' });
    expect(shortest.result.status).toBe('unknown');
    expect(shortest.result.fatal.length).toBeGreaterThan(0);
    expect(verifySync(search(network)).survivable).toBe(true);
    expect(search(network).result.lowerBound).toBe(shortest.result.length);
  });

  it('keeps old routes that it cannot beat', () => {
    const document = sketch('A-B A-B', 'A-B A-B');
    for (const routes of [
      [['f0'], ['f1']],
      [['f1'], ['f0']],
    ]) {
      document.logical.links.forEach((link, at) => (link.route = routes[at]));
      expect(search(document).logical.links.map(({ route }) => route)).toEqual(routes);
    }
  });

  it('gives up sooner when very many failures stay fatal', () => {
    // The links visit the ring out of order, so however they run, a whole arc of fibers is fatal.
    const auctions = (arc: number) => {
      const ring = Array.from({ length: 4 * arc }, (_, at) => `${at}-${(at + 1) % (4 * arc)}`).join(' ');
      const [a, b, c, d] = [0, arc, 2 * arc, 3 * arc];
      const report = vi.spyOn(Run.prototype, 'report');
      const { status } = search(sketch(ring, `${a}-${c} ${c}-${b} ${b}-${d} ${d}-${a}`)).result;
      const count = report.mock.calls.filter(([{ phase }]) => phase === 'repair').length;
      report.mockRestore();
      expect(status).toBe('unknown');
      return count;
    };
    expect(auctions(120)).toBeLessThan(auctions(5) / 3);
  });

  it('says when time ran out', () => {
    expect(search(loadNetwork(EXAMPLE), { timeLimit: 0 }).result).toMatchObject({
      status: 'unknown',
      stopped: 'time-limit',
    });
  });
});

describe('plain obstacles', () => {
  const pinned = sketch('A-B A-B', 'A-B A-B');
  for (const link of pinned.logical.links) Object.assign(link, { route: ['f0'], pinned: true });
  const crowded = structuredClone(pinned);
  crowded.physical.links[0].wavelengths = 1;
  const narrow = sketch('A-B B-C C-A', 'A-B B-C C-A A-C A-B');
  for (const fiber of narrow.physical.links) fiber.wavelengths = fiber.id === 'f1' ? 9 : 1;
  const duct = { ...sketch('A-B A-B', 'A-B A-B'), riskGroups: [{ id: 'duct', links: ['f0', 'f1'] }] };

  it.each([
    ['logical-cut', sketch('A-B B-C C-D D-A', 'A-B B-C C-A C-D'), {}, { routers: ['D'], links: ['l3'] }],
    ['logical-cut', sketch('A-B A-B A-B', 'A-B A-B'), { failures: 2 }, { links: ['l0', 'l1'] }],
    ['physical-cut', sketch('A-B B-C C-A C-D', 'A-B B-D D-A'), {}, { routers: ['D'], fibers: ['f3'] }],
    ['physical-cut', duct, {}, { risks: [{ kind: 'group', id: 'duct' }] }],
    ['physical-cut', sketch('A-X A-X X-B X-B', 'A-B A-B'), { risks: 'sites' }, { risks: [{ kind: 'site', id: 'X' }] }],
    ['separate-plant', sketch('A-B A-B C-D', 'A-B B-C C-A'), {}, { routers: ['C'], links: ['l1', 'l2'] }],
    ['separate-routers', sketch('A-B B-C C-D D-A', 'A-B A-B C-D C-D'), {}, { routers: ['C', 'D'] }],
    ['forced-routes', pinned, {}, { links: ['l0', 'l1'], fibers: ['f0'] }],
    ['wavelengths', narrow, {}, { routers: ['A'], links: ['l0', 'l2', 'l3', 'l4'], fibers: ['f0', 'f2'] }],
    ['wavelengths', crowded, {}, { fibers: ['f0'] }],
  ])('names a %s (%#)', (reason, document, options, conflict) => {
    const { result } = search(document, options);
    expect(result).toMatchObject({ status: 'infeasible', optimal: false, conflict: { reason, ...conflict } });
    expect((result.fatal ?? result.overloaded).length).toBeGreaterThan(0);
  });

  it('leave the best routes for the failures that can be survived', () => {
    const document = generateNetwork({ plant: 'mesh', sites: 200, routers: 60, layer: 'near' });
    const [single, triple] = [1, 3].map((failures) => search(document, { failures }));
    expect([single.result.status, triple.result.status]).toEqual(['survivable', 'infeasible']);
    expect(triple.logical).toEqual(single.logical);
  });

  it('does not blame a logical bridge when no fiber can fail', () => {
    expect(search(sketch('A-B', 'A-B'), { risks: 'sites' }).result.status).toBe('survivable');
  });
});

describeShared('search on the known cases', () => {
  it('is within 0.1% of the optimum on average and 1.5% at worst, and passes no infeasible case', () => {
    const gaps = sharedCases('mid').flatMap(({ name, document, expected }) => {
      const { status, length } = search(document).result;
      expect(status === 'survivable', name).toBe(expected.status === 'survivable');
      return status === 'survivable' ? [length / expected.shortestLength - 1] : [];
    });
    expect(Math.min(...gaps)).toBeGreaterThanOrEqual(0);
    expect(Math.max(...gaps)).toBeLessThanOrEqual(0.015);
    expect(gaps.reduce((a, b) => a + b) / gaps.length).toBeLessThanOrEqual(0.001);
  });

  it('is no longer than the known lengths of the large cases', () => {
    for (const { name, document, expected } of sharedCases('large').filter((c) => c.expected.knownLength)) {
      const { status, length } = search(document).result;
      expect(status, name).toBe('survivable');
      expect(length, name).toBeLessThanOrEqual(expected.knownLength);
    }
  });
});
