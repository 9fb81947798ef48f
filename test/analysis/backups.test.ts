import fc from 'fast-check';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import {
  availabilitySync,
  checkSync,
  createNetwork,
  minCrossLayerCutSync,
  sampleSync,
  simulateSync,
  verifySync,
  weaknessSync,
} from '../../src/index.js';
import { riskMixes } from '../support/arbitraries.js';
import { isFatal, risksOf, subsets } from '../support/brute-force.js';
import { onKernel } from '../support/kernels.js';
import { keepsAllLimits, protectedNetworks, switched, withLinks } from '../support/protected.js';

// Most of these backups share a fiber with their routes.
beforeAll(() => void vi.spyOn(process, 'emitWarning').mockImplementation(() => {}));

const SMALL = { sites: 5, extraFibers: 3, routers: 4, extraLinks: 1, groups: 1, weak: true };
const runs = (share: number) => ({ numRuns: Math.ceil(share * (fc.readConfigureGlobal().numRuns ?? 100)) });
const splits = (document, scenario) => isFatal(switched(document, scenario), scenario);
const allSubsets = (items) => Array.from({ length: items.length + 1 }, (_, size) => [...subsets(items, size)]).flat();

/** The pairs of remaining routers that a scenario parts. */
function partedPairs(document, scenario) {
  const cut = new Set(scenario.flatMap(({ fibers }) => fibers));
  const { nodes, links } = switched(document, scenario).logical;
  const part = new Map(nodes.map(({ id }) => [id, id]));
  for (const { kind, id } of scenario) if (kind === 'site') part.delete(id);
  for (const { source, target } of links.filter(({ route }) => !route.some((id) => cut.has(id)))) {
    const [kept, gone] = [part.get(source), part.get(target)];
    for (const [router, own] of part) if (own === gone) part.set(router, kept);
  }
  return [...subsets([...part.values()], 2)].filter(([a, b]) => a !== b).length;
}

describe.each(['native', 'fallback'])('protected links on the %s kernel', (kernel) => {
  const holds = (test, share = 0.3) =>
    onKernel(kernel, () =>
      fc.assert(fc.property(protectedNetworks(SMALL), riskMixes, fc.infiniteStream(fc.nat()), test), runs(share)),
    );

  it('counts fatal scenarios and their loss as brute force does', () => {
    holds((document, risks) => {
      const { failures, survivable } = verifySync(document, { risks, failures: 3, allLoss: true });
      for (const { size, disconnecting, loss, examples } of failures) {
        const all = [...subsets(risksOf(document, risks), size)];
        expect(Number(disconnecting)).toBe(all.filter((scenario) => splits(document, scenario)).length);
        expect(loss!.total).toBe(all.reduce((total, scenario) => total + partedPairs(document, scenario), 0));
        for (const { failed, links } of examples) {
          const inUse = switched(document, [{ fibers: failed }]).logical.links;
          expect(links).toEqual(
            inUse.filter(({ route }) => route.some((id) => failed.includes(id))).map(({ id }) => id),
          );
        }
      }
      expect(checkSync(document, { risks, failures: 3 }).survivable).toBe(survivable);
    });
  });

  it('finds the min cut and the minimal fatal sets', () => {
    holds((document, risks) => {
      const all = risksOf(document, risks);
      const sizes = Array.from({ length: all.length + 1 }, (_, size) => size);
      const least = sizes.find((size) => [...subsets(all, size)].some((scenario) => splits(document, scenario)));
      expect(minCrossLayerCutSync(document, { risks }).size).toBe(least ?? null);
      const isMinimal = (scenario) =>
        allSubsets(scenario).every((part) => splits(document, part) === (part.length === scenario.length));
      const { minimalSets, links } = weaknessSync(document, { risks, failures: 3 });
      for (const { size, count } of minimalSets)
        expect(Number(count)).toBe([...subsets(all, size)].filter(isMinimal).length);
      expect(document.logical.links.map(({ id }) => id)).toEqual(expect.arrayContaining(links.map(({ id }) => id)));
    });
  });

  it('computes the exact availability', () => {
    holds((plain, _, picks) => {
      const fibers = plain.physical.links.map((fiber) => ({
        ...fiber,
        unavailability: [0, 0.1, 0.3, 0.5, 1][picks.next().value % 5],
      }));
      const document = { ...plain, physical: { ...plain.physical, links: fibers } };
      const chance = (scenario) =>
        fibers.reduce(
          (product, { id, unavailability: down }) =>
            product * (scenario.some((risk) => risk.id === id) ? down : 1 - down),
          1,
        );
      const fatal = allSubsets(risksOf(document, ['fibers'])).filter((scenario) => splits(document, scenario));
      const { bounds } = availabilitySync(document, { risks: 'fibers', failures: 8, samples: 0 }).unavailability;
      for (const bound of bounds)
        expect(bound).toBeCloseTo(
          fatal.reduce((total, one) => total + chance(one), 0),
          9,
        );
    });
  });

  it('goes on with the other route during maintenance', () => {
    holds((document, _, picks) => {
      const all = risksOf(document, ['fibers']);
      const [down] = all.splice(picks.next().value % all.length, 1);
      if (all.length === 0) return;
      for (const { size, disconnecting } of verifySync(document, { risks: 'fibers', failures: 2, down: [down.id] })
        .failures)
        expect(Number(disconnecting)).toBe(
          [...subsets(all, size)].filter((some) => splits(document, [down, ...some])).length,
        );
    }, 0.2);
  });

  it('carries traffic on one link, as long as the route in use', () => {
    holds((plain, risks) => {
      const routers = plain.logical.nodes.map(({ id }) => id);
      const document = { ...plain, traffic: [{ source: routers[0], target: routers[1], amount: 12 }] };
      const all = risksOf(document, ['fibers']);
      const each = [0, 1, 2]
        .flatMap((size) => [...subsets(all, size)])
        .map((scenario) => {
          const cut = scenario.map(({ id }) => id);
          const up = switched(document, scenario).logical.links.filter(
            ({ route }) => !route.some((id) => cut.includes(id)),
          );
          const single = withLinks(
            document,
            up.map((link) => ({ ...link, backup: undefined })),
          );
          return simulateSync(single, { paths: true, risks });
        });
      const { links, demands } = simulateSync(document, { risks: 'fibers', failures: 2, paths: true });
      for (const { id, peak } of links)
        expect(peak).toBeCloseTo(
          Math.max(...each.map((one) => one.links.find((link) => link.id === id)?.load ?? 0)),
          9,
        );
      expect(demands![0].worstLength ?? 0).toBe(Math.max(...each.map((one) => one.demands![0].length ?? 0)));
    }, 0.08);
  });
});

