import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  createNetwork,
  generateNetwork,
  mapSync,
  provisionSync,
  simulate,
  simulateSync,
  simulationToCsv,
} from '../../src/index.js';
import { checkSync, minCrossLayerCutSync, verifySync, weaknessSync } from '../../src/index.js';
import { riskMixes, routedNetworks } from '../support/arbitraries.js';
import { isFatal, risksOf, subsets } from '../support/brute-force.js';
import { crosslayer, scratchFolder } from '../support/cli.js';
import { describeShared, sharedPath } from '../support/shared.js';
import { fewRuns, oneLayer } from './support.js';

const scratch = scratchFolder();
const demand = (source, target, amount) => ({ source, target, amount });
const triangle = (keys = {}, traffic = [demand('A', 'C', 12)]) => oneLayer(['A-B', 'B-C', ['A-C', keys]], traffic);
const mesh = () => mapSync(generateNetwork({ plant: 'mesh', sites: 24, routers: 8, capacities: [0, 0], traffic: 500 }));

describe('simulate', () => {
  it.each([
    [0.1, 0.2, 0.3],
    [1 / 3, 1 / 7, 10 / 21],
    [Math.PI * 1e-7, Math.E * 1e-7, (Math.PI + Math.E) * 1e-7],
  ])('ties the metrics %d + %d and %d, but not a billionth more', (first, second, both) => {
    const loads = (metric) => {
      const links = [
        ['A-B', { metric: first }],
        ['B-C', { metric: second }],
        ['A-C', { metric }],
      ];
      return simulateSync(oneLayer(links, [demand('A', 'C', 12)])).links.map(({ load }) => load);
    };
    expect([loads(both), loads(both * (1 + 1e-9))]).toEqual([
      [6, 6, 6],
      [12, 12, 0],
    ]);
  });

  it('takes one layer for an IP network, and says so', () => {
    const found = simulateSync(triangle({ capacity: 20 }), { maxUtilization: 0.5, paths: true });
    expect(found).toMatchObject({ fits: false, overloaded: ['A-C'], note: expect.stringMatching(/fail singly/) });
    expect(simulationToCsv(found)).toBe(
      'link,capacity,load,peak,utilization,peak_when_lost\nA-B,,0,12,,A-C\nB-C,,0,12,,A-C\nA-C,20,12,12,0.6,\n',
    );
    expect(simulationToCsv(found, 'demands').split('\n')[1]).toBe('A,C,12,1,0.005,2,0.01,A-C,');
  });

  it('counts traffic on a capacity of 0 as an overload', () => {
    expect(simulateSync(triangle({ capacity: 0 }))).toMatchObject({ fits: false, growth: 0, overloaded: ['A-C'] });
  });

  it('names the place and cause of bad traffic, in a document that still opens', () => {
    const routed = mesh();
    const spare = routed.physical.nodes.find(({ id }) => !routed.traffic.some(({ source }) => source === id)).id;
    const withDemand = (keys) => ({ ...routed, traffic: routed.traffic.with(2, { ...routed.traffic[2], ...keys }) });
    const withLink = (keys) => ({
      ...routed,
      logical: { links: routed.logical.links.with(1, { ...routed.logical.links[1], ...keys }) },
    });
    for (const [document, message] of [
      [withDemand({ amount: -4 }), /^traffic\[2\]\.amount: the amount -4 is negative/],
      [withDemand({ target: spare }), /^traffic\[2\]\.target: site "s\d+" has traffic but no router/],
      [withDemand({ source: 'nowhere' }), /^traffic\[2\]\.source: unknown router "nowhere"/],
      [withLink({ metric: 0 }), /^logical\.links\[1\]\.metric: link "l2" has the metric 0/],
      [withLink({ metric: 1e-20 }), /^logical\.links\[1\]\.metric: .* too small/],
      [withLink({ capacity: -1 }), /^logical\.links\[1\]\.capacity: .* must not be negative/],
      [triangle({ metric: 0 }), /^physical\.links\[2\]\.metric/],
      [{ ...routed, traffic: undefined }, /no traffic/],
      [{ ...routed, traffic: [] }, /no traffic/],
    ]) {
      expect(createNetwork(document).warnings).toEqual([]);
      expect(() => simulateSync(document)).toThrow(message);
    }
    expect(createNetwork({ ...withLink({ metric: 'delay' }), traffic: 'heavy' }).warnings).toHaveLength(2);
  });

  it.each([
    [{ maxUtilization: 80 }, /such as 0.8/],
    [{ module: 10 }, /without size/],
    [{ traffic: [] }, /at least one demand/],
    [{ traffic: [[], []] }, /at least one demand/],
    [{ size: true, module: 0 }, /above 0/],
    [{ down: 'A-X' }, /no fiber, risk group or site/],
    [{ traffic: [[demand('A', 'B', -1)]] }, /option traffic\[0\]\[0\]\.amount/],
    [{ timeLimit: 0 }, /time limit/],
  ])('refuses %j', (options, message) => {
    expect(() => simulateSync(triangle(), options)).toThrow(message);
  });

  it('refuses a run that is too large, and says what would do', () => {
    const routed = mapSync(generateNetwork({ plant: 'mesh', sites: 150, routers: 60, traffic: 1 }), {
      algorithm: 'shortest-path',
    });
    expect(() => simulateSync(routed, { failures: 8 })).toThrow(/hours or more\. Use --failures [34],/);
  });

  it('sizes links as the demands of provision, also on the pool', async () => {
    const sized = await simulate(mesh(), { size: true, module: 10 });
    expect(sized).toEqual(simulateSync(mesh(), { size: true, module: 10 }));
    const { carried } = provisionSync(sized, { goal: 'spare' }).result;
    expect(carried).toEqual(
      Object.fromEntries(sized.result.links.map(({ id, peak }) => [id, 10 * Math.ceil(peak / 10)])),
    );
  });

  it('gets from generate a full matrix of the total asked for', () => {
    const { traffic } = mesh();
    expect([traffic.length, traffic.reduce((total, { amount }) => total + amount, 0)]).toEqual([
      56,
      expect.closeTo(500, 2),
    ]);
  });
});

