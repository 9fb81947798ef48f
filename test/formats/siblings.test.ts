// Ordinary files that would be misread without a word, most of them as safer than they are.
import { describe, expect, it } from 'vitest';
import { exportNetwork, type TableReading } from '../../src/index.js';
import { read } from './support.js';
import { workbook, zip } from './workbook.js';

const ring = (header: string, ...cells: string[]) =>
  `id,from,to,${header}\n${['f1,A,B', 'f2,B,C', 'f3,C,A'].map((row, at) => `${row},${cells[at] ?? ''}`).join('\n')}`;
const warning = (text: string) => [expect.stringContaining(text)];
const members = ({ groups }: ReturnType<typeof read>) => groups?.map(({ links }) => links.join());
const ends = ({ fibers }: ReturnType<typeof read>) => fibers.map(({ source, target }) => source + target);

describe('risk groups', () => {
  it.each([
    ['SRLG', '[D1;D2]', '[D2]'],
    ['SRLG', '{D1 D2}', '{D2}'],
    ['SRLG', '"(D1, D2)"', 'D2'],
    ['SRLG', 'D1、D2', 'D2'],
    ['SRLG', 'D1\\D2', 'D2'],
    ['Duct', 'D1', 'same as above'],
    ['Duct Bank', 'D1', 'D1'],
    ['conduit_uuid', 'D1', 'D1'],
    ['Duct 1,Duct 2', 'x,', 'x,', ',x'],
  ])('are shared under %s by %s and %s', (header, ...cells) => {
    expect(members(read(ring(header, ...cells)))).toContain('f1,f2');
  });

  it.each([
    ['SRLG', 'D1-D2', 'D2', 'apart from "D2"'],
    ['SRLG', '101.102', '102', 'apart from "102"'],
    ['SRLG', '007', '7', 'two risk groups'],
    ['SRLG', '7.0', '7', 'two risk groups'],
    ['SRLG', '2026-01-02', '2', 'is a date'],
    ['Failure Domain', 'D1', 'D1', 'looks like a risk'],
    ['Conduit', 'PVC', 'PVC', 'looks like a risk'],
    ['Shared duct', 'f2', 'f1', 'named like a fiber'],
    ['Notes', 'same duct as f2', '', 'but is not used'],
    ['Trasse', 'D1', 'D1', 'looks like a risk'],
  ])('get a warning under %s for %s and %s', (header, one, other, text) => {
    expect(read(ring(header, one, other)).warnings).toEqual(warning(text));
  });

  it.each(['Fiber A,Fiber B', 'Fiber,Other fiber'])('may list their members under %s', (header) => {
    expect(members(read(ring('km', '1', '1', '1'), { riskGroups: `Group,${header}\ng,f1,f2` }))).toEqual(['f1,f2']);
  });

  it('may take a row each', () => {
    for (const second of ['f1,A,B,2', ',,,2'])
      expect(members(read(`id,from,to,srlg\nf1,A,B,1\n${second}\nf2,B,C,2`))).toEqual(['f1', 'f1,f2']);
    expect(read('from,to,duct\nA,B,D1\nA,B,D2').warnings).toEqual(warning('Only their risk groups differ'));
  });

  it('leave a duct as a key of the fiber, and read back the same', () => {
    const first = read(ring('duct', '1', '1', '2'));
    expect(first).toMatchObject({ fibers: [{ duct: '1' }, { duct: '1' }, { duct: '2' }], warnings: [] });
    for (const to of ['json', 'csv'] as const)
      expect(read(exportNetwork(first.document, { to, onWarning: () => undefined }))).toMatchObject({
        groups: first.groups,
        warnings: [],
      });
    first.fibers[2].duct = '1';
    expect(read(JSON.stringify(first.document)).warnings).toEqual(warning('looks like a risk'));
  });

  it('are refused in a table beside that of the fibers', () => {
    expect(() => read('id,from,to,,SRLG,Members\nf1,A,B,,g,f2;f3\nf2,B,C\nf3,C,A')).toThrow('side by side');
  });
});

