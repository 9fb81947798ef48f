import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createNetwork, exportNetwork, loadNetwork, mapSync } from '../../src/index.js';
import { EXAMPLE } from '../support/cli.js';
import { describeShared, sharedPath } from '../support/shared.js';
import { read } from './support.js';

const [A, B, C] = [
  [5, 50],
  [6, 50],
  [5.5, 51],
];
const feature = (type, coordinates, properties = {}) => ({
  type: 'Feature',
  properties,
  geometry: { type, coordinates },
});
const point = (name, at, more = {}) => feature('Point', at, { name, ...more });
const line = (points, properties = {}) => feature('LineString', points, properties);
const map = (features, more = {}) => JSON.stringify({ type: 'FeatureCollection', ...more, features });
const SITES = [point('A', A), point('B', B), point('C', C)];
const ends = ({ fibers }) => fibers.map(({ source, target }) => `${source}-${target}`).join(' ');
const said = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

describe('GeoJSON', () => {
  it('says which property gave the lines their ids', () => {
    const tables = [];
    const { fibers } = read(map([...SITES, line([A, B], { name: 'North' })]), {
      onTable: (table) => tables.push(table),
    });
    expect(fibers[0].id).toBe('North');
    expect(tables).toMatchObject([{ columns: [{ name: 'name', field: 'id' }], unused: [] }]);
  });

  it('keeps a course from source to target, and measures it', () => {
    const { fibers, warnings } = read(
      map([...SITES, line([[6, 50, 120], [6, 51], [5, 51], A], { from: 'a', to: 'B' })]),
    );
    expect(fibers).toMatchObject([
      { source: 'A', target: 'B', geometry: [A, [5, 51], [6, 51], B], length: expect.closeTo(292.4, 1) },
    ]);
    expect(warnings).toEqual([]);
  });

  it('joins ends to the nearest site, says how far, and joins nothing that only crosses', () => {
    const lines = [line([[5.004, 50], B]), line([C, [5.5, 49]], { name: 'spur' }), line([C, [5.2, 49.5], A])];
    const plant = read(map([...SITES, ...lines]));
    expect(ends(plant)).toBe('A-B C-A');
    expect(plant.warnings).toEqual(said(/features\[4\].* within 500 m .*"spur"/, /ends 286 m from a site/));
    expect(ends(read(map([...SITES, ...lines]), { joinWithin: 200 }))).toBe('C-A');
    expect(() => read(map(lines))).toThrow(/no points.*--sites/);
    expect(ends(read(map(lines), { sites: 'name,lon,lat\nA,5,50\nB,6,50\nC,5.5,51' }))).toBe('A-B C-A');
    expect(ends(read(map(lines), { sites: map(SITES) }))).toBe('A-B C-A');
  });

  it('joins across the antimeridian', () => {
    const plant = read(
      map([
        point('W', [179.999, 0]),
        point('E', [-170, 0]),
        line([
          [-179.999, 0],
          [-170, 0],
        ]),
      ]),
    );
    expect(ends(plant)).toBe('W-E');
  });

  it('finds the property that the ends name, by where the lines are', () => {
    const sites = [point('A', A, { id: 1, no: 2 }), point('B', B, { id: 2, no: 3 }), point('C', C, { id: 3, no: 1 })];
    expect(ends(read(map([...sites, line([A, B], { from: 2, to: 3 })])))).toBe('1-2');
  });

  it('does without ids that were never filled in', () => {
    const Id = 0;
    expect(
      ends(read(map([point('A', A, { Id }), point('B', B, { Id }), line([A, B], { Id }), line([A, C, B], { Id })]))),
    ).toBe('A-B A-B');
  });

  it('does not take the origin of the data for an end', () => {
    expect(ends(read(map([...SITES, line([A, B], { source: 'survey' })])))).toBe('A-B');
  });

  it('places sites that only lines name, whichever way those were drawn', () => {
    const { sites } = read(map([line([B, A], { from: 'A', to: 'B' }), line([C, B], { from: 'B', to: 'C' })]));
    expect(sites.map(({ lon, lat }) => [lon, lat])).toEqual([A, B, C]);
  });

  it('chains the parts of a line in any order, and parts them at sites', () => {
    const course = [A, [5.2, 50.1], [5.4, 49.9], [5.7, 50.1], B];
    const parts = course.slice(1).map((to, at) => [course[at], to]);
    fc.assert(
      fc.property(fc.shuffledSubarray(parts, { minLength: 4 }), fc.nat(15), fc.boolean(), (order, flips, named) => {
        const drawn = order.map((part, at) => ((flips >> at) & 1 ? part.toReversed() : part));
        const [fiber, ...rest] = read(
          map([...SITES, feature('MultiLineString', drawn, named ? { from: 'A', to: 'B' } : {})]),
        ).fibers;
        expect([fiber.geometry, rest]).toEqual([fiber.source === 'A' ? course : course.toReversed(), []]);
      }),
    );
    expect(
      ends(
        read(
          map([
            ...SITES,
            feature('MultiLineString', [
              [A, B],
              [B, C],
              [C, A],
            ]),
          ]),
        ),
      ),
    ).toBe('A-B B-C C-A');
  });

  it('does not let a line drawn twice pass for a spare in silence', () => {
    const both = read(map([...SITES, line([A, B]), line([B, A]), line([B, [5.5, 49], A])]));
    expect([ends(both), both.warnings]).toEqual(['A-B B-A', said(/read as one fiber/)]);
    expect(read(map([...SITES, line([A, B]), line([A, B])])).warnings).toEqual(said(/repeats the course/));
  });

  it('sees that lengths are in meters', () => {
    const { fibers, warnings } = read(map([...SITES, line([A, B], { length: 73_000 })]));
    expect([fibers[0].length, warnings]).toEqual([73, said(/read as meters/)]);
  });

  it('never takes projected coordinates for degrees', () => {
    const crs = (name) => ({ crs: { type: 'name', properties: { name } } });
    const drawn = (a, b) => [point('A', a), point('B', b), line([a, b])];
    for (const text of [
      map(drawn([0, 0], [30, 40]), crs('urn:ogc:def:crs:EPSG::25832')),
      map(drawn([5e5, 5e6], [500_030, 5_000_040])),
    ]) {
      const { sites, fibers, warnings } = read(text);
      expect(sites.map(Object.keys)).toEqual([
        ['id', 'x', 'y'],
        ['id', 'x', 'y'],
      ]);
      expect([fibers, warnings]).toEqual([[{ id: 'f1', source: 'A', target: 'B', length: 0.05 }], said(/not degrees/)]);
    }
    const { sites } = read(map(drawn([0, 0], [556_597.454, 6_446_275.841]), crs('EPSG:3857')));
    expect(sites[1]).toEqual({ id: 'B', lon: 5, lat: 50 });
    expect(() => read(map(drawn([35, 139], [34, 135])))).toThrow(/longitude and then the latitude/);
  });
});

