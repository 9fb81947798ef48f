import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { LIMITS } from '../../src/base/limits.js';
import { splitRows } from '../../src/formats/tables/delimited.js';
import { mapSync, parseNetworkAsync, type TableReading } from '../../src/index.js';
import { read } from './support.js';

const TRIANGLE = 'from,to\nA,B\nB,C\nC,A';
const ring = (header: string, ...cells: (string | number)[]) =>
  `id,from,to,${header}\n${['f1,A,B', 'f2,B,C', 'f3,C,A'].map((row, at) => `${row},${cells[at] ?? cells[0]}`).join('\n')}`;
const warning = (text: string | RegExp) => [
  typeof text === 'string' ? expect.stringContaining(text) : expect.stringMatching(text),
];
const status = (text: string, options = {}) =>
  mapSync(read(text, { logical: TRIANGLE, ...options }).document).result.status;

describe('the ends', () => {
  it.each([
    'Termination A,Termination Z',
    'Node M-H Code (A),Node M-H Code (B)',
    'A-End PoP,Z-End PoP',
    'West Site,East Site',
    'localNode,remoteNode',
    'From Manhole,To Manhole',
    'spans/0/start,spans/0/end',
    'Von,Nach',
    'src,to',
  ])('may be called %s', (header) => {
    expect(read(`${header}\nAlder,Birch`)).toMatchObject({
      fibers: [{ source: 'Alder', target: 'Birch' }],
      warnings: [],
    });
  });

  it.each(['Source', 'source', 'Origin', 'End'])('are not taken by a lone %j', (name) => {
    expect(read(`${name},From,To\nGIS,Alder,Birch`)).toMatchObject({
      fibers: [{ source: 'Alder', target: 'Birch' }],
      warnings: [],
    });
  });

  it('are sites rather than devices, with a warning until the caller says which', () => {
    const table = 'Device A,Device B,Port A,Port B,Site A,Site B\nodf1,odf2,1,2,Alder,Birch';
    expect(read(table)).toMatchObject({
      fibers: [{ source: 'Alder' }],
      warnings: warning('"Device A" and "Device B" could be too'),
    });
    expect(read(table, { columns: 'source=device a' })).toMatchObject({
      fibers: [{ source: 'odf1', target: 'odf2' }],
      warnings: [],
    });
  });

  it('may have an id and a name each', () => {
    const { sites, warnings } = read('From name,To name,From id,To id\nAlder,Birch,1,2');
    expect([sites[0], warnings]).toEqual([{ id: '1', label: 'Alder' }, []]);
  });

  it.each(['Bonn.', 'Bo-nn', 'Bönn'])('get a warning for %j beside "Bonn"', (name) => {
    expect(read(`from,to\nAachen,Bonn\n${name},Celle`).warnings).toEqual(warning('two sites'));
  });
});

describe('the option columns', () => {
  const table = 'Here,There,"Far, very",weight\nA,B,5280,3';
  it('names any header, gives a unit and takes a column away', () => {
    const ends = { source: 'Here', target: 'There' };
    expect(read(table, { columns: 'from=Here, to=There,length=Far, very (ft)' }).fibers[0].length).toBe(1.609344);
    expect(read(table, { columns: { ...ends, length: '' } }).fibers[0].length).toBeUndefined();
    expect(read(table, { columns: { ...ends, ignore: ['weight'] } }).fibers[0].length).toBeUndefined();
    expect(read('from,to,length\nA,B,4', { columns: 'ignore=length' }).fibers[0].length).toBeUndefined();
    expect(read('Site,Site\nA,B', { columns: 'source=Site,target=Site #2' }).fibers).toMatchObject([
      { source: 'A', target: 'B' },
    ]);
  });

  it('reaches each table that has the column', () => {
    const options = {
      logical: 'R1,R2,Size\nA,C,4',
      riskGroups: 'Hazard,Hit\nflood,f1 f2',
      sites: 'Place,N,E\nA,50.5,5\nB,51,5\nC,51,6',
    };
    const columns = 'links.source=R1,links.target=R2,demand=Size,group=Hazard,fibers=Hit,site=Place,lat=N,lon=E';
    expect(read(ring('km', 1), { ...options, columns })).toMatchObject({
      links: [{ source: 'A', target: 'C', demand: 4 }],
      groups: [{ id: 'flood', links: ['f1', 'f2'] }],
      sites: [{ lat: 50.5, lon: 5 }, {}, {}],
      warnings: [],
    });
  });

  it.each([
    ['source=Here,target=Thera', /has a column "Thera". Did you mean "There"/],
    ['source=Here,target=There,capacity=wieght', /Did you mean "weight"/],
    ['lenght=Far', /no field "lenght". Did you mean "length"/],
    ['Here', /pairs such as/],
  ])('is refused where it fits nothing: %s', (columns, message) => {
    expect(() => read(table, { columns })).toThrow(message);
  });
});

