import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { availabilitySync, mapSync, provisionSync, renderReport } from '../../src/index.js';
import { riskMixes, routedNetworks } from '../support/arbitraries.js';
import { fatalScenarios, isFatal, risksOf, survives } from '../support/brute-force.js';
import { sketch } from '../support/documents.js';
import { backbone, dataOf, textOf, weakBackbone } from './support.js';

const verdictOf = (document, options = {}) => textOf(renderReport(document, options), 'verdict');
const spur = () => mapSync(sketch('A-B B-C C-A C-D', 'A-B B-D D-A'));

describe('the verdict', () => {
  it('agrees with brute force, as do the counts and the risks marked fatal', () => {
    const cases = fc.tuple(routedNetworks({ weak: true }), riskMixes, fc.integer({ min: 1, max: 2 }));
    const agrees = ([document, risks, failures]) => {
      const html = renderReport(document, { risks, failures });
      const expected = survives(document, { risks, failures }) ? /^Survivable:/ : /^Not survivable:/;
      expect(textOf(html, 'verdict')).toMatch(expected);
      const count = risksOf(document, risks).length;
      const pairs = ` 2 ${(count * (count - 1)) / 2} ${fatalScenarios(document, 2, risks).length} `;
      if (count > 1) expect(textOf(html, 'survival')).toContain(pairs);
      if (isFatal(document, [])) return;
      const marked = dataOf(html).risks.filter(({ fatal }) => fatal);
      const fatal = fatalScenarios(document, 1, [...new Set(['fibers', ...risks])]).flat();
      expect(marked.map(({ id }) => id)).toEqual(fatal.map(({ id }) => id));
    };
    fc.assert(fc.property(cases, agrees), { numRuns: 40 });
  });

  it('never comes from the saved result', () => {
    expect(verdictOf({ ...weakBackbone(), result: backbone().result })).toMatch(/^Not survivable/);
    const conflict = { message: 'Stale.', routers: [], links: [], fibers: [] };
    const verdict = verdictOf({ ...backbone(), result: { status: 'infeasible', conflict } });
    expect(verdict).toMatch(/^Survivable/);
    expect(verdict).not.toContain('Stale');
  });

  it('takes failures and risks from the saved result, unless they are given', () => {
    const document = { ...backbone(), result: { failures: 2, risks: ['sites'] } };
    expect(verdictOf(document)).toContain('up to 2 sites');
    expect(verdictOf(document, { failures: 1, risks: 'fibers' })).toContain('Survivable: the loss of one fiber');
  });

  it.each([null, 7, 'text', { failures: -1, risks: ['groups'] }, { risks: [{}], conflict: { message: 1 } }])(
    'ignores the malformed result %j',
    (result) => expect(verdictOf({ ...backbone(), result })).toContain('Survivable: the loss of one fiber'),
  );

  it('shows a conflict only if it speaks of this network and of these failures', () => {
    const document = spur();
    const { conflict } = document.result;
    expect(verdictOf(document)).toContain(conflict!.message);
    const stale = { conflict: { ...conflict, fibers: ['gone'] } };
    expect(verdictOf({ ...document, result: stale })).not.toContain(conflict!.message);
    expect(verdictOf({ ...document, result: { conflict, failures: 2 } }, { failures: 1 })).not.toContain('cannot help');
  });

  it('is not survivable on routes that lack wavelengths', () => {
    const document = backbone();
    document.physical.links.forEach((fiber) => (fiber.wavelengths = 1));
    expect(verdictOf(document)).toMatch(/^Overloaded.*wavelengths? for link/);
  });

  it('is withheld without an IP layer or a route', () => {
    const document = backbone();
    expect(verdictOf({ physical: document.physical })).toMatch(/^No verdict.*no IP layer/);
    delete document.logical.links[3].route;
    expect(verdictOf(document)).toMatch(/^No verdict.*no route for 1 link.*counts link l4 as down/);
  });

  it('refuses bad options, and a time limit that leaves it open', () => {
    expect(() => renderReport(backbone(), { titel: 'x' })).toThrow(/no option "titel"/);
    expect(() => renderReport(backbone(), { title: 3 })).toThrow(/title must be text/);
    expect(() => renderReport(backbone(), { failures: 0 })).toThrow(/failures must be/);
    expect(() => renderReport(backbone(), { failures: 3, timeLimit: 0 })).toThrow(/time limit ran out/);
  });
});