describe('what is written', () => {
  const pacific = {
    version: 1,
    owner: 'us',
    physical: {
      note: 1,
      nodes: [
        { id: 'A', lon: 170, lat: 10, kind: 'hut', router: 'mx' },
        { id: 'B', lon: 190, lat: 20 },
        { id: 'C', lon: 171, lat: 0 },
      ],
      links: [
        {
          id: 'f1',
          source: 'A',
          target: 'B',
          geometry: [
            [170, 10],
            [175, 12],
            [190, 20],
          ],
        },
        {
          id: 'f2',
          source: 'A',
          target: 'C',
          geometry: [
            [170, 10],
            [171, 0],
          ],
          kind: 'aerial',
        },
        {
          id: 'f3',
          source: 'C',
          target: 'A',
          geometry: [
            [171, 0],
            [172, 5],
            [170, 10],
          ],
        },
        { id: 'f4', source: 'B', target: 'C', geometry: 'ours' },
      ],
    },
    logical: { nodes: [{ id: 'B', vendor: 'x' }], links: [{ id: 'l1', source: 'A', target: 'C', route: ['f3'] }] },
    riskGroups: [{ id: 'duct', links: ['f1', 'f2'] }],
  };
  const write = (document, to) => exportNetwork(document, { to, onWarning() {} });

  it('as GeoJSON reads back whole', () => {
    for (const document of [pacific, mapSync(loadNetwork(EXAMPLE))]) {
      expect(read(write(document, 'geojson')).document).toEqual(JSON.parse(JSON.stringify(document)));
    }
  });

  it('as GeoJSON follows courses, and edits made in a GIS', () => {
    const { features } = JSON.parse(write(pacific, 'geojson'));
    expect(features[7].geometry.coordinates).toEqual([
      [170, 10],
      [172, 5],
      [171, 0],
    ]);
    features[4].geometry.coordinates.splice(1, 0, [169, 5]);
    const saved = features.map(({ type, properties, geometry }) => ({
      type,
      properties: { route: null, ...properties },
      geometry,
    }));
    const { fibers, links, groups, document } = read(map(saved));
    expect([fibers.length, links, groups, document.logical?.nodes]).toEqual([
      4,
      pacific.logical.links,
      pacific.riskGroups,
      [{ id: 'B' }],
    ]);
    expect(fibers[1].geometry).toEqual([
      [170, 10],
      [169, 5],
      [171, 0],
    ]);
  });

  it.each(['csv', 'graphml'])('as %s keeps courses', (to) => {
    const courses = (fibers) => fibers.map(({ geometry }) => geometry);
    expect(courses(read(write(pacific, to)).fibers)).toEqual(courses(pacific.physical.links));
  });
});

