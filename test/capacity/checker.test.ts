import { describe, expect, it } from 'vitest';
import { provisionSync, spareToCsv, verifySync } from '../../src/index.js';
import { crosslayer, scratchFolder } from '../support/cli.js';
import { loaded } from './support.js';

const scratch = scratchFolder();

function saved(change: (document) => unknown, goal = 'spare') {
  const document = loaded('A-B B-C C-A', 'A-B B-C C-A', [10, 10, 10], [8, 4, 2], ['f0', 'f1', 'f2']);
  const planned = JSON.parse(JSON.stringify(provisionSync(document, { goal })));
  change(planned);
  return planned;
}

const firstDetour = ({ result }) => result.restoration[0].detours[0];
const withBlocked = ({ result }) => result.restoration.with(0, { failed: ['f0'], detours: [], blocked: ['l0'] });

describe('the plan checker', () => {
  it('passes a plan as it was saved, and one with only the basic keys', () => {
    expect(verifySync(saved(() => 0)).plan).toEqual({ valid: true, scenarios: 3, violations: [] });
    const bare = saved((document) => {
      const { carried, spare, restoration } = document.result;
      document.result = {
        carried,
        spare,
        restoration: restoration.map(({ failed, detours }) => ({ failed, detours })),
      };
    });
    expect(verifySync(bare).plan!.valid).toBe(true);
    expect(spareToCsv(bare)).toContain('f1,B,C,10,4,12,2,f0\n');
  });

  it.each([
    [
      'Fiber B - C (f1) carries 12, but has room for 11.',
      (d) => (d.result.spare = { total: 3, links: { f0: 2, f1: 1 } }),
    ],
    ['Fiber A - B (f0) carries 8, but has room for 7.', (d) => (d.physical.links[0].capacity = 5)],
    ['Fiber B - C (f1) has 1 wavelength for 2 links.', (d) => (d.physical.links[1].wavelengths = 1)],
    ['Fiber B - C (f1) has 0 wavelengths for 1 link.', (d) => (d.physical.links[1].wavelengths = 0)],
    ['above its demand', (d) => (d.logical.links[0].demand = 7)],
    ['the goal spare asks for 9', (d) => (d.logical.links[0].demand = 9)],
    ['uses a fiber that is cut', (d) => (firstDetour(d).route = ['f0'])],
    ['is not a simple path', (d) => firstDetour(d).route.pop()],
    ['is not a simple path', (d) => (firstDetour(d).route = [])],
    ['carries more than', (d) => (firstDetour(d).carried = 9)],
    ['gives up traffic of link A - B (l0)', (d) => (firstDetour(d).carried = 7)],
    ['gives up traffic', (d) => Object.assign(d.result.restoration[0], { detours: [], unsavable: ['l0'] })],
    ['gives up traffic', (d) => Object.assign(d.result.restoration[0], { detours: [], blocked: ['l0'] })],
    ['gives up traffic', (d) => Object.assign(d.result, { status: 'unknown', restoration: withBlocked(d) })],
    ['traffic.unsavable as 1', (d) => (d.result.traffic.unsavable = 1)],
    ['is its second', (d) => d.result.restoration[0].detours.push(firstDetour(d))],
    ['is not broken', (d) => d.result.restoration[0].detours.push({ link: 'l1', route: ['f1'], carried: 0 })],
    ['leaves out this scenario', (d) => d.result.restoration.pop()],
    ['leaves out this scenario', (d) => (d.result.failures = 2)],
    ['leaves out this scenario', (d) => (d.result.risks = ['sites'])],
    ['twice', (d) => d.result.restoration.push(d.result.restoration[0])],
    ['spare.total as 1', (d) => (d.result.spare.total = 1)],
    ['objective as 1', (d) => (d.result.objective = 1)],
    ['traffic.restored as 1', (d) => (d.result.traffic.restored = 1)],
    ['affected as 1', (d) => (d.result.restoration[0].affected = 1)],
    ['may not add capacity', (d) => (d.result.goal = 'demand')],
  ])('finds: %s', (message, change) => {
    const { valid, violations } = verifySync(saved(change)).plan!;
    expect(valid).toBe(false);
    expect(violations.map((violation) => violation.message).join('\n')).toContain(message);
  });

  it.each([
    ['result: "restoration" is missing', (d) => delete d.result.restoration],
    ['result.carried.l0: expected a number', (d) => (d.result.carried.l0 = '8')],
    ['result.spare.links: the network has no "f9"', (d) => (d.result.spare.links.f9 = 1)],
    ['result.restoration[0].detours[0].carried: expected', (d) => (firstDetour(d).carried = -1)],
    ['detours[0].route: the network has no fiber "x"', (d) => (firstDetour(d).route = ['x'])],
    ['result.failures: expected', (d) => (d.result.failures = 0)],
  ])('refuses: %s', (message, change) => {
    expect(() => verifySync(saved(change))).toThrow(message);
  });

  it('sets the exit code of verify, in each of its modes', () => {
    const short = scratch(
      'short.json',
      saved((d) => (d.physical.links[1].capacity = 9)),
    );
    expect(
      crosslayer([
        'verify',
        scratch(
          'good.json',
          saved(() => 0),
        ),
      ]).status,
    ).toBe(0);
    for (const flags of [[], ['--quick']]) {
      const { status, stdout } = crosslayer(['verify', short, ...flags]);
      expect([status, stdout]).toEqual([
        1,
        expect.stringContaining('Without fiber A - B (f0): Fiber B - C (f1) carries 12'),
      ]);
    }
    expect(
      crosslayer([
        'verify',
        scratch(
          'bad.json',
          saved((d) => (d.result.spare = 4)),
        ),
      ]).status,
    ).toBe(2);
  });
});
