import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { pairDirections } from '../../src/formats/readers/directions.js';
import { fixture, read } from './support.js';

const json = JSON.stringify;
const ends = ({ fibers }) => fibers.map(({ source, target }) => `${source}-${target}`);
const warning = (words: string) => [expect.stringContaining(words)];

describe('graphs in JSON', () => {
  const own = { length: 5, srlg: 'duct' };
  const edge = { source: 'a', target: 'b' };
  const nodes = [{ id: 'a' }, { id: 'b' }];
  const elements = { nodes: nodes.map((data) => ({ data })), edges: [{ data: { ...edge, ...own } }] };

  it.each(
    Object.entries({
      'attributes in an object': { nodes, edges: [{ ...edge, attributes: own }] },
      'an amount with its unit': { nodes, links: [{ ...edge, srlg: 'duct', length: { value: 5000, unit: 'm' } }] },
      'nodes under their ids': { nodes: { a: { name: 'Alder' }, b: 'Birch' }, links: { f1: { ...edge, ...own } } },
      'the JSON Graph Format': { graph: { nodes: { a: {}, b: {} }, edges: [{ ...edge, metadata: own }] } },
      graphology: {
        options: { type: 'mixed' },
        nodes: [{ key: 'a', attributes: { id: 7 } }, { key: 'b' }],
        edges: [{ key: 'f1', ...edge, attributes: own, undirected: true }],
      },
      Cytoscape: {
        elements: {
          ...elements,
          nodes: [{ data: { id: 'box' } }, { data: { id: 'a', parent: 'box' } }, { data: { id: 'b' } }],
        },
      },
      "Cytoscape's one list": [...elements.edges, ...elements.nodes],
      "NetworkX's adjacency": {
        directed: false,
        graph: [],
        nodes,
        adjacency: [[{ id: 'b', ...own }], [{ id: 'a', ...own }]],
      },
      "NetworkX's Cytoscape": {
        multigraph: false,
        elements: { ...elements, nodes: ['a', 'b'].map((value, at) => ({ data: { id: at + 1, value } })) },
      },
      "NetworkX's tuples": [['a', 'b', own]],
      'a controller': [{ 'src-switch': 'a', 'dst-switch': 'b', 'src-port': 1, ...own }],
      'ends as objects': { links: [{ src: { device: 'a', port: 1 }, dst: { device: 'b', port: 2 }, ...own }] },
      "the graph's own groups": { graph: { srlgs: { duct: [['a', 'b']] } }, nodes, links: [{ ...edge, length: 5 }] },
    }),
  )('are read from %s', (_, graph) => {
    const { sites, fibers, groups, warnings } = read(json(graph));
    expect(sites.map(({ id }) => id)).toEqual(['a', 'b']);
    expect(fibers).toMatchObject([{ id: 'f1', ...edge, length: 5 }]);
    expect([groups, warnings]).toEqual([[{ id: 'duct', links: ['f1'] }], []]);
  });

  it('serve as the IP layer too', () => {
    for (const graph of [
      { elements },
      { links: [{ ...edge, attributes: { demand: 3 } }] },
      { nodes: { a: {}, b: {} }, links: [edge] },
    ]) {
      const { links } = read('from,to\na,b\n', { logical: json(graph) });
      expect(links).toMatchObject([{ ...edge, ...(json(graph).includes('demand') && { demand: 3 }) }]);
    }
  });

  it('keep the parallel edges of an adjacency, and merge those of a directed one', () => {
    const adjacency = ['b', 'a'].map((id) => [0, 1].map((key) => ({ id, key })));
    for (const directed of [false, true]) expect(read(json({ directed, nodes, adjacency })).fibers).toHaveLength(2);
  });

  it('name nodes by position in the files of NetworkX 1', () => {
    const graph = (ids: number[], about: unknown) =>
      read(json({ graph: about, nodes: ids.map((id) => ({ id })), links: [{ source: 0, target: 1 }] }));
    expect([ends(graph([1, 2], [])), graph([1, 2], []).warnings]).toEqual([['1-2'], []]);
    expect([ends(graph([1, 2], {})), graph([1, 2], {}).warnings]).toEqual([['1-2'], warning('positions')]);
    expect([ends(graph([2, 1, 0], [])), graph([2, 1, 0], []).warnings]).toEqual([['2-1'], warning('positions')]);
    expect(ends(graph([2, 1, 0], {}))).toEqual(['0-1']);
  });

  it("take Python's NaN as missing and its Infinity as unlimited", () => {
    const links =
      '[{"source": "a", "target": "b", "capacity": Infinity, "wavelengths": NaN, "note": "NaN \\" Infinity"}]';
    const expected = [{ id: 'f1', ...edge, note: 'NaN " Infinity' }];
    expect(read(links).fibers).toEqual(expected);
    expect(read(`{"physical": {"nodes": ${json(nodes)}, "links": ${links}}}`).fibers).toEqual(expected);
    expect(() => read(links.replace('capacity', 'length'))).toThrow(/length/);
    expect(() => read(`${links}\n,`)).toThrow(/line 2/);
  });

  it.each([
    ['holds "srlg"', { edges: [{ ...edge, optical: { srlg: 1 } }] }],
    ['"conduits" is not read as risk groups', { edges: [edge], conduits: [[0]] }],
    ['no multigraph', { multigraph: false, directed: false, links: [edge, edge], nodes }],
    ['only "links"', { links: [edge], edges: [edge] }],
  ])('warn: %s', (words, graph) => expect(read(json(graph)).warnings).toEqual(warning(words)));

  it('say which keys name the ends', () => {
    expect(() => read('[{"left": "a", "right": "b"}]')).toThrow(/"left" and "right".*"source" and "target"/);
  });
});

