import { describe, expect, it } from 'vitest';
import { exportNetwork } from '../../src/index.js';
import { read } from './support.js';

const PLANT = JSON.stringify({
  physical: {
    nodes: [{ id: 'A' }, { id: 'B' }, { id: '12', label: 'New York' }, { id: 'none' }],
    links: [
      { id: '1', source: 'A', target: 'B' },
      { id: '2', source: 'B', target: '12' },
      { id: 'x;y', source: '12', target: 'A' },
    ],
  },
  riskGroups: [{ id: 'Duct 7', links: ['1'] }],
});

function linkOf(header: string, cells: string, options = {}) {
  const { links, warnings } = read(PLANT, { logical: `from,to,${header}\nA,B,${cells}\n`, ...options });
  const { id, source, target, ...keys } = links[0];
  expect([id, source, target, links.length]).toEqual(['l1', 'A', 'B', 1]);
  return { keys, warnings };
}

describe('limits in a table of links', () => {
  it.each([
    ['Max length (km)', '80', { maxLength: 80 }],
    ['max_length_m', '1500', { maxLength: 1.5 }],
    ['Reach (mi)', '10', { maxLength: 16.09344 }],
    ['Optical reach', '600 km', { maxLength: 600 }],
    ['reach', 'unlimited', {}],
    ['Avoid', 'new york; duct 7;2', { avoid: ['12', 'Duct 7', '2'] }],
    ['avoid', '1 2', { avoid: ['1', '2'] }],
    ['avoid', `"['1', '2']"`, { avoid: ['1', '2'] }],
    ['Avoid sites,Exclude SRLGs', 'New York,Duct 7', { avoid: ['12', 'Duct 7'] }],
    ['avoid,diverse', '-,no', {}],
    ['Diversity group', '7', { diverse: '7' }],
  ])('reads %s: %s', (header, cells, keys) => expect(linkOf(header, cells)).toEqual({ keys, warnings: [] }));

  it.each([
    ['reach', 'long-haul', { reach: 'long-haul' }, /limits nothing/],
    ['maxLength', 'far', { maxLength: 'far' }, /limits nothing/],
    ['avoid', '1;Yonkers', { avoid: ['1', 'Yonkers'] }, /^logical: line 2: "Yonkers" .* rules out nothing/],
    ['avoyd', '1', { avoyd: '1' }, /Did you mean "avoid"/],
    ['max lenght', '1', { 'max lenght': '1' }, /Did you mean "maxLength"/],
    ['diverse', 'yes', { diverse: 'yes' }, /read as one name/],
  ])('warns once of %s: %s', (header, cells, keys, warning) => {
    expect(linkOf(header, cells)).toEqual({ keys, warnings: [expect.stringMatching(warning)] });
  });

  it('warns of diverse names that look alike', () => {
    const { warnings } = read(PLANT, { logical: 'from,to,diverse\nA,B,west\nB,12,West.\n' });
    expect(warnings).toEqual([expect.stringMatching(/line 3: "west" and "West." are read as two/)]);
  });

  it('finds groups that come from another file', () => {
    const riskGroups = 'group,fiber\nOld bridge,2\n';
    expect(linkOf('avoid', 'old bridge', { riskGroups }).keys).toEqual({ avoid: ['Old bridge'] });
  });

  it('holds a link to the limits of both its directions', () => {
    const { keys } = linkOf('reach,avoid', '90,1\nB,A,70,2', { opposites: 'merge' });
    expect(keys).toEqual({ maxLength: 70, avoid: ['1', '2'] });
  });
});

it('reads limits from the attributes of a graph', () => {
  const gml =
    'graph [ node [ id "A" ] node [ id "B" ] edge [ source "A" target "B" reach 5 avoid 1 avoid "New York" diverse 3 ] ]';
  const edges = [{ source: 'A', target: 'B', max_length: 5, avoid: [1, 'New York'], diverse: 3 }];
  for (const logical of [gml, JSON.stringify({ edges })]) {
    expect(read(PLANT, { logical }).links).toMatchObject([{ maxLength: 5, avoid: ['1', '12'], diverse: '3' }]);
  }
});

it('writes limits so that they read back', () => {
  const links = [
    { maxLength: 80.5, avoid: ['1', '2'], diverse: 'west' },
    { maxLength: 0, avoid: ['x;y', 'Duct 7'], diverse: 'none' },
    { avoid: ['none'], diverse: 'a;b' },
    {},
  ].map((limits, at) => ({ id: `l${at}`, source: 'A', target: 'B', ...limits }));
  const document = { ...JSON.parse(PLANT), logical: { links } };
  for (const to of ['csv', 'graphml'] as const) {
    const back = read(PLANT, { logical: exportNetwork(document, { to, part: 'links' }) });
    expect([back.links, back.warnings]).toEqual([links, []]);
  }
  expect(read(exportNetwork(document, { to: 'graphml' })).links).toEqual(links);
});
