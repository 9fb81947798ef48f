import { describe, expect, it } from 'vitest';
import { wilsonInterval } from '../../src/analysis/sample.js';
import { checkSync, generateNetwork, loadNetwork, mapSync, sampleSync, verifySync } from '../../src/index.js';
import { EXAMPLE } from '../support/cli.js';
import { sketch } from '../support/documents.js';

function withRoutes(document, ...routes) {
  routes.forEach((route, at) => (document.logical.links[at].route = route.split(' ')));
  return document;
}

describe('verifySync', () => {
  const triangle = () => withRoutes(sketch('A-B B-C C-A', 'A-B B-C A-C'), 'f0', 'f1', 'f0 f1');

  it('names the links that go down and the routers cut off', () => {
    const { survivable, failures } = verifySync(triangle());
    expect(survivable).toBe(false);
    expect(failures[0]).toMatchObject({ size: 1, scenarios: 3n, disconnecting: 2n });
    expect(failures[0].examples).toContainEqual({
      risks: [{ kind: 'fiber', id: 'f1' }],
      failed: ['f1'],
      links: ['l1', 'l2'],
      routers: ['C'],
      loss: { total: 2, plant: 0 },
    });
  });

  it('leaves a failed router out, even one that was cut off', () => {
    const { failures } = verifySync(triangle(), { risks: ['fibers', 'sites'], failures: 2, examples: 99 });
    const pairs = failures[1].examples.map(({ risks }) => risks.map(({ id }) => id).join());
    expect(pairs).toContain('f1,f2');
    expect(pairs).not.toContain('f1,C');
  });

  it('never passes routers that are apart before anything fails', () => {
    const apart = {
      physical: { nodes: [{ id: 'A' }, { id: 'B' }], links: [] },
      logical: { nodes: ['A', 'B'], links: [] },
    };
    for (const risks of ['fibers', 'sites']) {
      expect(verifySync(apart, { risks }).survivable).toBe(false);
      expect(checkSync(apart, { risks }).survivable).toBe(false);
      expect(sampleSync(apart, { risks, samples: 10 }).survivable).toBe(false);
    }
  });

  it('reports fibers with too few wavelengths', () => {
    const document = triangle();
    document.physical.links[1].wavelengths = 1;
    expect(verifySync(document).overloaded).toEqual(['f1']);
  });

  it.each([
    [sketch('A-B', 'A-B'), {}, 'INVALID_INPUT', /no route for link A - B \(l0\)/],
    [sketch('A-B', ''), {}, 'INVALID_INPUT', /no IP layer/],
    [triangle(), { failure: 2 }, 'INVALID_OPTION', /Did you mean "failures"/],
    [triangle(), { failures: 0 }, 'INVALID_OPTION', /from 1 to 64/],
    [triangle(), { risks: 'groups' }, 'INVALID_OPTION', /has none/],
    [triangle(), { risks: [] }, 'INVALID_OPTION', /one or more/],
  ])('refuses a question that has no honest answer (%#)', (document, options, code, message) => {
    expect(() => verifySync(document, options)).toThrow(message);
    expect(() => verifySync(document, options)).toThrow(expect.objectContaining({ code }));
  });

  it('refuses too many scenarios, and gives no partial count when time runs out', () => {
    const routed = mapSync(generateNetwork({ plant: 'mesh', sites: 200, routers: 100 }));
    expect(() => verifySync(routed, { failures: 12 })).toThrow(/too many to count.*--samples/);
    const late = () => verifySync(routed, { failures: 5, timeLimit: 0 });
    expect(late).toThrow(expect.objectContaining({ code: 'TIME_LIMIT' }));
  });
});

describe('sampleSync', () => {
  const routed = mapSync(loadNetwork(EXAMPLE));

  it('proves nothing by finding nothing', () => {
    expect(sampleSync(routed, { samples: 500 }).survivable).toBeNull();
  });

  it('is seeded, and its intervals hold the exact share about 95% of the time', () => {
    const { scenarios, disconnecting } = verifySync(routed, { failures: 3 }).failures[2];
    const exact = Number(disconnecting) / Number(scenarios);
    const draw = (seed) => sampleSync(routed, { failures: 3, samples: 400, seed }).failures[2];
    const intervals = Array.from({ length: 200 }, (_, seed) => draw(seed).interval);
    const covering = intervals.filter(([low, high]) => low <= exact && exact <= high).length;
    expect(covering).toBeGreaterThan(180);
    expect(covering).toBeLessThan(199);
    expect(draw(7)).toEqual(draw(7));
  });

  it("computes Wilson's interval", () => {
    expect(wilsonInterval(10, 100).map((end) => end.toFixed(4))).toEqual(['0.0552', '0.1744']);
    expect(wilsonInterval(0, 10).map((end) => end.toFixed(4))).toEqual(['0.0000', '0.2775']);
  });
});
