import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  checkSync,
  generateNetwork,
  mapSync,
  minCrossLayerCutSync,
  verifySync,
  weaknessSync,
} from '../../src/index.js';
import { riskMixes, routedNetworks } from '../support/arbitraries.js';
import { isFatal, risksOf, subsets } from '../support/brute-force.js';
import { lossIn } from '../support/brute-loss.js';
import { sketch } from '../support/documents.js';
import { onKernel } from '../support/kernels.js';
import { describeShared, sharedCases } from '../support/shared.js';

const small = fc.oneof(
  routedNetworks({ weak: true }),
  routedNetworks({ sites: 7, routers: 7, extraLinks: 12, groups: 3 }),
  routedNetworks({ sites: 6, extraFibers: 8, routers: 6, extraLinks: 16 }).map((document) => {
    return mapSync(document, { algorithm: 'shortest-path' });
  }),
);
const nameOf = ({ kind, id }) => `${kind} ${id}`;
const keyOf = (risks) => risks.map(nameOf).sort().join();
const direct = (edges) => mapSync(sketch(edges, edges), { algorithm: 'shortest-path' });

function bruteCut(document, risks) {
  for (let size = 0; size <= risks.length; size++) {
    for (const scenario of subsets(risks, size)) if (isFatal(document, scenario)) return size;
  }
  return null;
}

function bruteMinimalSets(document, risks, most) {
  const found = [];
  for (let size = 0; size <= most; size++) {
    for (const set of subsets(risks, size)) {
      if (!found.some((less) => less.every((risk) => set.includes(risk))) && isFatal(document, set)) found.push(set);
    }
  }
  return found;
}

/** Whether both routers of the link survive the scenario, with no way between them. */
function parts(document, scenario, { source, target }) {
  if (scenario.some(({ kind, id }) => kind === 'site' && (id === source || id === target))) return false;
  const cut = scenario.flatMap(({ fibers }) => fibers);
  const up = document.logical.links.filter(({ route }) => !route.some((id) => cut.includes(id)));
  const reached = new Set([source]);
  for (const router of reached) {
    for (const link of up) if ([link.source, link.target].includes(router)) reached.add(link.source).add(link.target);
  }
  return !reached.has(target);
}

describe.each(['native', 'fallback'])('on the %s kernel', (kernel) => {
  it('the min cross-layer cut equals brute force, and its witness is fatal', () => {
    const property = fc.property(small, fc.oneof(riskMixes, fc.constant(['groups'])), (document, kinds) => {
      const risks = risksOf(document, kinds);
      fc.pre(risks.length > 0);
      const { size, witness } = onKernel(kernel, () => minCrossLayerCutSync(document, { risks: kinds }));
      expect(size).toBe(bruteCut(document, risks));
      if (size === null) return void expect(witness).toBeUndefined();
      const failed = risks.filter((risk) => witness.risks.map(nameOf).includes(nameOf(risk)));
      expect([failed.length, isFatal(document, failed)]).toEqual([size, true]);
    });
    fc.assert(property, { numRuns: 300 });
  });

  it('the minimal fatal sets and the ranks equal brute force', () => {
    const property = fc.property(small, riskMixes, fc.integer({ min: 1, max: 4 }), (document, kinds, failures) => {
      const risks = risksOf(document, kinds);
      const found = onKernel(kernel, () => weaknessSync(document, { risks: kinds, failures, examples: 1e6 }));
      const truth = bruteMinimalSets(document, risks, failures);
      const bySize = Array.from({ length: failures }, (_, at) => truth.filter(({ length }) => length === at + 1));
      expect(found.minimalSets.map(({ count }) => Number(count))).toEqual(bySize.map(({ length }) => length));
      expect(found.minimalSets.map(({ examples }) => examples.map((set) => keyOf(set.risks)).sort())).toEqual(
        bySize.map((sets) => sets.map(keyOf).sort()),
      );
      const rank = (items, isIn) =>
        items
          .map((item) => ({ id: item.id, sets: bySize.map((sets) => BigInt(sets.filter(isIn(item)).length)) }))
          .filter(({ sets }) => sets.some(Boolean))
          .sort((a, b) => a.sets.reduce((order, count, at) => order || Number(b.sets[at] - count), 0));
      const lossAlone = (risk) =>
        bySize[0].some(([own]) => own === risk) ? lossIn(document, [risk]) : { total: 0, plant: 0 };
      const byLoss = rank(risks, (risk) => (set) => set.includes(risk))
        .map((entry) => ({ entry, ...lossAlone(risks.find(({ id }) => id === entry.id)) }))
        .sort((a, b) => b.total - a.total || a.plant - b.plant);
      expect(found.risks).toMatchObject(byLoss.map(({ entry, ...loss }) => (loss.total ? { ...entry, loss } : entry)));
      expect(found.links).toEqual(rank(document.logical.links, (link) => (set) => parts(document, set, link)));
    });
    fc.assert(property, { numRuns: 150 });
  });
});

