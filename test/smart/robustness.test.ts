import fc from 'fast-check';
import { expect, it } from 'vitest';
import { generalizedCutsetCoverSequence, generateNetwork, mapSync, robustnessBounds } from '../../src/index.js';
import { robustnessSync, survivabilityIndexSync } from '../../src/index.js';
import { networks, routedNetworks } from '../support/arbitraries.js';
import { fatalScenarios, risksOf, subsets } from '../support/brute-force.js';
import { crosslayer, EXAMPLE, scratchFolder } from '../support/cli.js';
import { sketch } from '../support/documents.js';

const scratch = scratchFolder();

/** Tries every cut against every scenario. */
function protectedCuts(document, failures) {
  const { nodes, links } = document.logical;
  const risks = risksOf(document);
  const scenarios = [...subsets(risks, Math.min(failures, risks.length))].map((each) => each.flatMap((r) => r.fibers));
  let count = 0n;
  for (let side = 1; side < 2 ** (nodes.length - 1); side++) {
    const inside = (router) => (side >> nodes.findIndex(({ id }) => id === router)) & 1;
    const cut = links.filter(({ source, target }) => inside(source) !== inside(target));
    if (scenarios.every((fibers) => cut.some(({ route }) => !route.some((id) => fibers.includes(id))))) count++;
  }
  return count;
}

it('counts protected cuts and survived scenarios as brute force does', () => {
  fc.assert(
    fc.property(routedNetworks({ sites: 7, routers: 6, extraLinks: 6, weak: true }), fc.nat(2), (document, more) => {
      const failures = 1 + more;
      expect(robustnessSync(document, { failures }).protectedCuts).toBe(protectedCuts(document, failures));
      const scenarios = [...subsets(risksOf(document), failures)].length;
      const index = scenarios === 0 ? 1 : 1 - fatalScenarios(document, failures).length / scenarios;
      expect(survivabilityIndexSync(document, { failures }).index).toBeCloseTo(index, 12);
    }),
  );
});

it('gives no bound above the exact count', () => {
  const checked = new Set();
  fc.assert(
    fc.property(networks({ sites: 8, extraFibers: 24, routers: 7, extraLinks: 6, groups: 0 }), (document) => {
      const { sum, bounds } = robustnessBounds(document);
      expect(sum > 1 && sum <= 2).toBe(true);
      for (const bound of bounds) {
        const routed = mapSync(document, { algorithm: 'gen-smart', variant: bound.variant });
        if (!routed.result.allDisjoint || bound.failures > 5) continue;
        const exact = robustnessSync(routed, { failures: bound.failures });
        expect(bound.protectedCuts).toBeLessThanOrEqual(exact.protectedCuts);
        checked.add(`${bound.variant} ${bound.failures}`);
      }
    }),
  );
  expect([...checked]).toEqual(expect.arrayContaining(['a1 1', 'a2 2', 'a3 1', 'a3 3', 'a4 2']));
});

it('has the bounds that a ring gives by hand', () => {
  // One step with h = 4 and g = 1. Of the 15 cuts, 4 hold one branch and 4 hold three.
  const ring = sketch('A-B B-C C-D D-E E-A', 'A-B B-C C-D D-E E-A');
  expect(generalizedCutsetCoverSequence(ring).steps.map(({ cover }) => cover.length)).toEqual([4]);
  const { cuts, sum, bounds } = robustnessBounds(ring);
  expect([cuts, sum]).toEqual([15n, 16 / 15]);
  expect(bounds.map((b) => `${b.variant} ${b.failures} ${b.protectedCuts}`).join()).toBe(
    'a1 1 4,a2 1 4,a3 1 8,a3 3 4,a4 1 8',
  );
  expect(() => robustnessBounds(sketch('A-B B-C C-A', 'A-B B-C'))).toThrow(/2-edge-connected IP layer/);
});

it('loses (5.5) once a protection link stands in for a disjoint route', () => {
  const routed = mapSync(sketch('A-B A-B', 'A-B A-B A-B'), { algorithm: 'gen-smart', augment: true });
  expect(routed.result.allDisjoint).toBe(false);
  expect(robustnessBounds(sketch('A-B A-B', 'A-B A-B A-B')).bounds.at(-1)).toMatchObject({ failures: 2, share: 1 });
  expect(robustnessSync(routed, { failures: 2 }).share).toBe(0);
});

it('keeps shares finite past the range of a double', () => {
  const { cuts, bounds } = robustnessBounds(
    generateNetwork({ plant: 'ring', sites: 1200, layer: 'ring', routers: 1200 }),
  );
  expect([cuts, bounds.at(-1).share]).toEqual([2n ** 1199n - 1n, 0.5]);
});

it('estimates the index within its interval, and stops on time', () => {
  const routed = mapSync(generateNetwork({ plant: 'mesh', sites: 30, routers: 10 }));
  const exact = survivabilityIndexSync(routed, { failures: 4 }).index;
  const { index, interval, samples } = survivabilityIndexSync(routed, { failures: 4, samples: 20_000 });
  expect(samples).toBe(20_000);
  expect(Math.abs(index - exact)).toBeLessThan(interval[1] - interval[0]);
  expect(() => robustnessSync(routed, { failures: 2, timeLimit: 0 })).toThrow(/time limit/);
});

it('runs as a command', () => {
  const routed = scratch('routed.json');
  crosslayer(['map', EXAMPLE, '-o', routed]);
  expect(crosslayer(['robustness', routed]).stdout).toContain('100.000% of the cuts withstand 1 failure');
  expect(crosslayer(['robustness', EXAMPLE, '--bounds', '--json']).json().bounds[0].variant).toBe('a1');
  expect(crosslayer(['robustness', EXAMPLE, '--bounds', '--failures', '2']).status).toBe(2);
});