describe('a table', () => {
  it.each([
    'Operational=Down',
    'Active=Retired',
    'Type=Planned',
    'Etat=Hors service',
    'Deleted=true',
    'Name=C - A (planned)',
  ])('marks a fiber as out with %s', (pair) => {
    const [header, value] = pair.split('=');
    expect(ends(read(ring(header, '', '', value), { activeOnly: true }))).toEqual(['AB', 'BC']);
  });

  it('gets a warning for a status under any other header, or none', () => {
    const upgrade = read(ring('Upgrade', 'planned'), { activeOnly: true });
    expect(upgrade).toMatchObject({ fibers: { length: 3 }, warnings: warning('status=Upgrade') });
    expect(read(ring(',km', 'retired,1', ',1', ',1')).warnings).toEqual(warning('"retired" has no header'));
  });

  it.each(['Ingress,Egress', 'A Hub,Z Hub', 'A Data Center,Z Data Center', 'Site,Remote Site', 'Node,Peer'])(
    'may call its ends %s',
    (header) => expect(ends(read(`${header},km\nX,Y,3`))).toEqual(['XY']),
  );

  it('keeps the ids that its fibers had in the release', () => {
    const riskGroups = 'group,fibers\ng,f1;S2';
    expect(members(read('Section,from,to\nS1,A,B\nS2,B,C', { riskGroups }))).toEqual(['f1,f2']);
    expect(read('Span No,Span,from,to\n1,north,A,B').fibers[0].id).toBe('north');
  });

  it('converts thousands of feet, and warns of rates without a unit beside others', () => {
    expect(read('from,to,OTDR Length (1000 ft)\nA,B,10').fibers[0].length).toBe(3.048);
    expect(read(ring('capacity', '1000 Mbps', '1000', '1000')).warnings).toEqual(warning('no unit here'));
    const logical = JSON.stringify(read('from,to\nA,B', { logical: 'from,to,demand\nA,B,500' }).document);
    expect(read('from,to,capacity (Mbps)\nA,B,1000', { logical }).warnings).toEqual(warning('the demands in'));
  });
});

describe('a workbook', () => {
  const rows = (text: string) => text.split(' ').map((row) => row.split(','));
  const North = rows('Span,From,To f1,A,B f2,B,C');
  const South = rows('Span,From,To f3,C,A');

  it('joins the sheets of fibers that are named', () => {
    const sheet = 'fibers=North,fibers=South';
    expect(() => read(workbook({ North, South }))).toThrow(sheet);
    expect(read(workbook({ Spans: North, South })).warnings).toEqual(warning('fibers=Spans,fibers=South'));
    expect(ends(read(workbook({ North, South }), { sheet }))).toEqual(['AB', 'BC', 'CA']);
    expect(() => read(workbook({ North, South: rows('Span,From,To,mi f3,C,A,1') }), { sheet })).toThrow('same headers');
  });

  it('adds up its sheets of groups, and warns of risks and statuses on others', () => {
    const groups = { SRLG: rows('SRLG,Span 1,f1'), Ducts: rows('Duct,Spans 1,f1;f2') };
    expect(members(read(workbook({ North, ...groups })))).toEqual(['f1', 'f1,f2']);
    for (const More of [rows('Bridge,Spans Elbe,f1;f2'), rows('Span,Status f1,Retired')])
      expect(read(workbook({ North, More })).warnings).toEqual(warning('"More" is not read'));
  });

  /** As the Open XML SDK writes: with prefixes, inline strings and no references. */
  const prefixed = (cell: string, calculation = '') => {
    const text = (...runs: string[]) =>
      `<x:c t="inlineStr"><x:is>${runs.map((run) => `<x:r><x:rPr/><x:t>${run}</x:t></x:r>`).join('')}</x:is></x:c>`;
    const header = ['From', 'To', 'Note', 'Active', 'km'].map((name) => text(name)).join('');
    const row = `${text('Al', 'der')}<x:c t="str"><x:f>Z1</x:f><x:v>B &amp; C</x:v></x:c><x:c/><x:c t="b"><x:v>1</x:v></x:c>${cell}`;
    return zip({
      'xl/workbook.xml': `<x:workbook xmlns:x="x" xmlns:q="q"><x:sheets><x:sheet name="S" q:id="a"/></x:sheets>${calculation}</x:workbook>`,
      'xl/_rels/workbook.xml.rels':
        '<Relationships><Relationship Id="a" Type="t/worksheet" Target="/xl/s.xml"/></Relationships>',
      'xl/s.xml': `<x:worksheet xmlns:x="x"><x:sheetData><x:row>${header}</x:row><x:row>${row}</x:row></x:sheetData></x:worksheet>`,
    });
  };

  it('may have prefixes, inline rich text and no cell references', () => {
    expect(read(prefixed('<x:c><x:v>1.5E1</x:v></x:c>')).fibers).toEqual([
      { id: 'f1', source: 'Alder', target: 'B & C', Active: 'true', length: 15 },
    ]);
    expect(() => read(prefixed('<x:c t="e"><x:v>#REF!</x:v></x:c>'))).toThrow('formula that failed');
  });

  it('is refused where 0 stands in for the result of a formula', () => {
    const zero = '<x:c><x:f>1+2</x:f><x:v>0</x:v></x:c>';
    expect(read(prefixed(zero)).fibers[0].length).toBe(0);
    expect(() => read(prefixed(zero, '<x:calcPr fullCalcOnLoad="1"/>'))).toThrow('without its result');
  });
});

