import { readdirSync, readFileSync, statSync } from 'node:fs';
import { afterEach, describe, expect, it, vi } from 'vitest';
import {
  createNetwork,
  findDisjointPathsAsync,
  loadNetwork,
  loadNetworkAsync,
  map,
  mapSync,
  protectionTreesSync,
  provisionSync,
  study,
  verify,
  verifySync,
} from '../../src/index.js';
import { crosslayer, ROOT } from '../support/cli.js';
import { sketch } from '../support/documents.js';
import { describeShared, sharedPath } from '../support/shared.js';

const FILE = `${ROOT}test/fixtures/answers/misspelt-keys.json`;
const misspelt = () => JSON.parse(readFileSync(FILE, 'utf8'));
const EXPECTED = [
  'the key "riskgroups" at the top level is kept, but not read. Did you mean "riskGroups"?',
  'the key "wavelength" of fiber "f1" and 2 more is kept, but not read. Did you mean "wavelengths"?',
];

function warningsWith(part: string, keys: object) {
  const document = { ...sketch('A-B B-C C-A', 'A-B B-C C-A'), riskGroups: [{ id: 'A', links: ['f0'] }] };
  const { physical, logical, riskGroups } = document;
  const item = {
    document,
    physical,
    site: physical.nodes[0],
    fiber: physical.links[0],
    link: logical.links[0],
    group: riskGroups[0],
  }[part];
  Object.assign(item, keys);
  const network = createNetwork(document, { onWarning: () => {} });
  expect(network.toJSON()).toMatchObject(document);
  return network.warnings;
}

describe('a key that is not read', () => {
  it.each([
    ['document', 'risk_groups', 'riskGroups'],
    ['physical', 'riskGroups', 'riskGroups'],
    ['site', 'Unavailabilty', 'unavailability'],
    ['fiber', 'wavelenght', 'wavelengths'],
    ['fiber', 'length_km', 'length'],
    ['fiber', 'srlg', 'riskGroups'],
    ['link', 'maxlength', 'maxLength'],
    ['link', 'Avoid', 'avoid'],
    ['link', 'diversity', 'diverse'],
    ['link', 'pined', 'pinned'],
    ['group', 'unavailibility', 'unavailability'],
  ])('%s: %s is taken for %s', (part, key, meant) => {
    expect(warningsWith(part, { [key]: ['x'] })).toEqual([expect.stringMatching(`"${key}" .*Did you mean "${meant}"`)]);
  });

  it('leaves ordinary keys alone', () => {
    const keys = {
      router: 1,
      reverse: 1,
      availability: 1,
      minLength: 1,
      sourceX: 1,
      ID: 1,
      constructor: 1,
      avoid: null,
    };
    for (const part of ['document', 'site', 'fiber', 'link']) expect(warningsWith(part, keys)).toEqual([]);
  });

  it.each([{ maxLength: '80 km' }, { maxLength: -1 }, { avoid: 'f0' }, { avoid: [{}] }, { diverse: true }])(
    'keeps %j as the user’s own',
    (keys) =>
      expect(warningsWith('link', keys)).toEqual([
        expect.stringMatching(/of link "l0" is kept, but not read. Expected/),
      ]),
  );
});

it('tells of an id to avoid that names nothing, or several things', () => {
  expect(warningsWith('link', { avoid: ['f1', 'f11', 'A'] })).toEqual([
    expect.stringMatching(/^"f11" .* rules out nothing. Did you mean "f1"/),
    expect.stringMatching(/^"A" .* is a risk group and a site, and each is avoided/),
  ]);
});

describe('where warnings go', () => {
  afterEach(() => vi.restoreAllMocks());
  const routed = () => structuredClone(mapSync(createNetwork(misspelt(), { onWarning: () => {} })));
  const emitted = () => {
    const spy = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    return () => spy.mock.calls.map(([message]) => String(message)).filter((message) => message.includes('the key'));
  };

  it.each(
    Object.entries({
      createNetwork,
      mapSync,
      verifySync,
      protectionTreesSync,
      map,
      verify,
      provisionSync: (document, options) => {
        for (const link of document.logical.links) link.demand = 1;
        for (const fiber of document.physical.links) fiber.capacity = 9;
        return provisionSync(document, options);
      },
      paths: (document, options) => findDisjointPathsAsync(document, { pairs: [['A', 'B']], ...options }),
      study: (document, options) => study({ instances: [document], seeds: 2, ...options }),
    }),
  )('%s gives them to onWarning, or else to the process', async (_, operation) => {
    const [seen, heard] = [emitted(), []];
    await operation(routed(), { onWarning: (message) => heard.push(message) });
    expect([heard, seen()]).toEqual([EXPECTED, []]);
    await operation(routed(), {});
    expect(seen()).toEqual(EXPECTED);
  });

  it('gives them once along a chain of calls, and still tells of a new slip', async () => {
    const seen = emitted();
    verifySync(await map(mapSync(loadNetwork(FILE))));
    const mapped = await map(await loadNetworkAsync(FILE, { onWarning: () => {} }));
    await verify(mapped);
    expect(seen()).toEqual(EXPECTED.map((message) => `${FILE}: ${message}`));
    mapped.logical.links[0].maxlength = 1;
    verifySync(mapped);
    expect(seen().slice(2)).toEqual([expect.stringContaining('"maxLength"')]);
  });

  it('the command prints each once', () => {
    expect(crosslayer(['map', FILE]).stderr).toBe(
      EXPECTED.map((message) => `crosslayer: warning: ${FILE}: ${message}\n`).join(''),
    );
  });
});

describeShared('the keys of public files', () => {
  it('raise no alarm', () => {
    const alarms = [];
    let opened = 0;
    for (const folder of ['gnpy', 'net2plan', 'sndlib', 'srlg', 'topohub', 'zoo']) {
      const files = readdirSync(sharedPath(`data/${folder}`), { recursive: true })
        .map((name) => sharedPath(`data/${folder}/${name}`))
        .filter((file) => /\.(?:json|n2p|xml|lgf|gml|graphml)$/.test(file) && statSync(file).size < 100_000);
      for (const file of files.slice(0, 4)) {
        alarms.push(...createNetwork(loadNetwork(file, { onWarning: () => {} })).warnings);
        opened++;
      }
    }
    expect(alarms).toEqual([]);
    expect(opened).toBeGreaterThan(10);
  });
});