describe('units', () => {
  it.each([
    ['Length (ft)', '5280', 1.609344],
    ['Span ft', '5280', 1.609344],
    ['length_miles', '2', 3.218688],
    ['Route Miles', '2', 3.218688],
    ['distanceInMeters', '250', 0.25],
    ['length', '5280 feet', 1.609344],
    ['Length (m)', '2 km', 2],
    ['Length,Length unit', '250,m', 0.25],
    ['Length,UOM', '5.28,kft', 1.609344],
    ['East km,West km', '5,6', 6],
    ['Length A-Z (m),Length Z-A (m)', '6000,5000', 6],
  ])('of length are converted: %s of %s', (header, cell, length) => {
    expect(read(`from,to,${header}\nA,B,${cell}`)).toMatchObject({ fibers: [{ length }], warnings: [] });
  });

  it.each([
    ['Demand (Mbps)', '2500', 2.5],
    ['bandwidth_tbps', '0.4', 400],
    ['bandwidth', '100G', 100],
    ['bandwidth', '10GE', 10],
    ['Line rate', '100GbE', 100],
    ['bandwidth', '2x400 Gbit/s', 800],
    ['bandwidth', 'STM-64', 9.95328],
    ['Traffic (MB/s)', '125', 1],
    ['Demand,Unit', '500,M', 0.5],
  ])('of rate are converted: %s of %s', (header, cell, demand) => {
    expect(read(TRIANGLE, { logical: `from,to,${header}\nA,B,${cell}` })).toMatchObject({
      links: [{ demand }],
      warnings: [],
    });
  });

  it('are the same for a plant and its links', () => {
    const both = (plant: string, links: string) => {
      const found = read(ring(plant, 9600), { logical: `from,to,${links}\nA,B,400` });
      return [found.fibers[0].capacity, found.links?.[0].demand, found.warnings.length];
    };
    expect(both('Capacity (Mbps)', 'Demand (Gbps)')).toEqual([9.6, 400, 0]);
    expect(both('Capacity (Mbps)', 'Demand')).toEqual([9.6, 0.4, 1]);
    expect(both('Capacity', 'Demand (Mbps)')).toEqual([9.6, 0.4, 1]);
    expect(both('Capacity', 'Demand')).toEqual([9600, 400, 0]);
    const document = JSON.stringify(read(ring('capacity', 9600)).document);
    expect(read(document, { logical: 'from,to,Demand (Mbps)\nA,B,400' }).warnings).toEqual(
      warning('taken to be in Gbps'),
    );
  });

  it.each([
    [ring('Length (furlongs)', 4), 'no known unit'],
    [`All lengths in miles\n${ring('length', 4)}`, 'taken to be in mi'],
    [ring('weight,Surveyed miles', '1,4'), '"length=Surveyed miles"'],
    [ring('Surveyed ft', 4), '"length=Surveyed ft"'],
    [ring('km,Unit', '4,rods'), 'looks like a unit'],
    [ring('length', '400 ft', '300 ft', 200), 'has no unit here'],
  ])('get a warning where they are in doubt: %j', (text, message) =>
    expect(read(text).warnings).toEqual(warning(message)),
  );

  it('are not asked of a column that only describes', () => {
    const { links, warnings } = read(TRIANGLE, { logical: 'from,to,Speed\nA,B,10GBASE-LR' });
    expect([links?.[0].Speed, warnings]).toEqual(['10GBASE-LR', warning('not read as the demand')]);
  });

  it('are refused in a column of units that has another word', () => {
    expect(() => read(ring('length,length_unit', '4,km', '4,rods'))).toThrow(/line 3: "length_unit" is "rods"/);
  });
});

