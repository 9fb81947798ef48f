import { Command } from 'commander';
import fc from 'fast-check';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { addGenerate } from '../../src/cli/generate.js';
import { generateLayer, generateNetwork } from '../../src/generators/index.js';
import { greatCircle } from '../../src/network/geography.js';
import { edgeConnectivity } from '../../src/paths/index.js';
import { networks } from '../support/arbitraries.js';
import { onKernel } from '../support/kernels.js';

const ends = (links) => links.map(({ source, target }) => [source, target].sort().join(' '));
const routersOf = ({ logical }) => [...new Set(logical.links.flatMap(({ source, target }) => [source, target]))];
const connectivityOf = (document, options = {}) => edgeConnectivity(document, options).connectivity;

describe('plants', () => {
  it('makes Harary graphs and G(n,k) with exactly the connectivity and the fibers of their definitions', () => {
    for (let sites = 3; sites <= 12; sites++) {
      for (let k = 2; k < sites; k++) {
        const fibers = { harary: Math.ceil((k * sites) / 2), gnk: k * (sites - k - 1) + (k * (k + 1)) / 2 };
        for (const [plant, count] of Object.entries(fibers)) {
          const document = generateNetwork({ plant, sites, connectivity: k });
          const { links } = document.physical;
          expect([connectivityOf(document), links.length, new Set(ends(links)).size]).toEqual([k, count, count]);
          expect(document.logical).toBeUndefined();
        }
      }
    }
  });

  it('makes meshes of any size that have no bridge and a mean degree near 3', () => {
    const property = fc.property(fc.integer({ min: 3, max: 150 }), fc.nat(), (sites, seed) => {
      const document = generateNetwork({ plant: 'mesh', sites, seed });
      const { links } = document.physical;
      expect(connectivityOf(document)).toBeGreaterThanOrEqual(2);
      expect(new Set(ends(links)).size).toBe(links.length);
      if (sites >= 20) expect(Math.abs((2 * links.length) / sites - 3)).toBeLessThanOrEqual(0.3);
    });
    fc.assert(property);
  });

  it('keeps a large mesh on the globe', () => {
    const { nodes } = generateNetwork({ plant: 'mesh', sites: 30_000 }).physical;
    expect(nodes.every(({ lon, lat }) => Math.abs(lon) <= 180 && Math.abs(lat) <= 60)).toBe(true);
  });
});

describe('IP layers', () => {
  const mesh = generateNetwork({ plant: 'mesh', sites: 300 });

  it('places routers only where no single cut parts them, and leaves no link a bridge', () => {
    const plants = networks({ sites: 9, weak: true });
    const property = fc.property(plants, fc.constantFrom('near', 'far', 'ring'), fc.nat(), (given, layer, seed) => {
      const ids = given.physical.nodes.map(({ id }) => id);
      const hasRing = ids.some((a) => ids.some((b) => a < b && connectivityOf(given, { between: [a, b] }) > 1));
      if (!hasRing) return void expect(() => generateLayer(given, { layer })).toThrow(/no ring/);
      const document = generateLayer(given, { layer, seed });
      expect(connectivityOf(document, { between: routersOf(document) })).toBeGreaterThanOrEqual(2);
      expect(connectivityOf(document, { layer: 'logical' })).toBeGreaterThanOrEqual(2);
      expect([document.physical, document.riskGroups]).toEqual([given.physical, given.riskGroups]);
    });
    fc.assert(property);
  });

  it.each(['near', 'far'])('gives a %s layer as many distinct links as asked, up to all', (layer) => {
    for (const links of [12, 20, 66]) {
      const document = generateLayer(mesh, { layer, routers: 12, links });
      expect([routersOf(document).length, new Set(ends(document.logical.links)).size]).toEqual([12, links]);
    }
  });

  it('keeps near links much shorter than far ones', () => {
    const site = Object.fromEntries(mesh.physical.nodes.map((node) => [node.id, node]));
    const [near, far] = ['near', 'far'].map((layer) => {
      const { links } = generateLayer(mesh, { layer, routers: 100 }).logical;
      return links.reduce((total, { source, target }) => total + greatCircle(site[source], site[target]), 0);
    });
    expect(near).toBeLessThan(far / 3);
  });

  it.each(['harary', 'gnk'])('makes a %s layer of the asked connectivity', (layer) => {
    const document = generateNetwork({ plant: 'ring', sites: 30, layer, routers: 11, layerConnectivity: 5 });
    expect([routersOf(document).length, connectivityOf(document, { layer: 'logical' })]).toEqual([11, 5]);
  });

  it('draws demands and capacities from their ranges, without changing the links or the input', () => {
    const given = { ...structuredClone(mesh), result: {} };
    const { logical, physical, result } = generateLayer(given, { demands: [1, 3], capacities: [7, 8] });
    expect(new Set(logical.links.map(({ demand }) => demand))).toEqual(new Set([1, 2, 3]));
    expect(new Set(physical.links.map(({ capacity }) => capacity))).toEqual(new Set([7, 8]));
    expect(ends(logical.links)).toEqual(ends(generateLayer(mesh).logical.links));
    expect([given, result]).toEqual([{ ...mesh, result: {} }, undefined]);
  });

  it('depends on the seed and not on the kernel', () => {
    const make = (seed) => generateNetwork({ plant: 'mesh', sites: 60, routers: 20, seed });
    expect(onKernel('fallback', () => make(5))).toEqual(make(5));
    expect(make(6).logical).not.toEqual(make(5).logical);
  });
});

it.each([
  [{ plant: 'star' }, /plant must be mesh, ring, harary or gnk/],
  [{ sites: 2 }, /sites must be a whole number from 3/],
  [{ connectivity: 3 }, /connectivity is for harary and gnk/],
  [{ plant: 'harary', connectivity: 10 }, /sites must be more than connectivity/],
  [{ plant: 'gnk', sites: 1e6, connectivity: 1000 }, /past the limit/],
  [{ routers: 11 }, /no room for 11 routers/],
  [{ routers: 4, links: 7 }, /links must be a whole number from 4 to 6/],
  [{ layer: 'ring', links: 7 }, /links is for near and far/],
  [{ layerConnectivity: 3 }, /layerConnectivity is for harary and gnk/],
  [{ demands: [5] }, /two numbers/],
  [{ capacities: [5, 4] }, /the most of capacities/],
  [{ router: 4 }, /routers/],
])('refuses %j', (options, message) => {
  expect(() => generateNetwork({ plant: 'ring', sites: 10, ...options })).toThrow(message);
});

it('writes from the command line what the functions return', () => {
  const folder = mkdtempSync(join(tmpdir(), 'crosslayer-'));
  const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  onTestFinished(() => {
    write.mockRestore();
    rmSync(folder, { recursive: true });
  });
  const generate = (words, ...files) => {
    const program = new Command().exitOverride();
    addGenerate(program);
    program.parse(['generate', ...words.split(' '), ...files], { from: 'user' });
    return write.mock.lastCall[0];
  };
  const file = join(folder, 'plant.json');
  expect(generate('harary --sites 9 --connectivity 4 -o', file)).toContain('9 sites and 18 fibers');
  const plant = generateNetwork({ plant: 'harary', sites: 9, connectivity: 4 });
  expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual(plant);
  expect(JSON.parse(generate('layer --layer far --routers 5 --demands 1,9 --seed 3 --json', file))).toEqual(
    generateLayer(plant, { layer: 'far', routers: 5, demands: [1, 9], seed: 3 }),
  );
});