describe('KML', () => {
  const mark = (name, body) => `<Placemark><name>${name}</name>${body}</Placemark>`;
  const spot = (at) => `<Point><coordinates>${at},0</coordinates></Point>`;
  const path = (...points) =>
    `<LineString><coordinates>\n${points.map((at) => at.join(', ')).join('\n\t')}\n</coordinates></LineString>`;
  const folder = (name, ...marks) => `<Folder><name>${name}</name>${marks.join('')}</Folder>`;
  const kml = (...parts) =>
    `<kml xmlns="http://www.opengis.net/kml/2.2"><Document>${folder('Sites', mark('A', spot(A)), mark('B', spot(B)), mark('C', spot(C)))}${parts.join('')}</Document></kml>`;

  it.each([
    '<ExtendedData><Data name="SRLG"><value>R&amp;D</value></Data><Data name="km"><value>80</value></Data></ExtendedData>',
    '<ExtendedData><SchemaData><SimpleData name="SRLG">R&amp;D</SimpleData><SimpleData name="km">80</SimpleData></SchemaData></ExtendedData>',
    '<description><![CDATA[<table><tr><td>x</td></tr><tr><td><table><TR><th>SRLG</th><td>R&amp;D</td></TR><tr bgcolor="#eee"><td>km</td><td>80</td></tr><tr><td>capacity</td><td>&lt;Null&gt;</td></tr></table></td></tr></table>]]></description>',
    '<description><table><tr><td><b>SRLG</b></td><td>R&amp;D</td></tr><tr><td>km</td><td>80</td></tr></table></description>',
    '<description><![CDATA[<b>SRLG:</b> R&#38;D<br/>km = 80]]></description>',
  ])('reads the attributes in %s', (attributes) => {
    const { fibers, groups } = read(kml(mark('west', attributes + path(A, B))));
    expect([fibers, groups]).toMatchObject([
      [{ id: 'west', source: 'A', target: 'B', length: 80 }],
      [{ id: 'R&D', links: ['west'] }],
    ]);
  });

  it('reads folders and MultiGeometry, and tells of what it leaves out', () => {
    const bent = mark(
      'ab',
      `<MultiGeometry>${spot([5.5, 49])}${path(A, [5.5, 49])}${path(B, [5.5, 49])}</MultiGeometry>`,
    );
    const text = kml(
      folder('Built', folder('2019', bent)),
      folder('Planned', mark('bc', path(B, C))),
      mark('area', '<Polygon/>'),
      '<NetworkLink/>',
    );
    const plant = read(text);
    expect([ends(plant), plant.sites.length, plant.fibers[0].folder]).toEqual(['A-B B-C', 3, 'Built/2019']);
    expect(plant.warnings).toEqual(
      said(/not followed/, /"Built\/2019" \(1\) and "Planned" \(1\)/, /no point and no line/, /Planned/),
    );
    expect(ends(read(text, { activeOnly: true }))).toBe('A-B');
  });

  it('takes a repeated point for one site, and a repeated name for two', () => {
    const plant = read(kml(mark('A', spot(A)), mark('B', spot([7, 50])), mark('x', path(A, [7, 50]))));
    expect([plant.sites.map(({ id }) => id), ends(plant)]).toEqual([['A', 'B (1)', 'C', 'B (2)'], 'A-B (2)']);
  });

  it('refuses a broken position', () => {
    expect(() => read(kml(mark('x', spot('5,1,50,2'))))).toThrow(/line 1: "5,1,50,2,0" is no position/);
  });
});

