import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Tail } from '../../src/analysis/availability/tail.js';
import { Random } from '../../src/base/random.js';
import { availabilitySync, mapSync } from '../../src/index.js';
import { riskMixes, routedNetworks } from '../support/arbitraries.js';
import { isFatal, risksOf } from '../support/brute-force.js';
import { sketch } from '../support/documents.js';
import { onKernel } from '../support/kernels.js';

const chance = fc.oneof(
  { weight: 6, arbitrary: fc.integer({ min: 1, max: 600 }).map((thousandths) => thousandths / 1000) },
  { weight: 2, arbitrary: fc.constantFrom(0, 1e-12, 1e-5) },
  { weight: 1, arbitrary: fc.constantFrom(1, 1 - 2 ** -53) },
);
const listsOf = ({ physical, riskGroups }) => ({ fiber: physical.links, site: physical.nodes, group: riskGroups });
const uncertain = fc
  .tuple(routedNetworks({ sites: 5, extraFibers: 2, routers: 5, extraLinks: 5, weak: true }), fc.infiniteStream(chance))
  .map(([original, chances]) => {
    const document = structuredClone(original);
    for (const item of Object.values(listsOf(document)).flat()) item.unavailability = chances.next().value;
    return document;
  });

function bruteSplit(document, [risk, ...rest], failed = []) {
  if (!risk) return Number(isFatal(document, failed));
  const down = listsOf(document)[risk.kind].find(({ id }) => id === risk.id).unavailability;
  const ifDown = down > 0 ? down * bruteSplit(document, rest, [...failed, risk]) : 0;
  return ifDown + (down < 1 ? (1 - down) * bruteSplit(document, rest, failed) : 0);
}

function direct(edges, unavailability) {
  const document = sketch(edges, edges);
  document.logical.links.forEach((link, at) => (link.route = [`f${at}`]));
  for (const fiber of document.physical.links) fiber.unavailability = unavailability;
  return document;
}
const ring = (count, down) =>
  direct(Array.from({ length: count }, (_, at) => `s${at}-s${(at + 1) % count}`).join(' '), down);
const ringSplit = (count, down) => 1 - (1 - down) ** count - count * down * (1 - down) ** (count - 1);

describe.each(['native', 'fallback'])('availability on the %s kernel', (kernel) => {
  it('has bounds that hold the truth at any depth, and meet at full depth', () => {
    const property = fc.property(uncertain, riskMixes, fc.constantFrom(1, 2, 3, undefined), (document, risks, k) => {
      const truth = Math.min(1, bruteSplit(document, risksOf(document, risks)));
      const ask = (failures) => onKernel(kernel, () => availabilitySync(document, { risks, failures, samples: 2000 }));
      const { bounds, interval, estimate } = ask(k).unavailability;
      // Brute force rounds too.
      expect(bounds[0]).toBeLessThanOrEqual(truth * (1 + 1e-14));
      expect(bounds[1]).toBeGreaterThanOrEqual(truth * (1 - 1e-14));
      const nested = [bounds[0], interval[0], estimate, interval[1], bounds[1]];
      expect(nested).toEqual(nested.toSorted((a, b) => a - b));
      expect(Math.abs(estimate - truth)).toBeLessThanOrEqual(0.06 * (bounds[1] - bounds[0]) + 1e-14 * truth);
      for (const bound of ask(20).unavailability.bounds) expect(Math.abs(bound - truth) <= 1e-8 * truth).toBe(true);
    });
    fc.assert(property, { numRuns: 80 });
  });
});