describe('down on verify and weakness', () => {
  it('tests every further failure', () => {
    const property = fc.property(routedNetworks({ routers: 5 }), riskMixes, fc.nat(), (document, risks, pick) => {
      const all = risksOf(document, ['fibers', 'groups', 'sites']);
      const out = all[pick % all.length];
      const further = risksOf(document, risks).filter(({ kind, id, fibers }) =>
        kind === 'site' ? id !== out.id : fibers.some((fiber) => !out.fibers.includes(fiber)),
      );
      const fatal = (size) => [...subsets(further, size)].filter((scenario) => isFatal(document, [out, ...scenario]));
      const options = { risks, down: out.id };
      const { failures, survivable, down } = verifySync(document, { ...options, failures: 2 });
      expect(failures.map(({ disconnecting }) => Number(disconnecting))).toEqual([fatal(1).length, fatal(2).length]);
      expect(survivable).toBe([0, 1, 2].every((size) => fatal(size).length === 0));
      expect(down.before).toEqual(verifySync(document, { risks, failures: 2 }));
      const newlyFatal = fatal(1).filter((scenario) => !isFatal(document, scenario));
      expect(
        down.worse
          .filter(({ before }) => before.total === 0)
          .map(({ risk }) => risk.id)
          .sort(),
      ).toEqual(newlyFatal.map(([{ id }]) => id).sort());
      const least = [0, 1, 2].find((size) => fatal(size).length > 0) ?? 3;
      expect(checkSync(document, options).survivable).toBe(least > 1);
      expect(Math.min(minCrossLayerCutSync(document, options).size ?? 3, 3)).toBe(least);
      expect(Math.min(weaknessSync(document, options).cut.size ?? 3, 3)).toBe(least);
    });
    fc.assert(property, fewRuns);
  });

  it('asks which is meant where two things have the id', () => {
    const routed = { ...mesh(), riskGroups: [{ id: 'f1', links: ['f1', 'f2'] }] };
    expect(() => verifySync(routed, { down: 'f1' })).toThrow(/"fiber:f1" or "group:f1"/);
    expect(verifySync(routed, { down: ['group:f1'] }).down.risks).toEqual([{ kind: 'group', id: 'f1' }]);
  });
});

describe('the command', () => {
  it('exits with 1 for an overload, says what got worse, and writes its tables', () => {
    const network = scratch('ring.csv', 'from,to,capacity,IGP metric\nA,B,10,1\nB,C,10,1\nA,C,20,5\n');
    const traffic = scratch('traffic.csv', 'from,to,amount\nA,C,8\n');
    const args = ['simulate', network, '--traffic', traffic];
    expect(crosslayer([...args, '--json'])).toMatchObject({ status: 0, stderr: expect.stringMatching(/one layer/) });
    const { status, stdout } = crosslayer([
      ...args,
      '--down',
      'f3',
      '--max-utilization',
      '0.7',
      '--csv',
      scratch('loads.csv'),
    ]);
    expect([status, stdout]).toEqual([
      1,
      expect.stringMatching(/OVER 80%.*What got worse:\n.*lost rises from 0 to 8/s),
    ]);
    expect(readFileSync(scratch('loads.csv'), 'utf8')).toContain('f1,10,8,8,0.8,\n');
  });
});

describeShared("Abilene's measured matrices", () => {
  it('run with one command', () => {
    const files = ['0000', '0800', '1600'].map((time) =>
      sharedPath(`data/planners/abilene/demandMatrix-abilene-zhang-5min-20040301-${time}.xml`),
    );
    const { links, lost } = crosslayer([
      'simulate',
      sharedPath('data/sndlib/abilene.xml'),
      '--json',
      '--traffic',
      ...files,
    ]).json();
    // The one bridge carries all that its far router sends and receives.
    const ofSpur = (file) =>
      [...readFileSync(file, 'utf8').matchAll(/<demand id="(\w+)">.*?<demandValue>(.*?)</gs)]
        .filter(([, id]) => id.includes('ATLAM5'))
        .reduce((total, [, , value]) => total + Number(value), 0);
    expect([links.length, lost.worst]).toEqual([15, expect.closeTo(Math.max(...files.map(ofSpur)), 8)]);
  });
});
