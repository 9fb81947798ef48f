import { readFileSync } from 'node:fs';
import { afterAll, describe, expect, it } from 'vitest';
import { readCandidateFibers } from '../../src/formats/candidate-fibers.js';
import { Source } from '../../src/formats/source.js';
import { closePool, createNetwork, mapSync, renderReport, upgrade, upgradeSync, verifySync } from '../../src/index.js';
import { dataOf, textOf } from '../report/support.js';
import { crosslayer, scratchFolder } from '../support/cli.js';
import { sketch } from '../support/documents.js';
import { describeShared, sharedCases, sharedPath } from '../support/shared.js';
import { replay } from './support.js';

/** A ring with a spur to D, and one through E to F. */
function spurs() {
  const document = sketch('A-B:10 B-C:10 C-A:10 A-D:5 B-E:7 E-F:7', 'A-B B-C C-A A-D B-F');
  const labels = { A: 'Arad', B: 'Bacau', C: 'Cluj', D: 'Dolj', E: 'Eforie', F: 'Focsani' };
  for (const site of document.physical.nodes) site.label = labels[site.id];
  return mapSync(document);
}
const offers = [
  { source: 'D', target: 'C', cost: 4, length: 9 },
  { source: 'F', target: 'C', cost: 8, length: 9 },
  { source: 'D', target: 'F', cost: 20, length: 1 },
];
const read = (content: string, plant = spurs().physical, onWarning = expect.unreachable) =>
  readCandidateFibers({ source: new Source('offers', { onWarning }), content }, plant);

