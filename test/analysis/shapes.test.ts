import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { shaped } from '../../bench/support/shapes.js';
import { graphOf, otherEnd } from '../../src/base/graph.js';
import { sum } from '../../src/base/lists.js';
import { watched } from '../../src/base/run.js';
import { mapSync, minCrossLayerCutSync, protectionTreesSync, renderReport, weaknessSync } from '../../src/index.js';
import { HubPaths } from '../../src/mapping/hub-paths.js';
import { fallback } from '../support/kernels.js';

/** Each link rides on the fiber beside it. */
function direct(shape, size) {
  const document = shaped(shape, size);
  return {
    ...document,
    logical: { links: document.logical.links.map((link, at) => ({ ...link, route: [`f${at}`] })) },
  };
}

describe('networks of extreme shape', () => {
  it('get shortest simple paths, whichever sites are hubs', () => {
    const site = fc.nat(6);
    const fibers = fc.array(fc.tuple(site, site, fc.nat(3)), { maxLength: 14 });
    const hubs = fc.uniqueArray(site, { minLength: 1, maxLength: 3 });
    const property = fc.property(fibers, hubs, site, site, (edges, chosen, source, target) => {
      const plant = graphOf(7, edges);
      const lengths = Float64Array.from(edges, (edge) => edge[2]);
      const lengthOf = (path) => path && sum(path.map((fiber) => lengths[fiber]));
      const path = new HubPaths(plant, lengths, chosen).shortestPath(source, target);
      expect(lengthOf(path)).toBe(lengthOf(fallback.graph(plant, lengths).shortestPath(source, target)));
      if (!path) return;
      const sites = [source];
      for (const fiber of path) {
        expect(edges[fiber].slice(0, 2)).toContain(sites.at(-1));
        sites.push(otherEnd(plant, fiber, sites.at(-1)));
      }
      expect([sites.at(-1), new Set(sites).size]).toEqual([target, sites.length]);
    });
    fc.assert(property, { numRuns: 500 });
  });

  it('are routed through a hub', () => {
    const { logical } = mapSync(shaped('ring over star', 300), { algorithm: 'shortest-path' });
    expect(logical.links.map(({ route }) => route)).toEqual(
      logical.links.map((_, at) => [`f${at}`, `f${(at + 1) % 299}`]),
    );
  });

  it('move only one link of a huge bundle', () => {
    const { result, logical } = mapSync(shaped('bundle', 600), { algorithm: 'search' });
    expect([result.status, result.length]).toEqual(['survivable', 6000]);
    expect(logical.links.filter(({ route }) => route[0] !== logical.links[599].route[0])).toHaveLength(1);
  });

  it('get a report that counts only as many failures as it can', () => {
    const routed = mapSync(shaped('few on a ring', 24_000), { algorithm: 'shortest-path' });
    expect(renderReport(routed)).toContain('</html>');
    expect(() => renderReport(routed, { failures: 4 })).toThrow(/too many to count/);
  });

  it('have their weak links ranked, past one batch of sets', () => {
    const { minimalSets, links } = weaknessSync(direct('ring', 100), { examples: 0 });
    expect(minimalSets.map(({ count }) => count)).toEqual([0n, 4950n]);
    expect(links.map(({ sets }) => sets[1])).toEqual(Array(100).fill(99n));
  });

  it('heed a stop within the search for one cut', () => {
    const stopFlag = new Int32Array(1);
    const cut = () => minCrossLayerCutSync(direct('bundle', 2000), { stopFlag });
    let polls = 0;
    const stopSoon = (progress) => !progress && ++polls === 3 && stopFlag.fill(1);
    expect(() => watched(stopSoon, cut)).toThrow(/Interrupted while looking for the min cross-layer cut/);
  });

  it('get a tree for each link of a ring', () => {
    expect(protectionTreesSync(direct('ring', 60)).result).toMatchObject({ lowerBound: 60, optimal: true });
  });
});