describe('the Open Fibre Data Standard', () => {
  const node = (id, name, coordinates) => ({ id, name, location: { type: 'Point', coordinates } });
  const network = (name, more = {}) => ({
    id: name,
    name,
    nodes: [node('1', 'A', A), node('2', 'B', B)],
    spans: [
      { id: '1', start: '1', end: '2', route: { type: 'LineString', coordinates: [B, C, A] }, capacity: 10, ...more },
    ],
  });

  it('gives the same from JSON and from GeoJSON', () => {
    const json = read(JSON.stringify({ networks: [network('N', { fibreLength: 240 })] }));
    expect(json.fibers).toEqual([
      { id: '1', source: '1', target: '2', capacity: 10, length: 240, geometry: [A, C, B] },
    ]);
    const [start, end] = network('N').nodes;
    const spans = read(
      map([line([B, C, A], { id: '1', start, end, capacity: 10, fibreLength: 240, network: { id: 'N' } })]),
    );
    expect([spans.document.physical, spans.warnings]).toEqual([json.document.physical, []]);
  });

  it('keeps the ids of two networks apart', () => {
    const plant = read(JSON.stringify({ networks: [network('N'), network('M')] }));
    expect([ends(plant), plant.warnings]).toEqual(['1/1-1/2 2/1-2/2', said(/share no site/)]);
  });
});

describe('lengths in a plant with some coordinates', () => {
  const nodes = [
    { id: 'A', lon: 0, lat: 0 },
    { id: 'B', lon: 1, lat: 0 },
    { id: 'C', lon: 5, lat: 0 },
    { id: 'J' },
    { id: 'Leaf' },
  ];
  const links = ['A B', 'B J', 'J C', 'A Leaf'].map((pair) => ({
    source: pair.split(' ')[0],
    target: pair.split(' ')[1],
  }));
  const expected = [111.195, 222.39, 222.39, 111.195];

  it('are estimated only where they are missing, with one warning', () => {
    const { fibers, warnings } = read(JSON.stringify({ nodes, links }));
    expect(fibers.map(({ length }) => length)).toEqual(expected);
    expect(fibers.map(({ lengthEstimated }) => lengthEstimated)).toEqual([undefined, true, true, true]);
    expect(warnings).toEqual(said(/"J" has no coordinates, like 1 other.* 3 fibers is estimated/));
  });

  it('are the same in a document, which stays as it is', () => {
    const network = createNetwork({ physical: { nodes, links } }, { onWarning() {} });
    expect([[...network.layers.length], network.warnings]).toEqual([expected, said(/3 fibers is estimated/)]);
    expect(network.document.physical.links[1]).not.toHaveProperty('length');
  });
});

describeShared('maps as planners get them', () => {
  const path = (name) => sharedPath(`data/planners/ofds/${name}`);
  const load = (name, options = {}) => loadNetwork(path(name), { onWarning() {}, ...options }).physical;

  it.each([
    ['ofds_NOFBI_kenya.json', 102, 111],
    ['ANG_TEL_ofds-json_16nov2025.json', 33, 40],
    ['OFDS-Chorus-National-Fibre-Backbone-29-03-2026_ofds-json_29mar2026.json', 45, 56],
    ['ofds_liquid_kenya.json', 18, 21],
  ])('%s has %i sites and %i fibers with courses', (name, sites, fibers) => {
    const { nodes, links } = load(name);
    expect([nodes.length, links.length, links.filter(({ geometry }) => geometry).length]).toEqual([
      sites,
      fibers,
      fibers,
    ]);
  });

  it('are the same as JSON and as GeoJSON', () => {
    const essence = ({ nodes, links }) => [
      nodes.map(({ id, label, lon, lat }) => [id, label, lon, lat].join()).sort(),
      links.map(({ id, source, target, length }) => [id, source, target, length].join()),
    ];
    const spans = load('ofds_NOFBI_Kenya_spans.geojson', { sites: path('ofds_NOFBI_Kenya_nodes.geojson') });
    expect(essence(spans)).toEqual(essence(load('ofds_NOFBI_kenya.json')));
  });
});