describe('GML', () => {
  const gml = (...edges: string[]) =>
    `graph [ node [ id 0 ] node [ id 1 ] ${edges.map((inner) => `edge [ source 0 target 1 ${inner} ]`).join(' ')} ]`;

  it("reads NetworkX's lists of none, one and several", () => {
    const one = (id: number) => `srlg "_networkx_list_start" srlg ${id}`;
    expect(read(gml(one(1), one(2), 'srlg 2 srlg 3', 'srlg "[]"', 'srlg "()"', 'srlg "()"')).groups).toEqual([
      { id: '1', links: ['f1'] },
      { id: '2', links: ['f2', 'f3'] },
      { id: '3', links: ['f3'] },
    ]);
  });

  it("reads nested attributes and yEd's labels, and leaves out its boxes", () => {
    const file = gml('data [ length 5 ] graphics [ width 1 ] LabelGraphics [ text "Troms&oslash;" ]');
    const { sites, fibers, warnings } = read(file.replace('node', 'node [ id 9 isGroup 1 ] node'));
    expect([sites.length, warnings]).toEqual([2, []]);
    expect(fibers).toEqual([{ id: 'f1', source: '0', target: '1', length: 5, label: 'Tromsø' }]);
    expect(read(gml('optical [ length 5 ]')).warnings).toEqual(warning('holds "length"'));
  });
});

describe('GraphML', () => {
  const graphml = (body: string, keys = '') =>
    `<graphml>${keys}<graph edgedefault="undirected"><node id="A"/><node id="B"/><node id="C"/>${body}</graph></graphml>`;
  const edge = (inner: string) => `<edge source="A" target="B">${inner}</edge>`;

  it.each([
    ['1', '0', '1', '0'],
    ['east', 'west', 'east', 'west'],
  ])('reads the keys of a multigraph: %s', (...ids) => {
    const edges = ['AB', 'AC', 'AC', 'BC'].map(
      ([from, to], at) => `<edge id="${ids[at]}" source="${from}" target="${to}"/>`,
    );
    expect(ends(read(graphml(edges.join(''))))).toEqual(['A-B', 'A-C', 'A-C', 'B-C']);
  });

  it("keeps yEd's label of an edge, and warns if it is a length", () => {
    const drawn = (text: string) =>
      read(
        graphml(
          edge(
            `<data key="d"><y:PolyLineEdge><y:EdgeLabel/><y:EdgeLabel>${text}</y:EdgeLabel></y:PolyLineEdge></data>`,
          ),
        ),
      );
    expect([drawn('span 1').fibers[0].label, drawn('span 1').warnings]).toEqual(['span 1', []]);
    expect(drawn('80 km').warnings).toEqual(warning('not read as a length'));
  });

  it('keeps every group of a fiber', () => {
    const keys = '<key id="s" for="node" attr.name="label"/><key id="s" for="edge" attr.name="srlg" attr.type="long"/>';
    const groups = (inner: string) => read(graphml(edge(inner), keys)).groups!.map(({ id }) => id);
    expect(groups('<data key="s">1</data><data key="s">9007199254740993</data>')).toEqual(['1', '9007199254740993']);
    expect(groups('<data key="s"><item>1</item><item>2</item></data>')).toEqual(['1', '2']);
  });

  it("goes by a nested graph's own direction", () => {
    const inner = '<graph edgedefault="directed"><edge source="A" target="B"/><edge source="B" target="A"/></graph>';
    expect(read(graphml(`<node id="box">${inner}</node>`)).fibers).toHaveLength(1);
  });
});