describe('a map', () => {
  const at = { A: [5, 50], B: [6, 50], C: [5.5, 51], M: [5.5, 50] };
  const feature = (type, coordinates, properties) => ({ type: 'Feature', properties, geometry: { type, coordinates } });
  const line = (names: string, properties = {}) =>
    feature(
      'LineString',
      names.split('').map((name) => at[name]),
      properties,
    );
  const sites = Object.entries(at).map(([name, spot]) => feature('Point', spot, { name }));
  const map = (...lines: object[]) => JSON.stringify({ type: 'FeatureCollection', features: [...sites, ...lines] });

  it.each(['AMB', 'AB'])('splits the line %s at a site on its way only when told to', (names) => {
    const text = map(line(names, { duct: 'D' }), line('CM'));
    expect(ends(read(text))).toEqual(['AB', 'CM']);
    expect(read(text).warnings).toEqual(warning('runs through the site "M"'));
    const split = read(text, { splitAtSites: true });
    expect([ends(split), members(split), split.warnings]).toEqual([['AM', 'MB', 'CM'], ['f1,f2'], []]);
    expect(split.fibers[0].length).toBeCloseTo(35.74, 1);
  });

  it('splits a ring that is one line, and believes named ends', () => {
    expect(ends(read(map(line('ABCA')), { splitAtSites: true }))).toEqual(['AM', 'MB', 'BC', 'CA']);
    expect(ends(read(map(line('AMB', { from: 'A', to: 'B' })), { splitAtSites: true }))).toEqual(['AB']);
  });

  it('tells how the properties of its lines were understood', () => {
    const tables: TableReading[] = [];
    read(map(line('AC', { LENGTH_MI: 73, owner: 'x' })), { onTable: (table) => tables.push(table) });
    expect(tables).toMatchObject([
      { columns: [{ name: 'LENGTH_MI', field: 'length', units: ['mi'] }], unused: ['owner'] },
    ]);
  });

  it('warns of rival ends, and of lines from several layers', () => {
    expect(read(map(line('AC', { from: 'A', to: 'C', site_a: 'A', site_z: 'C' }))).warnings).toEqual(
      warning('could be too'),
    );
    expect(read(map(line('AC', { layer: 'fiber' }), line('BC', { layer: 'road' }))).warnings).toEqual(
      warning('"road" (1)'),
    );
  });
});
