import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checkProtectionTrees, generateNetwork, mapSync, protectionTreesSync } from '../../src/index.js';
import { networks, riskMixes, routedNetworks } from '../support/arbitraries.js';
import { fitsWavelengths, isFatal, risksOf, subsets, survives } from '../support/brute-force.js';
import { constrainedNetworks } from '../support/constrained.js';
import { sketch } from '../support/documents.js';

const only = (document, ids) => {
  const links = document.logical.links.filter(({ id }) => ids.includes(id));
  return { ...document, logical: { ...document.logical, links } };
};

function scenariosOf(document, { failures, risks }) {
  const sizes = Array.from({ length: failures }, (_, below) => below + 1);
  return sizes.flatMap((size) => [...subsets(risksOf(document, risks), size)]);
}

function spanningTrees(document) {
  const ids = document.logical.links.map(({ id }) => id);
  return [...subsets(ids, document.logical.nodes.length - 1)].filter((tree) => !isFatal(only(document, tree), []));
}

function covers(document, trees, options) {
  return scenariosOf(document, options).every((lost) => trees.some((tree) => !isFatal(only(document, tree), lost)));
}

function fewestTrees(document, options) {
  const trees = spanningTrees(document).map((tree) => only(document, tree));
  const guards = scenariosOf(document, options).map((lost) => trees.filter((tree) => !isFatal(tree, lost)));
  const suffice = (open, count) =>
    open.length === 0 ||
    (count > 0 &&
      open[0].some((tree) =>
        suffice(
          open.filter((g) => !g.includes(tree)),
          count - 1,
        ),
      ));
  guards.sort((a, b) => a.length - b.length);
  for (let count = 1; ; count++) if (suffice(guards, count)) return count;
}

const threats = fc.record({ risks: riskMixes, failures: fc.constantFrom(1, 1, 1, 2) });

describe('protection trees', () => {
  it('certify every survivable routing, and exact finds the fewest', () => {
    let certified = 0;
    fc.assert(
      fc.property(networks({ sites: 7, extraFibers: 8, routers: 5 }), threats, (document, options) => {
        const routed = mapSync(document, { ...options, algorithm: 'search' });
        if (routed.result.status !== 'survivable') return;
        const fewest = fewestTrees(routed, options);
        for (const method of ['heuristic', 'exact']) {
          const { logical, result } = protectionTreesSync(routed, { ...options, method });
          expect(logical).toEqual(routed.logical);
          expect(spanningTrees(routed)).toEqual(expect.arrayContaining(result.trees));
          expect(covers(routed, result.trees, options)).toBe(true);
          expect(result.lowerBound).toBeLessThanOrEqual(fewest);
          if (method === 'exact') expect([result.trees.length, result.optimal]).toEqual([fewest, true]);
        }
        certified++;
      }),
    );
    expect(certified).toBeGreaterThan(25);
  });

  it('are accepted exactly when brute force accepts them', () => {
    const seen = new Set();
    fc.assert(
      fc.property(routedNetworks({ extraLinks: 4 }), threats, fc.nat(), (document, options, mask) => {
        const trees = spanningTrees(document).filter((_, at) => (mask >> (at % 8)) & 3);
        const { valid } = checkProtectionTrees(document, trees, options);
        expect(valid).toBe(trees.length > 0 && covers(document, trees, options));
        if (valid) expect(survives(document, options)).toBe(true);
        seen.add(valid);
      }),
    );
    expect(seen.size).toBe(2);
  });

  it('are built together with routes that keep pins and wavelengths', () => {
    fc.assert(
      fc.property(constrainedNetworks({ extraFibers: 8 }), threats, (document, options) => {
        const built = protectionTreesSync(document, { ...options, reroute: true });
        if (built.result.status !== 'survivable') return void expect(built.result.trees).toEqual([]);
        expect(covers(built, built.result.trees, options) && fitsWavelengths(built)).toBe(true);
        expect(built.logical.links.filter((l) => l.pinned)).toEqual(document.logical.links.filter((l) => l.pinned));
      }),
      { numRuns: 50 },
    );
  });

  it('get fewer when routes may change', () => {
    const count = (seed, reroute) => {
      const routed = mapSync(
        generateNetwork({ plant: 'harary', sites: 30, connectivity: 4, routers: 12, layer: 'far', seed }),
      );
      return protectionTreesSync(routed, { reroute }).result.trees.length;
    };
    const saved = [1, 2, 3, 4].map((seed) => count(seed, false) - count(seed, true));
    expect(Math.min(...saved)).toBeGreaterThanOrEqual(0);
    expect(Math.max(...saved)).toBeGreaterThan(0);
  });

  it('refuse lists that do not span, and routes that do not survive', () => {
    const ring = mapSync(sketch('A-B B-C C-A', 'A-B B-C C-A'));
    const trees = [['l0', 'l1'], ['l1', 'l2'], ['l0']];
    const unprotected = [[{ kind: 'fiber', id: 'f1' }]];
    expect(checkProtectionTrees(ring, trees)).toEqual({ valid: false, notSpanning: [2], unprotected });
    expect(() => checkProtectionTrees(ring, [['l9']])).toThrow(/trees\[0\]\[0\]: unknown link/);
    ring.logical.links[2].route = ['f1', 'f0'];
    expect(() => protectionTreesSync(ring)).toThrow(/losing fiber \w - \w \(f\d\) cuts off router \w. Use --reroute/);
  });
});
