import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { toCsv } from '../../src/formats/csv-text.js';
import { exportNetwork, type ExportOptions } from '../../src/formats/index.js';
import { createNetwork } from '../../src/network/network.js';
import { fixture, read } from './support.js';

const PIECES = [...'aZ7é😀 ,;|"\'<>&=+-@#[]\\\t\n', ']]>', '&amp;', '=1+1', 'total'];
const text = fc
  .array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 5 })
  .map((pieces) => pieces.join('').trim())
  .filter(Boolean);

/** Three sites in a line, with two parallel fibers that run opposite ways, under awkward names. */
const awkward = fc
  .tuple(fc.uniqueArray(text, { minLength: 9, maxLength: 9 }), text, fc.integer({ min: 0, max: 1e7 }))
  .map(([[a, b, c, f, g, h, l, m, duct], label, meters]) =>
    createNetwork({
      physical: {
        nodes: [a, b, c].map((id, at) => ({ id, label, lon: at - 1.125, lat: 50.5 })),
        links: [
          { id: f, source: a, target: b, length: meters / 1000, capacity: 40, note: label },
          { id: g, source: b, target: a, length: 2, wavelengths: 8 },
          { id: h, source: b, target: c, length: 1.234, unavailability: 1e-7 },
        ],
      },
      logical: {
        links: [
          { id: l, source: a, target: c, route: [f, h], pinned: true },
          { id: m, source: c, target: a, demand: 5 },
        ],
      },
      riskGroups: [{ id: duct, links: [g, h], unavailability: 0.5 }],
    }).toJSON(),
  );

const write = (document, options: ExportOptions) => exportNetwork(document, { onWarning: () => undefined, ...options });
const ring = read(fixture('document.json'), {
  logical: fixture('links.csv'),
  riskGroups: fixture('groups.csv'),
}).document;

describe('writers', () => {
  it('write GraphML that reads back', () => {
    fc.assert(
      fc.property(awkward, (document) => {
        const graphml = write(document, { to: 'graphml' });
        expect(read(graphml).document).toEqual(document);
        expect(read(graphml, { logical: write(document, { to: 'graphml', part: 'links' }) }).document).toEqual(
          document,
        );
      }),
      { numRuns: 100, seed: 1 },
    );
  });

  it('write CSV that reads back', () => {
    fc.assert(
      fc.property(awkward, (document) => {
        const [fibers, logical, riskGroups] = (['fibers', 'links', 'groups'] as const).map((part) =>
          write(document, { to: 'csv', part }),
        );
        expect(read(fibers, { logical, riskGroups }).document).toEqual(document);
      }),
      { numRuns: 100, seed: 1 },
    );
  });

  it('keep formulas as text, and numbers as numbers', () => {
    expect(toCsv([['=A1', '+1', '-x', '@y', ' =1', 'a"b', -1.5, 7n, undefined]])).toBe(
      `'=A1,'+1,'-x,'@y,' =1,"a""b",-1.5,7,\n`,
    );
  });

  it('keep XML well-formed around control characters', () => {
    const named = (site: object) => ({ physical: { nodes: [{ id: 'A', ...site }], links: [] } });
    expect(read(write(named({ label: 'a\x07b' }), { to: 'graphml' })).sites[0].label).toBe('a\uFFFDb');
    expect(() => write(named({ id: '\x07' }), { to: 'graphml' })).toThrow(/XML cannot hold/);
  });

  it('draw a link along its route', () => {
    const { features } = JSON.parse(write(ring, { to: 'geojson' }));
    expect(features).toHaveLength(4 + 4 + 3 + 2);
    const { geometry } = features.find(({ properties }) => properties.id === 'l1');
    expect(geometry).toEqual({
      type: 'LineString',
      coordinates: ring.physical.nodes.slice(0, 3).map(({ lon, lat }) => [lon, lat]),
    });
  });

  it('cut a line at the antimeridian', () => {
    const { document } = read('from,to,from lon,from lat,to lon,to lat\nA,B,170,10,-170,20');
    const { geometry } = JSON.parse(write(document, { to: 'geojson' })).features[2];
    expect(JSON.stringify(geometry.coordinates)).toBe('[[[170,10],[180,15]],[[-180,15],[-170,20]]]');
  });

  it('say what they cannot write', () => {
    const { document } = read(fixture('plant.csv'));
    expect(() => write(document, { to: 'geojson' })).toThrow(/needs degrees/);
    expect(() => write(document, { to: 'csv', part: 'links' })).toThrow(/--logical/);
    const warnings: string[] = [];
    write(ring, { to: 'csv', onWarning: (message) => warnings.push(message) });
    expect(warnings).toEqual([expect.stringContaining('--part links and --part groups')]);
  });
});
