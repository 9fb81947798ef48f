import { expect, it } from 'vitest';
import { loadNetwork, type LoadOptions } from '../../src/formats/index.js';
import { describeShared, sharedJson, sharedPath } from '../support/shared.js';

const load = (file: string, options: LoadOptions = {}) =>
  loadNetwork(sharedPath(`data/${file}`), { onWarning: () => undefined, ...options });

describeShared('public network files', () => {
  it('loads each with its known counts', { timeout: 60_000 }, () => {
    const expected = sharedJson('data/counts.json');
    const counts = Object.keys(expected).map((file) => {
      try {
        const { nodes, links } = load(file).physical;
        return [file, { sites: nodes.length, fibers: links.length }];
      } catch (error) {
        return [file, String(error)];
      }
    });
    expect(Object.fromEntries(counts)).toEqual(expected);
  });

  it.each(['sndlib/france.txt', 'sndlib/france.xml', 'topohub/gabriel100.json', 'topohub/pioro40.json'])(
    'keeps the plane coordinates of %s out of lon and lat',
    (file) => {
      for (const site of load(file).physical.nodes) expect([typeof site.x, site.lon]).toEqual(['number', undefined]);
    },
  );

  it('reads both SNDlib notations alike, demands included', () => {
    const [native, xml] = ['txt', 'xml'].map((type) =>
      load(`sndlib/janos-us.${type}`, { logical: sharedPath(`data/sndlib/janos-us.${type}`) }),
    );
    expect(native.logical!.links).toHaveLength((26 * 25) / 2);
    expect([native.physical, native.logical]).toEqual([xml.physical, xml.logical]);
  });

  it('reads both layers of a Net2Plan design, with routes and groups', () => {
    const { logical, riskGroups } = load('net2plan/example7nodes_ipOverWDM.n2p');
    // Two links take another route back.
    expect([logical!.links.length, logical!.links.filter(({ route }) => route).length]).toEqual([65, 63]);
    expect(riskGroups!.map(({ links }) => links.length)).toEqual(Array(8).fill(1));
  });
});