describe('GNPy', () => {
  const topology = (spans: [uid: string, from: string, to: string, length: number][]) => ({
    elements: [
      ...['A', 'B'].map((uid) => ({ uid, type: 'Roadm' })),
      ...spans.map(([uid, , , length]) => ({ uid, type: 'Fiber', params: { length } })),
    ],
    connections: spans.flatMap(([uid, from, to]) => [
      { from_node: from, to_node: uid },
      { from_node: uid, to_node: to },
    ]),
  });
  const parallel = (names: string[], lengths: number[]) =>
    read(json(topology(names.map((uid, at) => [uid, at < 2 ? 'A' : 'B', at < 2 ? 'B' : 'A', lengths[at]]))));

  it.each([
    ['east1', 'east2', 'west2', 'west1'],
    ['fiber (A → B)-F1', 'fiber (A → B)-F2', 'fiber (B → A)-F2', 'fiber (B → A)-F1'],
  ])('pairs parallel fibers by name: %s', (...names) => {
    const { fibers, warnings } = parallel(names, [80, 81, 79, 82]);
    expect([fibers.map(({ reverseId }) => reverseId), warnings]).toEqual([[names[3], names[2]], []]);
  });

  it('pairs others by length, with a warning', () => {
    const { fibers, warnings } = parallel(['p', 'q', 'r', 's'], [80, 120, 120.3, 80.2]);
    expect([fibers.map(({ length }) => length), warnings]).toEqual([[80.2, 120.3], warning('guess')]);
  });

  it('pairs as many directions as can be, each with an opposite one', () => {
    const directions = fc.array(
      fc.record({ source: fc.nat(2), target: fc.nat(2), length: fc.nat(9), name: fc.nat(5) }),
    );
    fc.assert(
      fc.property(directions, (list) => {
        const items = list.filter(({ source, target }) => source !== target).map((values) => ({ place: 1, values }));
        const { partners } = pairDirections(items, [({ values }) => values.name]);
        for (const [one, other] of partners) {
          expect(partners.get(other)).toBe(one);
          expect([one.values.source, one.values.target]).toEqual([other.values.target, other.values.source]);
        }
        const lone = items.filter((item) => !partners.has(item)).map(({ values }) => values);
        expect(lone.some((a) => lone.some((b) => a.source === b.target && a.target === b.source))).toBe(false);
      }),
    );
  });

  it('reads its YANG form', () => {
    const wrapped = `{"gnpy-network-topology:topology": ${fixture('gnpy.json')}}`;
    expect(read(wrapped).document).toEqual(read(fixture('gnpy.json')).document);
  });

  it('warns of a fiber with one direction, and of a span that nothing reaches', () => {
    const file = topology([
      ['p', 'A', 'B', 1],
      ['q', 'B', 'A', 1],
    ]);
    file.connections.splice(2, 1);
    expect(read(json(file)).warnings).toEqual([...warning('reaches "q"'), ...warning('no way back')]);
  });
});

describe('SNDlib', () => {
  const native = (demand: string, rest = '') =>
    `NODES (\nA\nB\n)\nLINKS (\nL ( A B ) 622 0 0 0 ( )\n)\nDEMANDS (\nD ( A B ) ${demand}\n)\n${rest}`;
  const xml = (inner: string) =>
    `<network><networkStructure/><demands><demand><source>A</source><target>B</target><demandValue>8</demandValue>${inner}</demand></demands></network>`;
  const asLinks = (logical: string) => read(native('1 1'), { logical });

  it('keeps its own unit, unless the other file states one', () => {
    const file = native('1 8000', 'META (\nunit = MBITPERSEC\n)');
    const amounts = (plant: string, logical: string) => {
      const { fibers, links, warnings } = read(plant, { logical });
      return [fibers[0].capacity, links![0].demand, ...warnings];
    };
    expect(amounts(file, file)).toEqual([622, 8000]);
    expect(amounts(file, 'from,to,demand (Gbps)\nA,B,8')).toEqual([0.622, 8]);
    expect(amounts('from,to,capacity (Tbps)\nA,B,1', file)).toEqual([1000, 8]);
  });

  it('multiplies a demand by its routing unit', () => {
    for (const file of [native('155 8.00 UNLIMITED'), xml('<routingUnit>155</routingUnit>')])
      expect(asLinks(file)).toMatchObject({ links: [{ demand: 1240 }], warnings: [] });
  });

  it.each([
    ['hops', native('1 8 3')],
    ['hops', xml('<maxPathLength>3</maxPathLength>')],
    ['admissible', native('1 8', 'ADMISSIBLE_PATHS (\nD ( P ( L ) )\n)')],
    ['admissible', xml('<admissiblePaths><admissiblePath/></admissiblePaths>')],
  ])('warns of limits on routes: %s', (words, file) => expect(asLinks(file).warnings).toEqual(warning(words)));
});

