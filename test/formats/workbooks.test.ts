import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { LIMITS } from '../../src/base/limits.js';
import { loadNetwork } from '../../src/formats/index.js';
import { describeShared, sharedPath } from '../support/shared.js';
import { read } from './support.js';
import { workbook, zip } from './workbook.js';

const HEADER = ['Span', 'From', 'To', 'km'];
const ROWS = [
  ['s1', 'Alder', 'Birch', 10],
  ['s2', 'Birch', 'Cedar', 20.125],
  ['s3', 'Cedar', 'Alder', 30],
];
const SPANS = [HEADER, ...ROWS];
const CSV = SPANS.map((row) => row.join()).join('\n');
const RING = read(CSV).fibers;
const LINKS = [
  ['From', 'To', 'Demand (Gbps)'],
  ['Alder', 'Cedar', 100],
];
const SITES = [
  ['Code', 'Site name', 'Lat', 'Lon'],
  ['AL', 'Alder', 50.1, 5.1],
  ['BI', 'Birch', 50.2, 5.6],
  ['CE', 'Cedar', 50.6, 5.3],
];
const GROUPS = [
  ['SRLG', 'Spans'],
  ['bridge', 's1, s2'],
];

describe('a workbook', () => {
  it('points a sheet of traffic to --traffic', () => {
    const { links, warnings } = read(workbook({ Spans: SPANS, Traffic: LINKS }));
    expect(links ?? []).toEqual([]);
    expect(warnings).toEqual([expect.stringMatching(/"Traffic" is not read as part of the network\. --traffic /)]);
  });

  it.each(
    Object.entries({
      'a title and a margin': {
        Sheet1: {
          rows: [
            [null, 'Fiber spans, from A to Z'],
            [null, 'Revised', 2024],
            [],
            ...SPANS.map((row) => [null, ...row]),
          ],
          merges: ['B1:E1'],
        },
      },
      'notes before it': { Notes: [['Read this first'], ['From', 'the planning team']], Empty: [], Data: SPANS },
      'a header of two rows': {
        Spans: {
          rows: [['Span', 'Ends', null, 'Length'], [null, 'From', 'To', 'km'], ...ROWS],
          merges: ['A1:A2', 'B1:C1'],
        },
      },
      'a row of units': {
        Spans: {
          rows: [['Span', 'From', 'To', 'Length'], [null, null, null, 'km'], ...ROWS],
          merges: ['A1:A2', 'B1:B2', 'C1:C2'],
        },
      },
      'a line break in a header': { Spans: [['Span', 'A\nEnd', 'Z\nEnd', 'Length\n(km)'], ...ROWS] },
      'formulas and totals': {
        Spans: [
          HEADER,
          ...ROWS.slice(0, 2),
          [
            's3',
            { formula: 'C3', value: 'Cedar', type: 'str' },
            'Alder',
            { formula: '3*D2', value: '30.000000000000004', type: 'n' },
          ],
          ['Total km', null, null, { formula: 'SUM(D2:D4)' }],
          [null, null, null, 60.125],
        ],
      },
      'a header that is printed again': { Spans: [HEADER, ROWS[0], [], HEADER, ...ROWS.slice(1)] },
    }),
  )('may have %s', (_, sheets) => {
    const { fibers, warnings } = read(workbook(sheets));
    expect([fibers, warnings]).toEqual([RING, []]);
  });

  it('has headings over the columns of each end', () => {
    const rows = [
      ['ID', 'A End', null, null, 'Z End', null, null, 'Length', null],
      [null, 'Site', 'Lat', 'Lon', 'Site', 'Lat', 'Lon', 'East', 'West'],
      [7, 101, 50, 5, 102, 51, 6, 140, 141],
    ];
    const { sites, fibers } = read(workbook({ Spans: rows }));
    expect(fibers).toEqual([{ id: '7', source: '101', target: '102', length: 141 }]);
    expect(sites[1]).toEqual({ id: '102', lat: 51, lon: 6 });
  });

  it('means what its cells show', () => {
    const row = [
      { value: 7, style: 'padded' },
      'A',
      'B',
      { value: 1.125, style: 'miles' },
      { value: 0.0002, style: 'percent' },
      { value: 45292, style: 'date' },
      1.234,
    ] as const;
    const book = workbook({
      Spans: [['id', 'from', 'to', 'length', 'Unavailability (%)', 'Laid', 'capacity'], [...row]],
    });
    expect(read(book, { decimal: 'comma' }).fibers[0]).toMatchObject({
      id: '007',
      length: 1.810512,
      unavailability: 0.0002,
      Laid: '2024-01-01',
      capacity: 1.234,
    });
  });

  it('gives a merged cell to each of its rows', () => {
    const rows = [
      ['From', 'To', 'Duct'],
      ['A', 'B', 'bridge'],
      [null, 'C'],
      ['B', 'C'],
    ];
    const { fibers, groups } = read(workbook({ Spans: { rows, merges: ['A2:A3', 'C2:C3'] } }));
    expect([fibers[1].source, groups]).toEqual(['A', [{ id: 'bridge', links: ['f1', 'f2'] }]]);
  });

  it('warns of rows that are hidden, struck through or only notes', () => {
    const struck = ROWS[2].map((value) => ({ value, style: 'struck' as const }));
    const rows = [HEADER, ['North region'], ROWS[0], ROWS[1], struck, [], ['Note: lengths are from the survey']];
    const { fibers, warnings } = read(workbook({ Spans: { rows, hiddenRows: [3] } }));
    expect(fibers).toEqual(RING);
    expect(warnings.join('\n')).toMatch(
      /row 2: .*skipped as a note, like 1 other.*\n.*row 3: this row is hidden.*\n.*row 5: this row is struck/,
    );
  });

  it.each([
    [{ formula: 'VLOOKUP(A2,X,2)', value: '#N/A', type: 'e' }, /sheet "Spans", row 2: "SRLG" is "#N\/A"/],
    [{ formula: 'B2' }, /"SRLG" is a formula that was saved without its result/],
  ])('is refused for a formula without a value: %j', (cell, message) => {
    expect(() =>
      read(
        workbook({
          Spans: [
            ['From', 'To', 'SRLG'],
            ['A', 'B', cell],
          ],
        }),
      ),
    ).toThrow(message);
  });

  it.each([
    ['IP links', 'Fibers'],
    ['Links', 'Spans'],
    ['Demands', 'Links'],
    ['Sheet1', 'Sheet2'],
  ])('has its parts found in any order, with links on %j and fibers on %j', (links, fibers) => {
    const book = workbook({ [links]: LINKS, Risks: GROUPS, Where: SITES, [fibers]: SPANS });
    const found = read(book);
    expect([found.fibers, found.warnings]).toEqual([RING, []]);
    expect(found.sites[0]).toMatchObject({ id: 'Alder', lat: 50.1, lon: 5.1, Code: 'AL' });
    expect(found.links).toEqual([{ id: 'l1', source: 'Alder', target: 'Cedar', demand: 100 }]);
    expect(found.groups).toEqual([{ id: 'bridge', links: ['s1', 's2'] }]);
    expect(read(CSV, { logical: book, riskGroups: book, sites: book }).document).toEqual(found.document);
  });

  it('does not choose between two sheets of fibers', () => {
    const book = workbook({ 'Spans 2024': SPANS.slice(0, 3), 'Spans 2025': SPANS, IP: LINKS });
    expect(() => read(book)).toThrow(/"Spans 2024" and "Spans 2025" could each hold the fibers.*--sheet/);
    expect(read(book, { sheet: 'spans 2025' })).toMatchObject({ fibers: RING, warnings: [], links: [{ demand: 100 }] });
    expect(read(book, { sheet: { fibers: 'Spans 2025', links: '' } }).links).toBeUndefined();
    expect(() => read(book, { sheet: 'Spans 2026' })).toThrow(/no sheet "Spans 2026". Did you mean/);
    expect(() => read(CSV, { sheet: 'Spans' })).toThrow(/no workbook/);
  });

  it('names the sheets that it leaves out and that may matter', () => {
    const book = workbook({
      Old: { rows: SPANS.slice(0, 2), hidden: true },
      Spans: SPANS,
      SRLG: { rows: GROUPS, hidden: true },
    });
    expect(read(book).fibers).toEqual(RING);
    expect(read(book).warnings).toEqual([
      expect.stringContaining('hidden sheet "Old"'),
      expect.stringContaining('"groups=SRLG"'),
    ]);
    expect(read(book, { sheet: 'fibers=Spans,groups=SRLG' })).toMatchObject({
      groups: [{ id: 'bridge' }],
      warnings: [],
    });
  });

  it('is read by headers that the caller names', () => {
    const book = workbook({ Notes: [['Hello']], Data: [['Span', 'Here', 'There', 'How far'], ...ROWS] });
    expect(() => read(book)).toThrow(/no header of fibers.*--columns/);
    expect(read(book, { columns: 'source=Here,target=There,length=How far' }).fibers).toEqual(RING);
  });
});