describe('risks in a table of fibers', () => {
  it.each([
    ['SRLG', '101 102', '102 103', '104'],
    ['SRLG', '101/102', '102', '104'],
    ['SRLG', 'Duct 7 Duct 8', 'Duct 8', 'Duct 9'],
    ['SRLG', 'bridge tunnel', 'tunnel', 'road'],
    ['SRLG', 'old bridge & tunnel', 'old bridge', 'road'],
    ['SRLG', `"['a', 'b']"`, `['b']`, '[]'],
    ['SRLG 1,SRLG 2', 'a,b', 'b,', 'c,d'],
    ['Duct', 'Main Street', 'Main Street', 'south'],
    ['SRLG,Conduit ID', '1,c', '2,c', '3,d'],
  ])('are shared under %s: %s and %s', (header, ...cells) => expect(status(ring(header, ...cells))).toBe('infeasible'));

  it.each([
    ['SRLG', 'Duct 7', 'Duct 8', 'Duct 9'],
    ['SRLG', 'north bridge', 'south bridge', 'n/a'],
    ['SRLG,Duct', '1,2', '2,3', '3,1'],
    ['Duct', 'yes', 'yes', 'no'],
  ])('are not made up under %s: %s and %s', (header, ...cells) =>
    expect(status(ring(header, ...cells))).toBe('survivable'),
  );

  it.each([
    [ring('SRLG', 'east mid', 'mid west', 'far'), 'If a cell lists several'],
    [ring('SRLG', '100-103', '102', '7'), 'apart from "102"'],
    [ring('SRLG', 'Duct-7', 'duct 7', 'far'), 'two risk groups'],
    [ring('River crossing', 'Rhine', 'Main', ''), '"riskGroups=River crossing"'],
    [ring('Cable', 'K1', 'K1', 'K2'), 'looks like a risk'],
    [
      JSON.stringify({
        physical: { nodes: [{ id: 'A' }, { id: 'B' }], links: [{ source: 'A', target: 'B', duct: 7 }] },
      }),
      'looks like a risk',
    ],
  ])('get a warning where they may be missed: %j', (text, message) =>
    expect(read(text).warnings).toEqual(warning(message)),
  );

  it('are settled by the option columns', () => {
    const table = ring('Cable', 'K1', 'K1', 'K2');
    expect(status(table, { columns: 'riskGroups=Cable' })).toBe('infeasible');
    expect(read(table, { columns: 'ignore=Cable' }).warnings).toEqual([]);
  });

  it('may name a fiber by its label or its circuit, and several groups in a cell', () => {
    const riskGroups = 'fiber,SRLG,Duct\nnorth,1 2,\nDF-2,2,d';
    const { groups } = read(ring('label,Circuit ID', 'north,DF-1', 'south,DF-2', 'west,DF-3'), { riskGroups });
    expect(groups).toEqual([
      { id: '1', links: ['f1'] },
      { id: '2', links: ['f1', 'f2'] },
      { id: 'd', links: ['f2'] },
    ]);
  });
});