it("reads NetworkX's edge list", () => {
  const { fibers, groups } = read(`A B {'length': 2.5, 'srlg': ('x', "o'y"), 'capacity': inf, 'lit': True}\nB C {}\n`);
  expect(fibers[0]).toEqual({ id: 'f1', source: 'A', target: 'B', length: 2.5, lit: true });
  expect([fibers.length, groups!.map(({ id }) => id)]).toEqual([2, ['x', "o'y"]]);
  expect(() => read("New York Boston {'length': 1}")).toThrow(/line 1: .*without spaces/);
});

it('warns of a section of LGF that is not read', () => {
  expect(read(fixture('plant.lgf').replace('@srlgs', '@ducts')).warnings).toEqual(warning('"@ducts"'));
});

describe('a format that is not read', () => {
  const bytes = (text: string) => Buffer.from(text, 'latin1');

  it.each([
    ['DOT', '/* core */\nstrict graph "my net"\n{\n a -- b\n}'],
    ['DOT', 'digraph{a->b}'],
    ['draw.io', '<?xml version="1.0"?>\n<!-- <a> -->\n<mxfile><diagram/></mxfile>'],
    ['GEXF', '<gexf version="1.3"/>'],
    ['HTML', '<!DOCTYPE html>\n<html><br>'],
    ['YAML', 'network:\n  links:\n    - source: A\n      target: B\n'],
    ['YAML', '# plant\n---\n- {source: A, target: B}\n- {source: B, target: C}\n'],
    ['YAML', 'links:\n- [A, B]\n- [B, C]\n'],
    ['TGF', '1 Alder\n2 Birch Hill\n3 Cedar\n#\n1 2 north\n2 3\n'],
    ['TGF', '# plant\n1\n2\n#\n1 2\n#\n'],
    ['Pajek', '% core\n*Vertices 2\n1 "a"\n2 "b"\n*Edges\n1 2\n'],
    ['Matrix Market', '%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 5\n3 2 4\n'],
    ['adjacency list', '#save.py\n# GMT Mon Jan  5 10:00:00 2026\n# \n1 2 3\n2 3\n'],
    ['DIMACS', 'c core\np edge 2 1\ne 1 2\n'],
    ['Mermaid', 'graph LR\nA --- B\n'],
    ['JSON Lines', '{"source": "a", "target": "b"}\n{"source": "b", "target": "c"}\n'],
    ['SNDlib model', '?SNDlib native format; type: model; version: 1.0\nLINK_MODEL = UNDIRECTED\n'],
    ['.xls', bytes('\xd0\xcf\x11\xe0\xa1\xb1')],
    ['shapefile', bytes('\0\0\x27\x0a\0\0\0\0')],
    ['PDF', bytes('%PDF-1.7\n\xe2\xe3')],
    ['.ods', bytes(`PK\x03\x04${'\0'.repeat(26)}mimetypeapplication/vnd.oasis.opendocument.spreadsheet`)],
  ])('is named: %s', (name, content) => expect(() => read(content)).toThrow(name));

  it.each([
    'Network: core\nDate: 2026\nfrom,to\nA,B\n',
    'from,to,note\nA,B,owner: us\nB,C,owner: them\n',
    'from to\nA B\n#\nB C\nC A\n',
    'graph,from,to\ncore,A,B\n',
    '[Fibers]\nfrom,to\nA,B\n',
  ])('is not seen in a table: %j', (table) => expect(ends(read(table))).toContain('A-B'));
});