describe('availability', () => {
  it('draws each large state as often as its probability says', () => {
    const down = [0.5, 0.01, 0.2, 0.9, 0.05];
    const tail = new Tail(down.map((own) => Math.log1p(-own)));
    const draw = tail.sampler(2, new Random(1));
    const seen = new Float64Array(32);
    for (let sample = 0; sample < 1e5; sample++) seen[draw().reduce((bits, at) => bits | (1 << at), 0)]++;
    seen.forEach((count, bits) => {
      const probability = down.reduce((product, own, at) => product * (bits & (1 << at) ? own : 1 - own), 1);
      const expected = down.filter((_, at) => bits & (1 << at)).length > 2 ? (1e5 * probability) / tail.beyond(2) : 0;
      expect(Math.abs(count - expected)).toBeLessThanOrEqual(4.5 * Math.sqrt(expected));
    });
  });

  it('has an interval that holds the truth about 95 times in 100', () => {
    const document = direct('A-B A-B A-B B-C B-C B-C', 0.3);
    const truth = 1 - (1 - 0.3 ** 3) ** 2;
    const held = Array.from({ length: 300 }, (_, seed) => {
      const [low, high] = availabilitySync(document, { failures: 1, samples: 500, seed }).unavailability.interval;
      return low <= truth && truth <= high;
    }).filter(Boolean).length;
    expect(held).toBeGreaterThan(273);
    expect(held).toBeLessThan(297);
  });

  it('keeps the digits of a tiny probability, and copes where that of no failure underflows', () => {
    for (const bound of availabilitySync(ring(10, 1e-12)).unavailability.bounds)
      expect(bound / 45e-24).toBeCloseTo(1, 6);
    expect(availabilitySync(ring(400, 0.9), { failures: 1, samples: 100 }).unavailability).toMatchObject({
      estimate: expect.closeTo(1, 9),
      bounds: [0, 1],
    });
    const sure = availabilitySync(ring(22, 1 - 2 ** -53), { failures: 22, samples: 100 });
    expect(sure.unavailability.interval).toEqual([expect.closeTo(0.963, 2), 1]);
  });

  it('derives a fiber from its length, cut rate and repair time', () => {
    const found = availabilitySync(direct('A-B:500'), { cutRate: 4, repairHours: 6 });
    // Two cuts a year of six hours each, and none while it is under repair.
    expect(found.minutesPerYear.estimate).toBeCloseTo(720 / (1 + 12 / 8766), 6);
    expect(found.assumed).toEqual({ cutRate: 4, repairHours: 6, fromLength: 1, withoutLength: 0, neverFail: 0 });
    expect(availabilitySync(direct('A-B')).assumed.withoutLength).toBe(1);
  });

  it('lets sites with a figure fail unasked, and ranks the causes', () => {
    const document = mapSync(sketch('A-B:0 B-C:0', 'A-C'));
    document.physical.nodes[1].unavailability = 0.003;
    document.physical.links[0].unavailability = 0.001;
    const { unavailability, causes } = availabilitySync(document);
    expect(unavailability.estimate).toBeCloseTo(1 - 0.997 * 0.999, 12);
    expect(causes).toEqual([
      { kind: 'site', id: 'B', unavailability: 0.003, share: expect.closeTo(0.75, 9) },
      { kind: 'fiber', id: 'f0', unavailability: 0.001, share: expect.closeTo(0.25, 9) },
    ]);
    expect(availabilitySync(document, { risks: 'fibers' }).unavailability.estimate).toBeCloseTo(0.001, 12);
  });

  it('still has true bounds when time runs out, and is the same on both kernels', () => {
    const { unavailability, stopped, enumerated } = availabilitySync(ring(30, 0.01), { timeLimit: 0 });
    expect([stopped, enumerated]).toEqual(['time-limit', 1]);
    expect(unavailability.bounds).toEqual([0, expect.closeTo(ringSplit(30, 0.01), 9)]);
    const on = (kernel) => onKernel(kernel, () => availabilitySync(ring(30, 0.01), { samples: 5000 }));
    expect(on('fallback')).toEqual(on('native'));
  });

  it('refuses bad options', () => {
    for (const options of [{ cutRate: -1 }, { repairHours: Infinity }, { samples: 0.5 }, { failures: 0 }]) {
      expect(() => availabilitySync(ring(3), options)).toThrow(`${Object.keys(options)[0]} must be`);
    }
    expect(() => availabilitySync(ring(400), { failures: 20 })).toThrow(/too many/);
  });
});
