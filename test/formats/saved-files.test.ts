import { describe, expect, it } from 'vitest';
import { fixture, read } from './support.js';

const csv = fixture('plant.csv');
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

describe('files as people save them', () => {
  it('start from a clean table', () => {
    const fiber = {
      id: 'f1',
      source: 'Zürich',
      target: 'Bern',
      length: 122.5,
      capacity: 4000,
      wavelengths: 80,
      unavailability: 0.0002,
    };
    expect(read(csv).fibers[0]).toEqual(fiber);
  });

  const saves: Record<string, (text: string) => string | Uint8Array> = {
    'a byte-order mark': (text) => Buffer.from(`\uFEFF${text}`),
    'UTF-16': (text) => utf16(`\uFEFF${text}`),
    'big-endian UTF-16 without a mark': (text) => utf16(text).swap16(),
    'UTF-32': (text) => new Uint8Array(Uint32Array.from(`\uFEFF${text}`, (letter) => letter.codePointAt(0)!).buffer),
    'windows-1252': (text) => Buffer.from(text, 'latin1'),
    CRLF: (text) => text.replaceAll('\n', '\r\n'),
    CR: (text) => text.replaceAll('\n', '\r'),
    'empty lines': (text) => `\n${text.replaceAll('\n', '\n \n')}`,
  };
  it.each(Object.entries(saves))('may have %s, in any format', (_, save) => {
    for (const file of ['plant.csv', 'document.json', 'plant.gml', 'plant.graphml', 'sndlib.txt', 'plant.lgf']) {
      expect(read(save(fixture(file))).document).toEqual(read(fixture(file)).document);
    }
  });

  it.each(
    Object.entries({
      'semicolons and decimal commas': `sep=;\n${csv.replaceAll(',', ';').replaceAll('.', ',')}`,
      tabs: csv.replaceAll(',', '\t'),
      'a title, empty rows and a total': `Fibers "2024, from A to Z,,\n,,,\n${csv},,,\nTotal,,,1726.25\n`,
      'stray spaces': csv.replaceAll(',', ' , '),
      'other headers': csv.replace(/.*/, 'Span,A-End,Z-End,Distance (km),CAPACITY [Gbps],Channels,Unavailability'),
      'a row of units': csv.replace('\n', '\n,,,km,Gbit/s,-\n'),
      'units and thousands': csv.replace('122.5', '122500 m').replace('1360.5', '"1,360.5"').replace('0.0002', '0.02%'),
      comments: `# exported\n#${csv}# f9,Bern,Basel\n`,
    }),
  )('may be a table with %s', (_, text) => {
    const { document, warnings } = read(text);
    expect([document, warnings]).toEqual([read(csv).document, []]);
  });

  it.each(['A,B,5\nB,C,7', 'A B 5\nB  C 7', 'Site 1;Site 2;5\nSite 2;Site 3;7'])('may lack a header: %j', (text) => {
    const { fibers, warnings } = read(text);
    expect([fibers.map(({ length }) => length), warnings]).toEqual([[5, 7], [expect.stringContaining('no header')]]);
  });

  it('have a header that could be two sites told from the rows below', () => {
    expect(read('node1,node2\nA,B\nB,C').fibers).toHaveLength(2);
    expect(read('node1,node2\nnode2,node3').fibers).toHaveLength(2);
  });

  it('get a warning for a guessed code page, which an option settles', () => {
    const bytes = Buffer.from('from,to\nPlze\xf2,\x8aumperk', 'latin1');
    expect(read(bytes).sites[1].id).toBe('Šumperk');
    expect(read(bytes).warnings).toEqual([expect.stringMatching(/line 2: .*"Plzeò".*--encoding/)]);
    const { sites, warnings } = read(bytes, { encoding: 'windows-1250' });
    expect([sites[0].id, warnings]).toEqual(['Plzeň', []]);
  });

  it('are refused for a stray byte in UTF-8', () => {
    expect(() => read(Buffer.concat([Buffer.from(csv), Buffer.from([0x92])]))).toThrow(
      /line 6: a byte here is not UTF-8/,
    );
  });

  it('have 1,234 settled by their other numbers or by an option, and never by a guess', () => {
    const table = 'from;to;km\nA;B;1,234\n';
    expect(() => read(table)).toThrow(/line 2: "1,234" .*--decimal/);
    expect(read(table, { decimal: 'point' }).fibers[0].length).toBe(1234);
    expect(read(`${table}B;C;2,5`).fibers[0].length).toBe(1.234);
    expect(read(`${table}B;C;2.5`).fibers[0].length).toBe(1234);
    expect(read(table.replace(',', '.')).warnings).toEqual([expect.stringContaining('--decimal comma')]);
  });

  it.each([
    ['from,to,wavelenghts\nA,B,4', 'Did you mean "wavelengths"'],
    ['from,to\nA,B\nA,B', 'repeats line 2'],
    ['from,to\nBern,Basel\nbern,Chur', 'two sites'],
    ['from,to,km\nA,B,4\nB,C,', 'no length'],
  ])('get a warning for a likely slip: %j', (text, warning) => {
    expect(read(text).warnings).toEqual([expect.stringContaining(warning)]);
  });
});