it.each([undefined, 'fibers', 'sites'])('gives the downtime from all that can fail, with the risks %s', (risks) => {
  const document = backbone({ risks });
  for (const unavailability of [undefined, 0.001]) {
    document.physical.nodes.forEach((site) => Object.assign(site, { unavailability }));
    const shown = /about ([\d,.]+) minutes/.exec(textOf(renderReport(document), 'survival')!)![1];
    expect(Number(shown.replaceAll(',', '')) / availabilitySync(document).minutesPerYear.estimate).toBeCloseTo(1);
  }
});

describe('a plan', () => {
  const planned = () => {
    const document = sketch('A-B B-C C-A', 'A-B B-C C-A');
    document.physical.links.forEach((fiber) => (fiber.capacity = 35));
    document.logical.links.forEach((link, at) => (link.demand = 10 * (at + 1)));
    return provisionSync(document, { goal: 'spare' });
  };

  it('gives each fiber its normal load, its peak and its spare', () => {
    const text = textOf(renderReport(planned()), 'capacity');
    expect(text).toContain('f0 A – B fiber C – A (f2) 10 40 35 +5 100%');
    expect(text).toContain('f2 C – A fiber B – C (f1) 30 50 35 +15 100%');
    expect(text).toContain('It adds 35 of spare capacity on 3 fibers');
  });

  it('is checked, and does not stop the report if it is broken', () => {
    const document = planned();
    document.physical.links[0].capacity = 20;
    const html = renderReport(document);
    expect(textOf(html, 'verdict')).toContain('plan does not hold');
    expect(textOf(html, 'capacity')).toContain('Fiber A - B (f0) carries 40, but has room for 25');
    document.result.restoration[0].detours[0].link = 'gone';
    expect(textOf(renderReport(document), 'capacity')).toMatch(/cannot be read.*gone/);
  });
});

describe('the layout', () => {
  const layoutOf = (fibers: string, places: object[] = []) => {
    const { physical } = sketch(fibers, '');
    physical.nodes.forEach((site, at) => Object.assign(site, places[at]));
    return dataOf(renderReport({ physical })).layout;
  };
  const apart = ({ x, y }, a: number, b: number) => Math.hypot(x[a] - x[b], y[a] - y[b]);
  const onEquator = (...lons: number[]) => lons.map((lon) => ({ lon, lat: 0 }));

  it('keeps a Pacific network in one piece, and cuts one that circles the earth', () => {
    const pacific = layoutOf('A-B B-C', onEquator(170, -170, 200));
    expect(pacific.seam).toBeUndefined();
    expect(apart(pacific, 0, 1) / apart(pacific, 1, 2)).toBeCloseTo(2, 2);
    expect(layoutOf('A-B B-C C-D D-A', onEquator(-135, -45, 45, 135)).seam).toBeDefined();
  });

  it('puts north up, and a site without coordinates near its neighbors', () => {
    const places = [...[0, 1, 10].map((lat) => ({ lon: 0, lat })), {}];
    const layout = layoutOf('A-B B-C C-D', places);
    expect(layout.y[2]).toBeLessThan(layout.y[0]);
    expect(apart(layout, 1, 2) / apart(layout, 0, 1)).toBeCloseTo(9, 1);
    expect(apart(layout, 3, 2)).toBeLessThan(apart(layout, 3, 0));
  });

  it('unfolds a ring that has no coordinates', () => {
    const layout = layoutOf(Array.from({ length: 40 }, (_, at) => `s${at}-s${(at + 1) % 40}`).join(' '));
    for (let at = 0; at < 20; at++) expect(apart(layout, at, at + 20)).toBeGreaterThan(8 * apart(layout, at, at + 1));
  });

  it.each([
    ['separate parts', 'A-B C-D E-F', []],
    ['a star', 'A-B A-C A-D A-E', []],
    ['one spot', 'A-B B-C', onEquator(5, 5, 5)],
    ['a shared spot', 'A-B B-C', onEquator(5, 5, 9)],
    ['huge coordinates', 'A-B B-C', [1e9, -1e9, 0].map((x) => ({ x, y: x }))],
  ])('gives every site a place of its own with %s', (_, fibers, places) => {
    const { x, y } = layoutOf(fibers, places);
    expect([...x, ...y].every(Number.isFinite)).toBe(true);
    expect(new Set(x.map((value, at) => `${value},${y[at]}`)).size).toBe(x.length);
  });
});

it('gives the same page each time, without keys that it does not show', () => {
  const document = { ...spur(), contract: 'private-note' };
  document.physical.links[0].owner = 'private-note';
  const html = renderReport(document);
  expect(renderReport(document)).toBe(html);
  expect(html).not.toContain('private-note');
});
