import { describe, expect, it } from 'vitest';
import { loadNetwork } from '../../src/formats/index.js';
import { fixture, fixturePath, read } from './support.js';

const ring = JSON.parse(fixture('document.json')).physical;
const graphml = (body: string, direction = 'undirected') =>
  `<graphml><graph edgedefault="${direction}"><node id="A"/><node id="B"/>${body}</graph></graphml>`;
const BOTH_WAYS = '<edge source="A" target="B"/><edge source="B" target="A"/>';

describe('readers', () => {
  it.each(['document.json', 'node-link.json', 'plant.gml', 'plant.graphml', 'plant.lgf'])(
    'read the ring in %s',
    (file) => {
      expect(loadNetwork(fixturePath(file)).physical).toEqual(ring);
    },
  );

  it.each(['gnpy.json', 'design.n2p'])('make one fiber of two directions in %s', (file) => {
    const { sites, fibers, warnings } = read(fixture(file));
    expect(sites).toEqual(ring.nodes);
    const spans = (list) => list.map(({ source, target, length }) => [[source, target].sort(), length]).sort();
    expect(spans(fibers)).toEqual(spans(ring.links));
    expect(warnings).toEqual([]);
  });

  it('read GNPy types in any case, and lengths given as text', () => {
    const loose = fixture('gnpy.json')
      .replaceAll('Roadm', 'ROADM ')
      .replaceAll('"Fiber"', '"fiber"')
      .replace('22500', '"22500"');
    expect(read(loose).document).toEqual(read(fixture('gnpy.json')).document);
  });

  it("read Net2Plan's IP layer, routes and groups", () => {
    const { links, groups, fibers } = read(fixture('design.n2p'));
    expect(links).toEqual([
      { id: 'l1', reverseId: 'l2', source: 'ZRH', target: 'GVA', demand: 100, route: ['f1', 'f2'] },
    ]);
    expect(groups).toEqual([
      { id: 's1', links: ['f1', 'f4'], unavailability: 0.01 },
      { id: 's2', links: ['f2', 'f3'], unavailability: 0.01 },
    ]);
    expect(fibers[0].wavelengths).toBe(40);
  });

  it('leave a link without a route where its directions differ, unless told to take the first', () => {
    const design = fixture('design.n2p').replace('r2 r1', 'f3 f4');
    expect(read(design).links![0].route).toBeUndefined();
    const { links, warnings } = read(design, { opposites: 'merge' });
    expect([links![0].route, warnings]).toEqual([['f1', 'f2'], [expect.stringContaining('different routes')]]);
  });

  it.each(['sndlib.txt', 'sndlib.xml'])('read %s as a plant, and its demands only on request', (file) => {
    const { fibers, links } = read(fixture(file));
    expect(links).toBeUndefined();
    expect(fibers.map(({ capacity }) => capacity)).toEqual([4000, 400, 400, undefined]);
    expect(fibers[0].length).toBeCloseTo(94.7, 0);
    expect(read(fixture(file), { logical: fixture(file) }).links!.map(({ demand }) => demand)).toEqual([42, 5]);
  });

  it('leave a document as it is', () => {
    const links = [
      { id: 'a', source: 'ZRH', target: 'BRN', weight: 3 },
      { id: 'b', source: 'BRN', target: 'ZRH' },
    ];
    const document = {
      version: 1,
      physical: { ...ring, links },
      owner: { team: 'core' },
      result: { status: 'unknown' },
    };
    expect(read(JSON.stringify(document)).document).toEqual(document);
  });

  it.each([
    ['[500.5, 20]', { x: 500.5, y: 20 }],
    ['[3, 4]', { x: 3, y: 4 }],
    ['[0.3, -0.4]', { x: 0.3, y: -0.4 }],
    ['["8.5", "47.1"]', { lon: 8.5, lat: 47.1 }],
  ])('tell plane coordinates from degrees in %s', (pos, expected) => {
    expect(read(`{"nodes": [{"id": 1, "pos": ${pos}}], "links": []}`).sites).toEqual([{ id: '1', ...expected }]);
  });

  it("tell NetworkX's numbers for parallel edges from duplicate ids", () => {
    const edges = (ids: number[]) =>
      graphml(`<node id="C"/>${ids.map((id, at) => `<edge id="${id}" source="A" target="${'BBC'[at]}"/>`).join('')}`);
    expect(read(edges([0, 1, 0])).fibers.map(({ id }) => id)).toEqual(['f1', 'f2', 'f3']);
    expect(read(edges([1, 2, 1])).warnings).toEqual([expect.stringContaining('share the id "1"')]);
    expect(() => read(edges([1, 1, 2]))).toThrow(/duplicate fiber id/);
  });

  it('read D3 links that count nodes by position', () => {
    const { fibers } = read('{"nodes": [{"id": "A"}, {"id": "B"}], "links": [{"source": 1, "target": 0}]}');
    expect(fibers).toEqual([{ id: 'f1', source: 'B', target: 'A' }]);
  });

  it('decode entities in GML, and drop self-loops with a warning', () => {
    const { sites, fibers, warnings } = read(
      'graph [ node [ id 1 label "K&ouml;ln &#38; co" ]\nedge [ source 1 target 1 ] ]',
    );
    expect([sites[0].label, fibers]).toEqual(['Köln & co', []]);
    expect(warnings).toEqual([expect.stringMatching(/line 2: .* to itself/)]);
  });
});

