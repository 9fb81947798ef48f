import fc from 'fast-check';
import { expect, it } from 'vitest';
import { mapSync, provisionSync, protectionTreesSync, verifySync } from '../../src/index.js';
import { riskMixes, routedNetworks } from '../support/arbitraries.js';
import { isFatal, risksOf, shortestSurvivable, subsets } from '../support/brute-force.js';
import { keepsAllLimits, leastProtection, protectedNetworks, switched, withLinks } from '../support/protected.js';
import { describeShared, sharedCases } from '../support/shared.js';

const TINY = { sites: 4, extraFibers: 3, routers: 4, extraLinks: 0, groups: 1, weak: true };
const quiet = { onWarning: () => {} };
const runs = (share: number) => ({ numRuns: Math.ceil(share * (fc.readConfigureGlobal().numRuns ?? 100)) });

function reallySurvives(document, options) {
  const risks = risksOf(document, options.risks);
  const scenarios = [0, 1, 2].slice(0, (options.failures ?? 1) + 1).flatMap((size) => [...subsets(risks, size)]);
  return scenarios.every((one) => !isFatal(switched(document, one), one)) && keepsAllLimits(document, options);
}

/** Gives some fibers few wavelengths, and some links a pin, a fiber to avoid or a length. */
function limited(document, picks, more = {}) {
  const pick = (count: number) => picks.next().value % count;
  const fibers = document.physical.links.map((fiber) => (pick(6) ? fiber : { ...fiber, wavelengths: 1 + pick(3) }));
  const limit = () =>
    [{ pinned: true }, { avoid: [`f${pick(fibers.length)}`] }, { maxLength: 15 + pick(25) }, more][pick(9)];
  const links = document.logical.links.map((link) => ({ ...link, ...limit() }));
  return withLinks({ ...document, physical: { ...document.physical, links: fibers } }, links);
}

const square = (links) => ({
  physical: {
    nodes: [...'ABCD'].map((id) => ({ id })),
    links: ['AB', 'BC', 'CD', 'DA'].map((id) => ({ id, source: id[0], target: id[1], length: 1 })),
  },
  logical: { links },
});
const lone = { id: 'ab', source: 'A', target: 'B' };
const pair = { ...lone, route: ['AB'], backup: ['DA', 'CD', 'BC'] };

it('protects as few links as brute force, at as little length', () => {
  const counts = new Set();
  const failures = fc.constantFrom(1, 1, 1, 2);
  fc.assert(
    fc.property(routedNetworks(TINY), riskMixes, failures, fc.infiniteStream(fc.nat()), (plain, risks, k, picks) => {
      const [document, options] = [limited(plain, picks), { risks, failures: k }];
      const best = leastProtection(document, options);
      const routed = mapSync(document, { ...options, ...quiet, protect: true, algorithm: 'exact' });
      const { status, protected: links = [], length, fewestProtected, optimal } = routed.result;
      counts.add(best?.count);
      if (!best) return void expect(status).toBe('infeasible');
      expect([status, links.length, length]).toEqual(['survivable', best.count, best.length]);
      expect([fewestProtected, optimal, reallySurvives(routed, options)]).toEqual([true, true, true]);
      expect(routed.logical.links.filter(({ backup }) => backup).map(({ id }) => id)).toEqual(links);
    }),
    runs(0.4),
  );
  expect([...counts]).toEqual(expect.arrayContaining([undefined, 0, 1]));
});

it('keeps the backups of diverse links diverse, under every algorithm', () => {
  const algorithms = fc.constantFrom('auto', 'search');
  fc.assert(
    fc.property(routedNetworks(TINY), algorithms, fc.infiniteStream(fc.nat()), (plain, algorithm, picks) => {
      const links = plain.logical.links.map((link) => (picks.next().value % 2 ? link : { ...link, diverse: 'x' }));
      const routed = mapSync(withLinks(plain, links), { ...quiet, protect: true, algorithm });
      if (routed.result.status === 'survivable') expect(reallySurvives(routed, {})).toBe(true);
    }),
    runs(0.2),
  );
});

it('decides a network that has backups as brute force does, and keeps every link protected', () => {
  fc.assert(
    fc.property(protectedNetworks(TINY), riskMixes, fc.infiniteStream(fc.nat()), (plain, risks, picks) => {
      const document = limited(plain, picks);
      const { links } = document.logical;
      const twins = links.flatMap((link) => (link.backup ? [{ ...link, route: link.backup }] : []));
      const possible = shortestSurvivable(withLinks(document, [...links, ...twins]), { risks }) < Infinity;
      const routed = mapSync(document, { risks, ...quiet });
      expect(routed.result.status).toBe(possible ? 'survivable' : 'infeasible');
      expect(reallySurvives(routed, { risks })).toBe(possible);
      expect(routed.logical.links.map(({ backup }) => !backup)).toEqual(links.map(({ backup }) => !backup));
      if (reallySurvives(document, { risks }))
        expect(routed.logical.links.map(({ backup }) => backup)).toEqual(links.map(({ backup }) => backup));
    }),
    runs(0.3),
  );
});

it('protects a lone link, and needs nothing more the second time', () => {
  const routed = mapSync(square([lone]), { protect: true });
  expect(routed.result).toMatchObject({ status: 'survivable', protected: ['ab'], length: 4, optimal: true });
  expect(routed.logical.links).toEqual([pair]);
  const again = mapSync(routed, { protect: true });
  expect([again.logical.links, again.result.protected, again.result.length]).toEqual([[pair], undefined, 4]);
});

it('moves a backup that lies on its route rather than add a link', () => {
  const { logical, result } = mapSync(square([{ ...pair, backup: ['AB'] }]), { augment: true, ...quiet });
  expect([result.status, result.added, logical.links[0].route!.length + logical.links[0].backup.length]).toEqual([
    'survivable',
    undefined,
    4,
  ]);
});

it('drops the channels of a route or a backup that moves', () => {
  const lit = { ...pair, channels: [1], backupChannels: [1, 1, 1] };
  expect(mapSync(square([lit])).logical.links).toEqual([lit]);
  const moved = mapSync(square([{ ...lit, backup: ['AB'], backupChannels: [2] }]), quiet);
  expect([moved.result.status, verifySync(moved).valid]).toEqual(['survivable', true]);
});

it('says so where no backup can help', () => {
  const { result } = mapSync(square([{ ...lone, maxLength: 2 }]), { protect: true });
  expect([result.status, result.conflict?.message]).toEqual(['infeasible', expect.stringContaining('to protect')]);
});

it("does not overwrite a user's own value under the key", () => {
  expect(() => mapSync(square([{ ...lone, backup: 'ask Ann' }]), { protect: true, ...quiet })).toThrow(/Rename/);
});

it('refuses what cannot honor a backup, or protect', () => {
  const document = square([{ ...pair, demand: 1 }]);
  const calls = [
    () => provisionSync(document),
    () => protectionTreesSync(document),
    () => mapSync(document, { algorithm: 'circuit-smart' }),
    () => mapSync(document, { objective: 'resilience' }),
  ];
  for (const call of calls) expect(call).toThrow(/cannot honor the backup of link/);
  expect(() => mapSync(square([lone]), { protect: true, augment: true })).toThrow(/protect does not work with/);
});

describeShared('known cases', () => {
  it('makes an infeasible case survivable without the solver', () => {
    const { document } = sharedCases('mid').find(({ expected }) => expected.status === 'infeasible')!;
    const routed = mapSync(document, { protect: true, algorithm: 'search' });
    expect([routed.result.protected!.length > 0, verifySync(routed, quiet).valid]).toEqual([true, true]);
  });
});
