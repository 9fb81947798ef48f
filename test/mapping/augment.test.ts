import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createNetwork, generateNetwork, mapSync } from '../../src/index.js';
import { networks, riskMixes } from '../support/arbitraries.js';
import { fitsWavelengths, shortestSurvivable, subsets, survives } from '../support/brute-force.js';
import { cbcOptimum, describeCbc } from '../support/cbc.js';
import { crosslayer, scratchFolder } from '../support/cli.js';
import { constrainedNetworks } from '../support/constrained.js';
import { sketch } from '../support/documents.js';
import { describeShared, sharedCases } from '../support/shared.js';

const augment = (document, options = {}) => mapSync(document, { augment: true, ...options });
const scratch = scratchFolder();
const PATH = sketch('A-B B-C C-D D-A', 'A-B B-C C-D');
const MOST_TRIED = 3;

/** The fewest added links, up to three, and the least length with so many. */
function bestAugmentation(document, threat, candidates) {
  const pairs = [...subsets(document.logical.nodes, 2)].map(([a, b]) => ({ source: a.id, target: b.id }));
  for (let count = 0; count <= MOST_TRIED; count++) {
    const pool = candidates ?? pairs.flatMap((pair) => Array(count).fill(pair));
    const choices = new Map([...subsets(pool, count)].map((added) => [JSON.stringify(added), added]));
    const lengths = [...choices.values()].map((added) => {
      const logical = { ...document.logical, links: [...document.logical.links, ...added] };
      return shortestSurvivable({ ...document, logical }, threat);
    });
    if (Math.min(...lengths) < Infinity) return { count, length: Math.min(...lengths) };
  }
  return undefined;
}

describe('augmentation', () => {
  const shape = { sites: 4, extraFibers: 3, extraLinks: 1, weak: true };
  const documents = fc.oneof(
    networks(shape),
    constrainedNetworks(shape),
    networks({ ...shape, sites: 3, extraFibers: 5 }),
  );
  const threats = fc.record({ risks: riskMixes, failures: fc.constantFrom(1, 1, 1, 2) });
  const lists = fc.option(fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: MOST_TRIED }), {
    nil: undefined,
    freq: 2,
  });

  it('adds as few links as brute force, then is as short', () => {
    let mended = 0;
    fc.assert(
      fc.property(documents, threats, lists, (document, threat, list) => {
        const ids = document.logical.nodes.map(({ id }) => id);
        const candidates = list
          ?.map(([a, b]) => ({ source: ids[a % ids.length], target: ids[b % ids.length] }))
          .filter(({ source, target }) => source !== target);
        const best = bestAugmentation(document, threat, candidates);
        mended += Number(best?.count > 0);
        const whole = best ? [{ algorithm: 'exact', formulation: 'flow' }] : [];
        for (const options of [{ algorithm: 'search' }, { algorithm: 'auto' }, { algorithm: 'exact' }, ...whole]) {
          if (!best && !candidates && options.algorithm === 'exact') continue;
          const routed = augment(document, { ...threat, ...options, candidates });
          const { status, added = [], addedLowerBound, fewestAdded, length, optimal } = routed.result;
          if (status === 'survivable') {
            expect(survives(createNetwork(routed).toJSON(), threat) && fitsWavelengths(routed)).toBe(true);
            expect(added.length).toBeGreaterThanOrEqual(best?.count ?? MOST_TRIED + 1);
            expect(addedLowerBound).toBeLessThanOrEqual(best?.count ?? Infinity);
            if (optimal && best) expect(length).toBe(best.length);
          }
          if (status === 'infeasible') expect(best).toBeUndefined();
          if (options.algorithm === 'search') continue;
          if (best) expect([added.length, fewestAdded]).toEqual([best.count, true]);
          else if (candidates) expect(status).toBe('infeasible');
          if (best && options.algorithm === 'exact') expect(optimal).toBe(true);
        }
      }),
      { numRuns: fc.readConfigureGlobal().numRuns / 2 },
    );
    expect(mended).toBeGreaterThan(5);
  });

  it.each(['search', 'auto', 'exact'])(
    'under %s closes a path, joins loose routers, and doubles a lone link',
    (algorithm) => {
      const addedBy = (document) => {
        const { logical, result } = augment(document, { algorithm });
        expect(result).toMatchObject({ status: 'survivable', fewestAdded: true });
        return logical.links.filter(({ added }) => added).map(({ source, target }) => [source, target].sort().join(''));
      };
      expect(addedBy(PATH)).toEqual(['AD']);
      const loose = { ...PATH, logical: { nodes: PATH.physical.nodes, links: [] } };
      expect(addedBy(loose).sort()).toEqual(['AB', 'AD', 'BC', 'CD']);
      expect(addedBy(sketch('A-B A-B', 'A-B'))).toEqual(['AB']);
      expect(addedBy(sketch('A-B A-B', 'A-B A-B'))).toEqual([]);
    },
  );

  it.each(['search', 'auto', 'exact'])('under %s names the fiber when no link can help', (algorithm) => {
    const { result } = augment(sketch('A-B B-C C-A C-D', 'A-B B-D'), { algorithm });
    expect(result).toMatchObject({ status: 'infeasible', conflict: { reason: 'physical-cut', fibers: ['f3'] } });
  });

  it('lifts a larger network to two failures', () => {
    const document = generateNetwork({ plant: 'harary', sites: 20, connectivity: 4, layer: 'harary', routers: 8 });
    document.logical.links = document.logical.links.slice(5);
    for (const algorithm of ['search', 'auto']) {
      const routed = augment(document, { algorithm, failures: 2 });
      expect(survives(createNetwork(routed).toJSON(), { failures: 2 })).toBe(true);
    }
  });

  it('checks its candidates', () => {
    expect(() => augment(PATH, { candidates: [{ source: 'A', target: 'Z' }] })).toThrow(/candidates\[0\].target/);
    expect(() => augment(PATH, { candidates: [{ source: 'A', target: 'A' }] })).toThrow(/itself/);
    expect(() => mapSync(PATH, { candidates: [] })).toThrow(/augment/);
  });

  it('takes candidates from a file, and says what it added', () => {
    const run = (list) =>
      crosslayer(['map', scratch('path.json', PATH), '--augment', '--candidates', scratch('list.csv', list)]);
    expect(run('from,to\nA,C\nA,D\n').stdout).toContain('Added link A - D (added-1). No fewer can do.');
    expect(run('from,to\nA,C\n')).toMatchObject({ status: 1, stdout: expect.stringContaining('other candidates') });
  });
});

describeCbc('an exported model with added links', () => {
  it('has the same optimum in CBC', () => {
    const exportModel = scratch('added.lp');
    const { result } = augment(sketch('A-B:2 B-C:3 C-D:4 D-A:5 A-C:9', 'A-B A-C A-D'), {
      algorithm: 'exact',
      exportModel,
    });
    expect([result.added.length, cbcOptimum(exportModel)]).toEqual([2, result.length]);
  });
});

describeShared('augmentation of the known cases', () => {
  it('mends each infeasible mid case with a count that is proven least', () => {
    for (const { name, document } of sharedCases('mid').filter(({ expected }) => expected.status === 'infeasible')) {
      // The count is settled before the work on the length begins.
      const stopFlag = new Int32Array(new SharedArrayBuffer(4));
      const onProgress = ({ phase }) => (stopFlag[0] ||= Number(phase === 'bound'));
      expect(augment(document, { stopFlag, onProgress }).result, name).toMatchObject({
        status: 'survivable',
        fewestAdded: true,
      });
    }
  });
});