describe('weak spots', () => {
  it('agree with counting on larger networks, on both kernels alike', () => {
    for (let seed = 1; seed <= 12; seed++) {
      const shape = { plant: 'harary', sites: 20, connectivity: 6, layer: 'harary', routers: 16 };
      const document = mapSync(generateNetwork({ ...shape, layerConnectivity: 3 + (seed % 4), seed }), {
        algorithm: 'shortest-path',
      });
      const risks = seed % 3 === 0 ? 'fibers,sites' : 'fibers';
      const found = onKernel('native', () => weaknessSync(document, { risks }));
      const counts = verifySync(document, { risks, failures: found.cut.size }).failures;
      expect(found.minimalSets.map(({ count }) => count)).toEqual(counts.map(({ disconnecting }) => disconnecting));
      expect(found.minimalSets.findIndex(({ count }) => count > 0n)).toBe(found.cut.size - 1);
      expect(onKernel('fallback', () => weaknessSync(document, { risks }))).toEqual(found);
    }
  });

  it('finds a cut of 6 that isolates no single router', () => {
    const clique = (name) => [...subsets([...'01234567'], 2)].map(([a, b]) => `${name}${a}-${name}${b}`);
    const bridges = [...'012345'].map((at) => `a${at}-b${at}`);
    const { size, witness } = minCrossLayerCutSync(direct([...clique('a'), ...clique('b'), ...bridges].join(' ')));
    expect([size, witness.routers.length]).toEqual([6, 8]);
  });

  it('says so where no scenario is fatal', () => {
    expect(weaknessSync(direct('A-B B-C C-A'), { risks: 'sites' })).toMatchObject({ cut: { size: null }, risks: [] });
  });

  it('caps the listing but not the count', () => {
    const [, pairs] = weaknessSync(direct('A-B B-C C-D D-E E-A'), { examples: 3 }).minimalSets;
    expect([pairs.count, pairs.examples.length]).toEqual([10n, 3]);
  });

  it('gives no partial answer, and refuses bad options', () => {
    const ring = direct('A-B B-C C-D D-A');
    expect(() => minCrossLayerCutSync(ring, { timeLimit: 0 })).toThrow(/at least 1 risk and at most 2/);
    expect(() => weaknessSync(direct('A-B B-C'), { failures: 2, timeLimit: 0 })).toThrow(/time limit/);
    expect(() => minCrossLayerCutSync(ring, { failures: 2 })).toThrow(/no option "failures"/);
    expect(() => weaknessSync(ring, { examples: -1 })).toThrow(/examples must be/);
  });
});

describeShared('the min cross-layer cut of the routed cases', () => {
  it('is the least size at which the verifier finds a fatal scenario', () => {
    for (const { document } of sharedCases('routed')) {
      const { size } = minCrossLayerCutSync(document);
      expect(checkSync(document, { failures: size }).example.risks).toHaveLength(size);
    }
  });
});
