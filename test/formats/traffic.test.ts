import { describe, expect, it } from 'vitest';
import { parseNetwork, parseTraffic } from '../../src/index.js';

const PLANT = 'from,to\nOslo,Bergen\nBergen,Bodø\nBodø,Oslo\nOslo,Hamar\n';
const LINKS = 'from,to,capacity\nOslo,Bergen,100\nBergen,Bodø,100\n';

function read(content, logical = LINKS) {
  const warnings = [];
  const network = parseNetwork(PLANT, { logical, onWarning: () => {} });
  const traffic = parseTraffic(content, network, { fileName: 't.csv', onWarning: (message) => warnings.push(message) });
  return { demands: traffic.map(({ source, target, amount }) => `${source}>${target} ${amount}`), warnings };
}

const sndlib = (meta) => `<network>${meta}<networkStructure><nodes/><links/></networkStructure><demands>
  <demand id="a"><source>Oslo</source><target>Bergen</target><demandValue> 2.5 </demandValue></demand>
  <demand id="b"><source>Bergen</source><target>Oslo</target><demandValue>7</demandValue></demand></demands></network>`;

describe('traffic from a file', () => {
  it.each([
    ['a table', 'source,target,amount\nOslo,Bergen,2.5\nbergen,OSLO,7\nOslo,Hamar,0\n'],
    ['a table with decimal commas', 'From;To;Busy hour\nOslo;Bergen;2,5\nBergen;Oslo;7\n'],
    ['a matrix', ',Oslo,Bergen,Bodø\nOslo,-,2.5,0\nBergen,7,-,\nBodø,0,0,-\n'],
    ['a list', '[{"source":"Oslo","target":"Bergen","amount":2.5},{"source":"Bergen","target":"Oslo","amount":7}]'],
    ['a document', '{"traffic":[{"from":"Oslo","to":"Bergen","amount":2.5},{"from":"Bergen","to":"Oslo","amount":7}]}'],
    ['SNDlib', sndlib('')],
  ])('keeps the directions of %s apart', (_, content) => {
    expect(read(content)).toEqual({ demands: ['Oslo>Bergen 2.5', 'Bergen>Oslo 7'], warnings: [] });
  });

  it.each([
    ['from,to,traffic (Mbps)\nOslo,Bergen,2500\n', 'capacity (Gbps)', 2.5, 0],
    ['from,to,traffic\nOslo,Bergen,1.2 Tbps\n', 'capacity (Mbps)', 1200, 0],
    ['from,to,traffic,unit\nOslo,Bergen,500,Mbps\n', 'capacity', 0.5, 1],
    ['from,to,traffic\nOslo,Bergen,500\n', 'capacity (Mbps)', 0.5, 1],
    [sndlib('<meta><unit>MBITPERSEC</unit></meta>'), 'capacity (Gbps)', 0.0025, 0],
    [sndlib('<meta><unit>MBITPERSEC</unit></meta>'), 'capacity', 2.5, 1],
  ])('brings %j to the unit of the %s', (content, header, amount, warned) => {
    const { demands, warnings } = read(content, LINKS.replace('capacity', header));
    expect([demands[0], warnings.length]).toEqual([`Oslo>Bergen ${amount}`, warned]);
  });

  it.each([
    ['from,to,amount\nOslo,Bergen,1\nBergen,Oslo,-3\n', /t\.csv: line 3: the amount -3 is negative/],
    ['from,to,amount\nOslo,Hamar,1\n', /t\.csv: line 2: site "Hamar" has traffic but no router/],
    ['from,to,amount\nOslo,Bergn,1\n', /line 2: unknown site "Bergn".*Bergen/],
    ['from,to,amount\nOslo,Bergen,\n', /line 2: "amount" is empty/],
    ['from,to,Monday,Friday\nOslo,Bergen,1,2\n', /no column is the amount/],
    ['from,to,amount\n', /no traffic/],
  ])('refuses %j', (content, message) => {
    expect(() => read(content)).toThrow(message);
  });

  it('warns of a matrix with one triangle, and of columns that it does not read', () => {
    expect(read(',Oslo,Bergen,Bodø\nOslo,,1,2\nBergen,,,3\nBodø,,,\n').warnings).toEqual([
      expect.stringMatching(/one triangle/),
    ]);
    expect(read('from,to,hour,amount\nOslo,Bergen,8,1\n').warnings).toEqual([
      expect.stringMatching(/"hour" not at all/),
    ]);
  });
});

describe('a table of links', () => {
  const linkOf = (logical) => {
    const warnings = [];
    return [
      parseNetwork(PLANT, { logical, onWarning: (message) => warnings.push(message) }).logical.links[0],
      warnings,
    ];
  };

  it('gives metrics and capacities', () => {
    const [link] = linkOf('from,to,demand (Gbps),capacity (Mbps),OSPF cost\nOslo,Bergen,4,10000,2.5\n');
    expect(link).toMatchObject({ demand: 4, capacity: 10, metric: 2.5 });
  });

  it('still opens where they hold words, or differ by direction, with a warning', () => {
    expect(linkOf('from,to,metric\nOslo,Bergen,delay\n')).toMatchObject([
      { metric: 'delay' },
      [expect.stringMatching(/is no metric/)],
    ]);
    expect(linkOf('from,to,metric\nOslo,Bergen,1\nBergen,Oslo,9\n')[1].join()).toMatch(/the metrics 1 and 9/);
  });
});