describe('fibers that are not in service', () => {
  it.each([
    ['Status', 'Active', 'Decommissioned'],
    ['Lifecycle', 'In Service', 'Not in service'],
    ['oper_state', 'up', 'DOWN'],
    ['State', 'Texas', 'underConstruction'],
    ['In service', 'yes', 'no'],
    ['Planned', '', 'x'],
  ])('get a warning, and can be left out: %s', (header, good, bad) => {
    const table = ring(header, good, good, bad);
    expect(read(table).warnings).toEqual(warning(/line 4: fiber "f3".*--active-only/));
    expect([status(table), status(table, { activeOnly: true })]).toEqual(['survivable', 'infeasible']);
  });

  it.each([ring('Retired on', '', '2020-01-01'), ring('Notes', 'new', 'decommissioned in May')])(
    'get a warning from a date or a note: %j',
    (text) => {
      expect(read(text).warnings).toEqual(warning('looks like a status'));
    },
  );

  it('are so if one direction is', () => {
    expect(read('from,to,status\nA,B,up\nB,A,down\nB,C,up', { activeOnly: true }).fibers).toMatchObject([
      { target: 'C' },
    ]);
  });

  it('leave a document with their groups and the routes over them', () => {
    const options = { logical: 'from,to,route\nA,C,f3\nA,B,f1', riskGroups: 'group,fibers\ng,f3\nh,f1 f3' };
    const saved = JSON.stringify(read(ring('status', 'lit', 'lit', 'planned'), options).document);
    const { links, groups, warnings } = read(saved, { activeOnly: true });
    expect([links?.map(({ route }) => route), groups]).toEqual([[undefined, ['f1']], [{ id: 'h', links: ['f1'] }]]);
    expect(warnings[1]).toContain('link "l1" loses its route');
  });

  it('are not guessed from a word that is not known', () => {
    expect(read(ring('Status', 'active', 'amber'), { activeOnly: true })).toMatchObject({
      fibers: { length: 3 },
      warnings: warning('"amber" is not known'),
    });
  });
});

describe('a list of sites', () => {
  it.each([
    'site,lat,lon\nA,50.5,-5.25\nB,51,5\nC,51,6',
    'Sites of 2024\n\nNo;Name;Longitude;Latitude\n1;a;-5,25;50,5\n2;b;5;51\n3;c;6;51',
    `City,Lat,Long\nA,50°30'N,5°15'W\nB,51 N,5 E\nC,51,6`,
    'Node,Lat/Lon\nA,"50.5, -5.25"\nB,51 5\nC,51 6',
    'graph [ node [ id 1 label "A" Latitude 50.5 Longitude -5.25 ] node [ id 2 label "B" Latitude 51 Longitude 5 ] node [ id 3 label "C" Latitude 51 Longitude 6 ] ]',
  ])('places a table or a document: %j', (sites) => {
    for (const plant of [TRIANGLE, JSON.stringify(read(TRIANGLE).document)])
      expect(read(plant, { sites })).toMatchObject({
        sites: [{ id: 'A', lat: 50.5, lon: -5.25 }, {}, {}],
        warnings: [],
      });
    expect(read(TRIANGLE, { sites }).fibers[1].length).toBeCloseTo(70, 0);
  });

  it('gives labels by which links can be typed', () => {
    expect(
      read(TRIANGLE, { sites: 'code,name\nA,Alder\nB,Birch\nC,Cedar', logical: 'from,to\nAlder,Cedar' }).links,
    ).toMatchObject([{ source: 'A', target: 'C' }]);
  });

  it('says what does not fit', () => {
    expect(read(TRIANGLE, { sites: 'site,x,y\nA,1,1\nB,1,2\nD,2,2' }).warnings).toEqual([
      ...warning('lacks 1 site of the plant: "C"'),
      ...warning('no fiber ends at "D"'),
    ]);
    expect(() => read(TRIANGLE, { sites: 'site,x,y\nA,1,1\nA,1,2' })).toThrow(/line 3: site "A" is also at line 2/);
    expect(() => read(TRIANGLE, { sites: 'site,x,y\nP,1,1' })).toThrow(/none of its columns names a site/);
  });
});

describe('a square matrix', () => {
  it.each([
    ',A,B,C\nA,0,10,20\nB,10,0,0\nC,20,0,0',
    'From/To;A;B;C;Total\nA;-;10;20;30\nB;;-;;0\nC;;;-;0\nTotal;0;10;20;30',
    'Distances\n,A,B\nB,10\nC,20,',
    'A B C\nA 0 10 20\nB 10 0 0\nC 20 0 0',
  ])('gives lengths or demands: %j', (matrix) => {
    const pairs = (edges: { source: string; target: string }[] = [], key: string) =>
      edges.map((edge) => `${[edge.source, edge.target].sort().join('')} ${Reflect.get(edge, key)}`);
    const { fibers, links, warnings } = read(matrix, { logical: matrix });
    expect([pairs(fibers, 'length'), pairs(links, 'demand'), warnings]).toEqual([
      ['AB 10', 'AC 20'],
      ['AB 10', 'AC 20'],
      [],
    ]);
  });

  it('has its unit in the corner, or only ticks', () => {
    expect(read('miles,A,B\nA,,2\nB,2,').fibers[0].length).toBe(3.218688);
    expect(read(',A,B\nA,,x\nB,x,').fibers).toEqual([{ id: 'f1', source: 'A', target: 'B' }]);
  });

  it('gets a warning if it is uneven or full', () => {
    expect(read(TRIANGLE, { logical: ',A,B\nA,0,3\nB,5,0' })).toMatchObject({
      links: [{ demand: 5 }],
      warnings: warning('larger'),
    });
    expect(read(',Bern,Chur,Sion\nBren,,2\nChur,,,5\nSion,4').warnings).toEqual(warning('"Bern" and the row "Bren"'));
    expect(read(',A,B,C,D\nA,,2,3,4\nB,,,5,6\nC,,,,7').warnings).toEqual(warning('a fiber joins every two sites'));
  });
});