describe('upgrade', () => {
  afterAll(closePool);

  it('goes by cost, else by length, and marks what it adds', () => {
    const priced = upgradeSync(spurs(), { candidateFibers: offers });
    expect(priced.physical.links.slice(6)).toEqual([
      { id: 'new-1', ...offers[1], added: true },
      { id: 'new-2', ...offers[0], added: true },
    ]);
    expect(priced.result).toMatchObject({ status: 'survivable', cost: 12, optimal: true, lossBefore: { total: 12 } });
    expect(verifySync(priced).survivable).toBe(true);
    replay(spurs(), priced);
    const unpriced = offers.map(({ source, target, length }) => ({ source, target, length }));
    expect(upgradeSync(spurs(), { candidateFibers: unpriced }).result).toMatchObject({
      cost: 1,
      addedFibers: ['new-1'],
    });
  });

  it('leaves a network that survives as it is, long routes included', () => {
    const document = sketch('A-B A-B:9 A-B:2', 'A-B A-B');
    document.logical.links.forEach((link, at) => (link.route = [`f${at}`]));
    const { logical, result } = upgradeSync(document);
    expect(logical).toEqual(document.logical);
    expect(result).toMatchObject({ status: 'survivable', cost: 0, optimal: true, steps: [] });
  });

  it('takes a repeated pair as two fibers, and renames one whose id is taken', () => {
    const document = sketch('A-B A-B C-D C-D', 'A-B A-B C-D C-D');
    const pair = { id: 'f0', source: 'B', target: 'C', cost: 3 };
    const { result } = upgradeSync(document, {
      candidateFibers: [
        { ...pair, length: 1 },
        { ...pair, length: 1 },
      ],
    });
    expect(result).toMatchObject({ status: 'survivable', cost: 6, addedFibers: ['new-1', 'new-2'] });
    expect(result.added).toHaveLength(2);
  });

  it('does not count on a candidate in the duct that it is to protect, or in a site to avoid', () => {
    const document = { ...sketch('A-B', 'A-B A-B'), riskGroups: [{ id: 'duct', links: ['f0'] }] };
    const pair = { source: 'A', target: 'B' };
    const candidateFibers = [
      { ...pair, cost: 1, riskGroups: ['duct'] },
      { ...pair, cost: 5 },
    ];
    expect(upgradeSync(document, { candidateFibers }).result.cost).toBe(5);
    const avoiding = sketch('A-B A-X', 'A-B A-B');
    Object.assign(avoiding.logical.links[0], { diverse: 'd', avoid: ['X'] });
    Object.assign(avoiding.logical.links[1], { diverse: 'd', avoid: ['X'] });
    const around = [
      { source: 'X', target: 'B', cost: 1 },
      { ...pair, cost: 5 },
    ];
    expect(upgradeSync(avoiding, { candidateFibers: around }).result).toMatchObject({ cost: 5, optimal: true });
  });

  it('takes a duct that is spelled another way for the same duct', () => {
    const document = { ...sketch('A-B', 'A-B A-B'), riskGroups: [{ id: 'duct-7', links: ['f0'] }] };
    const candidateFibers = [
      { source: 'A', target: 'B', cost: 1, riskGroups: ['Duct 7'] },
      { source: 'A', target: 'B', cost: 5 },
    ];
    const warnings = [];
    const options = { candidateFibers, risks: ['groups'], onWarning: (message) => warnings.push(message) };
    expect(upgradeSync(document, options).result.cost).toBe(5);
    expect(warnings).toEqual([expect.stringContaining('"Duct 7" is taken to be "duct-7"')]);
  });

  it('counts a group of candidates as a risk only if one of them is laid', () => {
    const document = sketch('A-B C-D', 'A-B B-C');
    const candidateFibers = [{ source: 'B', target: 'C', cost: 1, riskGroups: ['trench'] }];
    const { result } = upgradeSync(document, { candidateFibers, budget: 0 });
    expect(result).toMatchObject({ status: 'plant-limited', optimal: true, loss: { total: 5 } });
  });

  it('names the routers that no candidate helps, and still mends the rest', () => {
    const { result } = upgradeSync(spurs(), { candidateFibers: [offers[0]] });
    expect(result).toMatchObject({ status: 'infeasible', beyondHelp: ['F'], cost: 4, loss: { total: 8, plant: 8 } });
    expect(result.conflict.message).toMatch(/^No candidate fiber can protect router Focsani\..*Bacau - Eforie \(f4\)/);
  });

  it('assumes straight lines times the usual detour, or else paths', () => {
    const document = sketch('A-B:20 B-C:20', 'A-B B-C C-A');
    expect(upgradeSync(document).result).toMatchObject({
      cost: 40,
      assumption: expect.stringContaining('no coordinates'),
    });
    [
      [0, 0],
      [10, 0],
      [4, 8],
    ].forEach(([x, y], at) => Object.assign(document.physical.nodes[at], { x, y }));
    expect(upgradeSync(document).result).toMatchObject({
      cost: 17.89,
      assumption: expect.stringContaining('times 2,'),
    });
  });

  it('joins clusters that are too far apart to be neighbors', () => {
    const ring = (name) => [...Array(10).keys()].map((at) => `${name}${at}-${name}${(at + 1) % 10}`).join(' ');
    const document = sketch(`${ring('a')} ${ring('b')}`, 'a0-b0');
    document.physical.nodes.forEach((site, at) => Object.assign(site, { lon: at < 10 ? 0 : 40, lat: (at % 10) / 10 }));
    expect(upgradeSync(document).result).toMatchObject({ status: 'survivable', addedFibers: ['new-1', 'new-2'] });
  });

  it('claims nothing that it had no time for, and heeds a signal', async () => {
    const { result } = upgradeSync(spurs(), { candidateFibers: offers, timeLimit: 0 });
    expect(result).toMatchObject({ status: 'unknown', optimal: false, stopped: 'time-limit' });
    const controller = new AbortController();
    const aborting = { signal: controller.signal, onProgress: () => controller.abort() };
    expect(() => upgradeSync(spurs(), aborting)).toThrow(expect.objectContaining({ code: 'ABORTED' }));
    const options = { candidateFibers: offers, budget: 9 };
    expect(await upgrade(createNetwork(spurs()), options)).toEqual(upgradeSync(spurs(), options));
  });

  it.each([
    [{ budget: -1 }, /budget must be a number of at least 0/],
    [{ candidateFibers: 'offers.csv' }, /must be a list of fibers/],
    [
      { candidateFibers: [{ source: 'A', target: 'Dolk' }] },
      /^candidateFibers\[0\]\.target: unknown site "Dolk".*Dolj/,
    ],
    [{ candidateFibers: [{ source: 'A', target: 'Arad' }] }, /joins "A" to itself/],
    [{ candidateFibers: [{ source: 'A', target: 'B', cost: '5' }] }, /candidateFibers\[0\]\.cost must be a number/],
    [{ candidateFibers: [offers[0], { ...offers[0], length: -1 }] }, /^candidateFibers\[1\]\.length: expected/],
  ])('refuses %j', (options, message) => {
    expect(() => upgradeSync(spurs(), options)).toThrow(
      expect.objectContaining({ code: 'INVALID_OPTION', message: expect.stringMatching(message) }),
    );
  });
});