describe('opposite edges', () => {
  const csv = 'id,source,target,length,capacity,srlg\nf1,A,B,10,40,east\nf2,B,A,12,30,west\nf3,A,B,50,,n/a\n';

  it('merge to the less favorable values, with a warning, while parallel fibers stay', () => {
    const { fibers, groups, warnings } = read(csv);
    expect(fibers).toEqual([
      { id: 'f1', reverseId: 'f2', source: 'A', target: 'B', length: 12, capacity: 30 },
      { id: 'f3', source: 'A', target: 'B', length: 50 },
    ]);
    expect(groups).toEqual(['east', 'west'].map((id) => ({ id, links: ['f1'] })));
    expect(warnings).toEqual([expect.stringMatching(/line 2: .*line 3.*--opposites keep/)]);
  });

  it('answer to the id of either direction', () => {
    expect(read(csv, { riskGroups: 'group,fiber\ng,f2' }).groups).toEqual([{ id: 'g', links: ['f1'] }]);
  });

  it('stay apart on request, or where the file is undirected', () => {
    expect(read(csv, { opposites: 'keep' }).fibers).toHaveLength(3);
    expect(read(graphml(BOTH_WAYS, 'directed')).fibers).toHaveLength(1);
    const { fibers, warnings } = read(graphml(BOTH_WAYS));
    expect([fibers.length, warnings]).toEqual([2, [expect.stringContaining('--opposites merge')]]);
  });

  it('stay apart in GML, unless it says that it is directed', () => {
    const edges = 'edge [ source 0 target 1 ] edge [ source 1 target 0 ]';
    const gml = (keys: string) => `graph [ ${keys} node [ id 0 ] node [ id 1 ] ${edges} ]`;
    expect(['', 'multigraph 1', 'directed 1'].map((keys) => read(gml(keys)).fibers.length)).toEqual([2, 2, 1]);
  });

  it('stay apart if they have their own ids and the other edges are listed once', () => {
    const plant = 'id,source,target,length\nnorth,A,B,62\nf2,B,C,1\nf3,C,A,1\nsouth,B,A,95\n';
    const { fibers, warnings } = read(plant);
    expect(fibers.map(({ id }) => id)).toEqual(['north', 'f2', 'f3', 'south']);
    expect(warnings).toEqual([expect.stringMatching(/line 2: .*line 5 are read as parallel fibers.*merge/)]);
    expect(read(plant, { opposites: 'merge' }).fibers).toHaveLength(3);
    expect(read(plant.replace('south', 'north')).fibers).toHaveLength(3);
  });

  it('are one link, unless they take different routes', () => {
    const count = (rows: string) => read(fixture('document.json'), { logical: `from,to,route\n${rows}` }).links!.length;
    expect(count('ZRH,GVA\nGVA,ZRH')).toBe(1);
    expect(count('ZRH,GVA,f1 f2\nGVA,ZRH,f2 f1')).toBe(1);
    expect(count('ZRH,GVA\nGVA,ZRH,f2 f1')).toBe(1);
    expect(count('ZRH,GVA,f1 f2\nGVA,ZRH,f3 f4')).toBe(2);
  });
});