describe('a table', () => {
  it.each([
    'INTERFACES\nnode,remote,cost,capacity\nP,Q,5,100\nQ,P,5,100\n\nDEMANDS\nsource,dest,traffic\nP,Q,30',
    'from,to,km\nA,B,1\n\nsite,lat,lon\nA,50,5',
    'from,to,km\nA,B,1\n\nLinks\nsource,target,demand\nA,B,5',
  ])('is refused beside another in one file: %j', (text) => expect(() => read(text)).toThrow(/several tables/));

  it('may have a column after the headings of its ends', () => {
    expect(read('From,,To,,\nSite,Port,Site,Port,Length (m)\nP,1,Q,2,500').fibers).toMatchObject([
      { target: 'Q', length: 0.5 },
    ]);
  });

  it('keeps a row that only starts like a total', () => {
    expect(() => read('from,to,km\nP,Q,1\nSum Valley,,1')).toThrow(/line 3: the target is missing/);
  });

  it('is refused past the limit of rows', () => {
    expect(() => read(`from,to\n${'A,B\n'.repeat(LIMITS.edges + 1)}`)).toThrow(/more rows than the limit/);
  });

  it('says how it was understood, from the pool too', async () => {
    const tables: TableReading[] = [];
    const onTable = (table: TableReading) => tables.push(table);
    const options = {
      fileName: 'spans.csv',
      columns: { length: 'Far (ft)' },
      activeOnly: true,
      onTable,
      onWarning: () => {},
    };
    const document = await parseNetworkAsync(
      'Span,A End,Z End,Far,Owner,Status\ns1,A,B,1,us,lit\ns2,B,C,1,us,planned',
      options,
    );
    const columns = [
      { name: 'Span', field: 'id' },
      { name: 'A End', field: 'source' },
      { name: 'Z End', field: 'target' },
      { name: 'Far', field: 'length', units: ['ft'], convertedTo: 'km' },
      { name: 'Status', field: 'status' },
    ];
    expect(tables).toEqual([{ file: 'spans.csv', kind: 'fibers', matrix: false, rows: 2, columns, unused: ['Owner'] }]);
    expect(document.physical.links).toHaveLength(1);
  });

  it('is split as csv-parse splits it', () => {
    const cell = fc.tuple(fc.string({ unit: fc.constantFrom(...'ab ,;\t"\n'), maxLength: 5 }), fc.boolean());
    const write = ([text, quoted]: [string, boolean]) =>
      quoted || /[,;\t"\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
    fc.assert(
      fc.property(
        fc.array(fc.array(cell, { maxLength: 4 }), { maxLength: 5 }),
        fc.constantFrom(',', ';', '\t'),
        fc.constantFrom('\n', '\r\n'),
        (rows, delimiter, lineEnd) => {
          const text = rows.map((row) => [...row.map(write), 'end'].join(delimiter)).join(lineEnd);
          const expected = parse(text, { delimiter, relax_column_count: true }).map((row: string[]) =>
            row.map((own) => own.trim()),
          );
          const found = [...splitRows(text, delimiter)];
          expect(found.map(({ cells }) => cells)).toEqual(expected);
          expect(found.map(({ line }) => line)).toEqual(
            rows.map((_, at) => at + rows.slice(0, at).flat(2).join().split('\n').length),
          );
        },
      ),
    );
  });
});