describe('a file of candidates', () => {
  it('has names, costs beside lengths, ducts and repeated pairs', () => {
    expect(read('From;To;Length (km);Cost (EUR);SRLG\ndolj;Cluj;9,5;1.200,50;d1\nC;D;9;7;\n')).toEqual([
      { source: 'D', target: 'C', length: 9.5, cost: 1200.5, riskGroups: ['d1'] },
      { source: 'C', target: 'D', length: 9, cost: 7 },
    ]);
    expect(read('source,target,cost\nA,F,70\n')).toEqual([{ source: 'A', target: 'F', cost: 70 }]);
  });

  it('may be a graph with ids of its own, or a document', () => {
    const gml = 'graph [ node [ id 0 label "Dolj" ] node [ id 1 label "Cluj" ] edge [ source 0 target 1 cost 4 ] ]';
    expect(read(gml)).toEqual([{ source: 'D', target: 'C', cost: 4 }]);
    const document = { physical: sketch('D-C:9', '').physical, riskGroups: [{ id: 'g', links: ['f0'] }] };
    expect(read(JSON.stringify(document))).toEqual([
      { id: 'f0', source: 'D', target: 'C', length: 9, riskGroups: ['g'] },
    ]);
  });

  it('may have planned fibers, and warns of those given up and of risks that it does not use', () => {
    const content = 'source,target,cost,status,bridge\nA,F,7,planned,b1\nC,D,3,cancelled,b1\n';
    const warnings = [];
    const costs = (options) => {
      const source = new Source('offers', { ...options, onWarning: (message) => warnings.push(message) });
      return readCandidateFibers({ source, content }, spurs().physical).map(({ cost }) => cost);
    };
    expect(costs({})).toEqual([7, 3]);
    expect(warnings).toEqual([expect.stringMatching(/"bridge"/), expect.stringMatching(/line 3: .*"cancelled"/)]);
    expect(costs({ activeOnly: true })).toEqual([7]);
    expect(() => costs({ columns: 'cost=Quote' })).toThrow(/has a column "Quote"/);
  });

  it('is refused at the line that is wrong', () => {
    expect(() => read('source,target,cost\nA,F,7\nA,Dolk,3\n')).toThrow(/offers: line 3: unknown site "Dolk"/);
    expect(() => read('source,target,cost\nA,F,-7\n')).toThrow(/offers: line 2: the cost is -7/);
  });
});

describe('the plan', () => {
  const file = scratchFolder();

  it('is printed as a list, with names', () => {
    const listed = file('offers.csv', 'from,to,quote\nDolj,Cluj,4\nFocsani,Cluj,8\n');
    const { status, stdout } = crosslayer([
      'upgrade',
      file('n.json', spurs()),
      '--candidate-fibers',
      listed,
      '--candidate-columns=cost=quote',
      '--budget',
      '9',
    ]);
    expect(stdout).toMatch(/plant-limited: a budget of 9 buys 1 new fiber at a cost of 8.*\nThat is not survivable/);
    expect(stdout).toMatch(/Today +12\n.*Lay fiber Focsani - Cluj \(new-1\).* 8 +8 +12\n.*Add link .* 4\n/);
    expect(status).toBe(0);
  });

  it('is in the report, for as long as it leads to the network', () => {
    const upgraded = upgradeSync(spurs(), { candidateFibers: offers });
    const html = renderReport(upgraded);
    expect(textOf(html, 'upgrade')).toMatch(
      /2 new fibers at a cost of 12.*Today 12 1\. Lay fiber Focsani - Cluj \(new-1\)/,
    );
    expect(
      dataOf(html)
        .fibers.map(({ added }) => added ?? false)
        .lastIndexOf(false),
    ).toBe(5);
    expect(textOf(html, 'explorer')).toMatch(/new fiber new link/);
    upgraded.logical.links.pop();
    expect(textOf(renderReport(upgraded), 'upgrade')).toMatch(/has changed since/);
    expect(textOf(renderReport(spurs()), 'upgrade')).toBeUndefined();
  });
});

describeShared('upgrade on real plants', () => {
  it('lays the least fiber known', () => {
    const cases = sharedCases('spurs').filter(({ name }) => /Geant2012|Colt-mesh/.test(name));
    expect(cases).toHaveLength(3);
    for (const { name, document, expected } of cases) {
      const candidateFibers = read(
        readFileSync(sharedPath(`cases/${name}.fibers.csv`), 'utf8'),
        document.physical,
        () => {},
      );
      const { result } = upgradeSync(document, { candidateFibers });
      expect(result).toMatchObject({ status: 'survivable', cost: expected.leastNewFiber, optimal: true });
    }
  });
});