describe('errors', () => {
  it.each([
    ['source,target,length\nA,B,1\n\nB,C,-2', /^input: line 4: length: expected a number that is not negative/],
    ['source,target,length\nA,B,1\nB,A,-2', /not negative/],
    ['id,source,target\nf,A,B\nf,B,C', /line 3: id: duplicate fiber id "f", also at line 2/],
    ['source,target,length\nA,B,1,5', /line 2: this row has 4 cells/],
    ['source,target\nA,B\n"B,C\nC,D', /line 3: a quoted cell/],
    ['source,target,km,km\nA,B,1,2', /two columns are named "km"/],
    ['Ort,Ziel\nA,B\nB,C', /line 1: no header/],
    [
      'graph [\n node [ id "Bern" ]\n edge [ source "Bern" target "Berm" ]\n]',
      /line 3: unknown site "Berm". Did you mean "Bern"/,
    ],
    ['graph [\n node [ id 1\n', /line 2: the file ends/],
    ['{\n"physical":\n oops}', /line 3: the JSON is broken at "oops}"/],
    ['{\n"physical": {', /line 2: the JSON ends too early/],
    ['{"physical": {"nodes": [{}], "links": []}}', /^input: physical.nodes\[0\]: "id" is missing/],
    ['{"nodes": [1, 2], "edges": [{"source": 1, "target": 2, "dist": -1}]}', /^input: edges\[0\]: length/],
    ['\n<graphml>\n<graph></graphml>', /line 3: the XML is broken/],
    [fixture('sndlib.txt').replace('( BRN GVA )', '( BRN )'), /line 13: found .* in LINKS/],
    [fixture('plant.lgf').replace('f2 f3', 'f2 f9'), /line 15: unknown fiber "f9"/],
    [Buffer.from('PK\x03\x04'), /damaged or cut short/],
  ])('name the place and the cause: %#', (content, message) => {
    expect(() => read(content)).toThrow(message);
  });

  it('resolve no XML entity', () => {
    const doctype = `<!DOCTYPE graphml [<!ENTITY e SYSTEM "${fixturePath('plant.csv')}">]>`;
    expect(() => read(doctype + graphml('<node id="C"><data key="label">&e;</data></node>'))).toThrow(/not resolved/);
  });

  it.each(
    ['['.repeat(1e5), '<a>'.repeat(1e5), `graph [ ${'a [ '.repeat(1e5)}`, new Uint8Array(2 ** 28 + 1)].map(
      (content) => ({ content }),
    ),
  )('refuse input past a limit: %#', ({ content }) =>
    expect(() => read(content)).toThrow(expect.objectContaining({ code: 'LIMIT' })),
  );

  it('cover files and options', () => {
    expect(() => loadNetwork(fixturePath('absent'))).toThrow(expect.objectContaining({ code: 'FILE' }));
    expect(() => read('a', { encoding: 'klingon' })).toThrow(/encoding must be/);
    expect(() => read('a', { logicl: '' } as never)).toThrow(/Did you mean "logical"/);
  });
});