describe('an archive', () => {
  it.each(
    Object.entries({
      gzip: gzipSync(CSV),
      zip: zip({ 'export/spans.csv': CSV, '__MACOSX/._spans.csv': '\0', 'README.txt': 'Spans' }),
      'a zipped workbook': zip({ 'spans.xlsx': workbook({ Spans: SPANS }) }),
    }),
  )('may be %s', (_, bytes) => expect(read(bytes)).toMatchObject({ fibers: RING, warnings: [] }));

  it('of several tables is read like a workbook', () => {
    const nodes = 'id,nodes/0/id,nodes/0/name,nodes/0/location/coordinates\nnet,1,Alder,5.1;50.1\nnet,2,Birch,5.6;50.2';
    const spans = 'id,spans/0/id,spans/0/start,spans/0/end,spans/0/fibreLength\nnet,9,1,2,27';
    const { sites, fibers } = read(zip({ 'nodes.csv': nodes, 'spans.csv': spans }));
    expect([sites[1], fibers[0]]).toMatchObject([
      { id: '2', label: 'Birch', lon: 5.6, lat: 50.2 },
      { id: '9', length: 27 },
    ]);
  });

  it('is refused when it is damaged, unclear or too large', () => {
    const packed = zip({ 'spans.csv': CSV });
    const withSize = (size: number) => {
      const copy = Buffer.from(packed);
      copy.writeUInt32LE(size, copy.indexOf('PK\x01\x02') + 24);
      return copy;
    };
    expect(() => read(withSize(LIMITS.fileBytes + 1))).toThrow(expect.objectContaining({ code: 'LIMIT' }));
    expect(() => read(withSize(5))).toThrow(/"spans.csv" in it is damaged/);
    const wrongSum = Buffer.from(packed);
    wrongSum[wrongSum.indexOf('PK\x01\x02') + 16] ^= 1;
    expect(() => read(wrongSum)).toThrow(/"spans.csv" in it is damaged/);
    expect(() => read(gzipSync(CSV).subarray(0, 30))).toThrow(/damaged or cut short/);
    expect(() => read(zip({ 'a.gml': 'graph []', 'b.json': '{}' }))).toThrow(/several files: "a.gml" and "b.json"/);
    expect(() => read(gzipSync(gzipSync(gzipSync(gzipSync(CSV)))))).toThrow(/packed too many times/);
    const member = gzipSync(Buffer.alloc(2 ** 20, 'A,B\n'));
    const members = Array.from({ length: LIMITS.fileBytes / 2 ** 20 + 1 }, () => member);
    expect(() => read(Buffer.concat(members))).toThrow(/unpacked, it is larger than the limit/);
  });
});

describeShared('workbooks of planners', () => {
  it.each([
    ['gnpy/CORONET_Global_Topology.xlsx', 100, 100, 136],
    ['net2plan/Traffic_Small_M-H_D2.3.xlsx', 52, 0, 72],
  ])('%s', (file, ...counts) => {
    const warnings: string[] = [];
    const { nodes, links } = loadNetwork(sharedPath(`data/planners/${file}`), {
      onWarning: (message) => warnings.push(message),
    }).physical;
    expect([nodes.length, nodes.filter(({ lon }) => lon !== undefined).length, links.length, warnings]).toEqual([
      ...counts,
      [],
    ]);
  });
});
