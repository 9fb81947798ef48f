// Lines and rows that would pass for spare fibers.
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { saysUnbuilt } from '../../src/formats/status.js';
import { read } from './support.js';

const warning = (pattern: RegExp) => [expect.stringMatching(pattern)];

describe('a KML line', () => {
  const point = (name: string, at: string) =>
    `<Placemark><name>${name}</name><Point><coordinates>${at}</coordinates></Point></Placemark>`;
  const line = (name: string, inner = '') =>
    `<Placemark><name>${name}</name>${inner}<LineString><coordinates>5,50 6,50</coordinates></LineString></Placemark>`;
  const folder = (name: string, inner: string) => `<Folder><name>${name}</name>${inner}</Folder>`;
  const kml = (more: string) =>
    `<kml><Document>${point('A', '5,50')}${point('B', '6,50')}${line('old')}\n${more}</Document></kml>`;
  const told = (more: string) =>
    read(kml(more)).warnings.filter((text) => !/all its folders|repeats the course/.test(text));
  const left = (more: string) => read(kml(more), { activeOnly: true }).fibers.map(({ id }) => id);
  const hidden = '<visibility>0</visibility>';
  const active = '<ExtendedData><Data name="status"><value>active</value></Data></ExtendedData>';

  it.each([
    line('new', '<styleUrl>#msn_planned0</styleUrl>'),
    line('new', '<Style id="plannedRoute"/>'),
    `<StyleMap id="m"><Pair><styleUrl>#planned</styleUrl></Pair></StyleMap>${line('new', '<styleUrl>#m</styleUrl>')}`,
    folder('planned_2030', folder('North', line('new', hidden))),
  ])('is planned in %s', (more) => {
    expect(told(more)).toEqual(warning(/line 2: fiber "new".* is "planned".*--active-only/));
    expect(left(more)).toEqual(['old']);
  });

  it.each([
    line('new', hidden),
    folder('North', hidden + folder('East', line('new', '<visibility>1</visibility>'))),
    folder('Existing and planned', line('new')),
    folder('Planned routes', line('new', active)),
  ])('is in doubt, and stays, in %s', (more) => {
    expect(told(more)).toEqual(warning(/line 2: the line "new" .* counts as in service.*--active-only/));
    expect(left(more)).toEqual(['old', 'new']);
  });

  it.each([
    line('new', '<visibility>1</visibility><styleUrl>#airplane</styleUrl>'),
    line('new', hidden + active),
    folder('Existing and planned', folder('Existing', line('new'))),
  ])('is in service in %s', (more) => {
    expect(told(more)).toEqual([]);
  });
});

describe('a ready-for-service date', () => {
  beforeAll(() => void vi.setSystemTime(new Date(2030, 5, 10, 12)));
  afterAll(() => void vi.useRealTimers());
  const table = (date: string, header = 'RFS') => `id,from,to,${header}\nf1,A,B,2001-01-01\nf2,B,C,"${date}"`;
  const left = (text: string) => read(text, { activeOnly: true }).fibers.length;

  it.each([
    '2030-06-11',
    '20300611',
    '2031',
    'Q3 2030',
    '3Q30',
    '2030-07',
    'Jul-30',
    '11 June 2030',
    '13.06.2030',
    '7/8/30',
  ])('of %s is in the future', (date) => {
    expect(read(table(date)).warnings).toEqual(warning(/line 3: fiber "f2".*in the future.*--active-only/));
    expect([left(table(date)), saysUnbuilt('RFS', date)]).toEqual([1, true]);
  });

  it.each(['readyForServiceDate', 'In-service date', 'In service', 'Planned RFS', 'Go-live'])(
    'may be under %s',
    (header) => {
      expect(left(table('2031-01-01', header))).toBe(1);
    },
  );

  it.each(['2030', 'Q2 2030', '03/08/2030', 'TBD'])('of %s is in doubt', (date) => {
    expect(read(table(date)).warnings).toEqual(warning(/line 3: .*may be still to come.*YYYY-MM-DD/));
    expect(left(table(date))).toBe(2);
  });

  it.each(['2030-06-10', '2029', 'Q1 2030', 'June 9, 2030', '1/2/98', ''])('of "%s" needs no warning', (date) => {
    expect(read(table(date)).warnings).toEqual([]);
  });

  it('is not any date', () => {
    expect(read(table('2040-01-01', 'Lease end date')).warnings).toEqual([]);
  });
});

describe('rows for the strands of a cable', () => {
  const table = (header: string, ...rows: string[]) =>
    `id,from,to,${header}\nf0,B,C,${rows[0].replace('c1', 'c0')}\n${rows.map((row, at) => `f${at + 1},A,B,${row}`).join('\n')}`;

  it.each(['Strand', 'Core No', 'Pair #', 'Fibre pair', 'Fiber number'])('are told by the column %s', (header) => {
    const text = table(`${header},km`, '1,10.1', '2,10.2');
    expect(read(text).warnings).toEqual(warning(/line 3: 2 fibers between "A" and "B" are numbered.*one risk group/));
    expect(read(text, { columns: { ignore: header } }).warnings).toEqual([]);
  });

  it('are told by their lengths, unless a group holds them', () => {
    const text = table('km', '10', '10', '10');
    expect(read(text).warnings).toEqual(warning(/line 3: 3 fibers .* do not differ in length.*one risk group/));
    expect(read(text, { riskGroups: 'group,fibers\ng,f1;f2;f3' }).warnings).toEqual([]);
  });

  it('are told where the risk column is empty', () => {
    expect(read(table('SRLG,Strand', ',1', ',2')).warnings).toEqual(warning(/are numbered/));
  });

  it.each([
    ['km', '10', '10', '11'],
    ['km,Cable', '10,c1', '10,c2', '10,c3'],
    ['km,Strand,Duct', '10,1,d', '10,2,d', '10,3,d'],
    ['km,Strands', '10,48', '11,96', '12,24'],
    ['km,Core', '10,48', '11,48', '12,48'],
  ])('are not seen under %s', (header, ...rows) => {
    expect(read(table(header, ...rows)).warnings).toEqual([]);
  });
});