it('samples the same scenarios as fatal that it counts', () => {
  const test = (document, risks) => {
    const [counted] = verifySync(document, { risks }).failures;
    const [{ share, examples }] = sampleSync(document, { risks, samples: 2000 }).failures;
    expect(Math.abs(share - Number(counted.disconnecting) / Number(counted.scenarios))).toBeLessThan(0.06);
    for (const { failed, risks: named } of examples)
      expect(splits(document, [{ ...named[0], fibers: failed }])).toBe(true);
  };
  const kinds = fc.constantFrom(['fibers'], ['fibers', 'sites']);
  fc.assert(fc.property(protectedNetworks(SMALL), kinds, test), runs(0.15));
});

it('holds both routes to the limits', () => {
  const seen = new Set();
  fc.assert(
    fc.property(protectedNetworks(SMALL), riskMixes, fc.infiniteStream(fc.nat()), (plain, risks, picks) => {
      const pick = (count: number) => picks.next().value % count;
      const fibers = plain.physical.links.map((fiber) => (pick(8) ? fiber : { ...fiber, wavelengths: 1 + pick(3) }));
      const limit = () => [{ diverse: 'x' }, { diverse: 'x' }, { avoid: ['f0'] }, { maxLength: 25 }][pick(8)];
      const links = plain.logical.links.map((link) => ({ ...link, ...limit() }));
      const document = withLinks({ ...plain, physical: { ...plain.physical, links: fibers } }, links);
      const keeps = keepsAllLimits(document, { risks });
      seen.add(keeps);
      expect(checkSync(document, { risks }).brokenLimits === undefined).toBe(keeps);
    }),
  );
  expect(seen.size).toBe(2);
});

const physical = {
  nodes: [...'ABCD'].map((id) => ({ id })),
  links: ['AB', 'BC', 'CD', 'DA'].map((id) => ({ id, source: id[0], target: id[1], length: 1 })),
};
const AROUND = ['DA', 'CD', 'BC'];
const square = (backup, more = {}) => ({
  physical,
  logical: { links: [{ id: 'ab', source: 'A', target: 'B', route: ['AB'], backup }] },
  ...more,
});

it.each([[[]], [['DA', 'BC']], [['DA', 'CD']], [['x']], [['BC', 'CD', 'DA']], [true], ['DA CD BC']])(
  'keeps the backup %j, warns, and counts it as no protection',
  (backup) => {
    const network = createNetwork(square(backup));
    expect(network.warnings).toEqual([expect.stringContaining('"backup" of link "ab" is kept')]);
    expect([verifySync(network).survivable, network.toJSON().logical!.links[0].backup]).toEqual([false, backup]);
  },
);

it('points out a backup that shares a risk with its route', () => {
  const network = createNetwork(square(AROUND, { riskGroups: [{ id: 'duct', links: ['AB', 'CD'] }] }));
  expect(network.warnings).toEqual([expect.stringMatching(/shares .*duct/)]);
  expect(verifySync(network).sharedBackups).toEqual([{ link: 'ab', risks: [{ kind: 'group', id: 'duct' }] }]);
  expect(verifySync(square(AROUND), { risks: 'fibers,sites' }).sharedBackups).toBeUndefined();
});
