import { describe, expect, it } from 'vitest';
import { loadNetwork } from '../../src/formats/index.js';
import { describeShared, sharedPath } from '../support/shared.js';
import { read } from './support.js';

const attributes = (values: object) =>
  Object.entries(values)
    .map(([key, value]) => ` ${key}="${value}"`)
    .join('');
const tag = (name: string, values: object = {}, inner = '') => `<${name}${attributes(values)}>${inner}</${name}>\n`;
const link = (id, from, to, more = {}, inner = '') =>
  tag('link', { id, originNodeId: from, destinationNodeId: to, capacity: 320, lengthInKm: 10, ...more }, inner);
const both = (id: number, from, to, more = {}, inner = '') =>
  link(id, from, to, more, inner) + link(id + 1, to, from, more, inner);
const demand = (id, from, to, more = {}) =>
  tag('demand', { id, ingressNodeId: from, egressNodeId: to, offeredTraffic: 70, ...more });
const NODES = ['A', 'B', 'C'].map((name, at) => tag('node', { id: at + 1, name })).join('');
const RING = both(10, 1, 2) + both(12, 2, 3) + both(14, 3, 1);

/** A ring with one IP link from A to B, whose two directions ride on the demands 20 and 21. */
function design({ fibers = RING, routes = '', links = '', rest = '', lower = {}, lightpath = {}, nodes = NODES }) {
  const carried = demand(20, 1, 2, lightpath) + demand(21, 2, 1, lightpath);
  const couplings = [0, 1].map((at) =>
    tag('layerCouplingDemand', { lowerLayerDemandId: 20 + at, upperLayerLinkId: 40 + at }),
  );
  const layers =
    tag('layer', { id: 8, ...lower }, fibers + carried + tag('sourceRouting', {}, routes)) +
    tag('layer', { id: 9 }, both(40, 1, 2, { capacity: 100 }) + links);
  return tag('network', {}, nodes + layers + couplings.join('') + rest);
}
const route = (id, demandId, currentPath, more = {}) => tag('route', { id, demandId, currentPath, ...more });
const oneLayer = (inner: string, rest = '') => tag('network', {}, NODES + tag('layer', { id: 8 }, inner) + rest);

describe('Net2Plan', () => {
  it('version 1 has capacities, demands and groups by position', () => {
    const links = ['01', '10', '12', '21', '02', '20'].map(([originNodeId, destinationNodeId]) =>
      tag('link', { originNodeId, destinationNodeId, linkCapacityInErlangs: 5, linkLengthInKm: 10 }),
    );
    const nodes = ['A', 'B', 'C'].map((name) => tag('node', { name }));
    const groups =
      tag('srg', { mttf: 99, mttr: 1 }, tag('linkEntry', { id: 1 }) + tag('linkEntry', { id: 4 })) +
      tag('srg', {}, tag('nodeEntry', { id: 1 }));
    const file = tag(
      'network',
      {},
      tag('physicalTopology', {}, [...nodes, ...links].join('')) +
        tag('demandSet', {}, tag('demandEntry', { ingressNodeId: 0, egressNodeId: 2, offeredTrafficInErlangs: 3 })) +
        tag('srgInfo', {}, groups),
    );
    const found = read(file, { logical: file });
    expect(found.fibers[2]).toEqual({ id: 'f3', source: '0', target: '2', length: 10, capacity: 5 });
    expect(found.groups).toEqual([
      { id: 'g1', links: ['f1', 'f3'], unavailability: 0.01 },
      { id: 'g2', links: ['f1', 'f2'] },
    ]);
    expect([found.links, found.warnings]).toEqual([[{ id: 'l1', source: '0', target: '2', demand: 3 }], []]);
  });

  it('versions 2 and 3 number links within each layer', () => {
    const routes =
      tag('route', { id: 0, demandId: 0, seqLinks: '5 3' }) + tag('route', { id: 1, demandId: 1, seqLinks: '2 4' });
    const upper = tag('layer', { id: 0 }, both(0, 1, 2) + demand(0, 1, 2) + demand(1, 2, 1));
    const lower = tag(
      'layer',
      { id: 1 },
      both(0, 1, 2) + both(2, 2, 3) + both(4, 3, 1) + demand(0, 1, 2) + demand(1, 2, 1) + routes,
    );
    const couplings = [0, 1].map((id) =>
      tag('layerCoupling', { lowerLayerId: 1, lowerLayerDemandId: id, upperLayerId: 0, upperLayerLinkId: id }),
    );
    const group = tag(
      'srg',
      { id: 0 },
      tag('link', { layerId: 0, linkId: 0 }) + tag('link', { layerId: 1, linkId: 3 }),
    );
    const { links, groups, warnings } = read(tag('network', {}, NODES + upper + lower + couplings.join('') + group));
    expect([links![0].route, groups]).toEqual([['4', '2'], [{ id: '0', links: ['2'] }]]);
    expect(warnings).toEqual([expect.stringContaining('"link 0 of layer 0"')]);
  });

  it('version 4 gives the route as it is now, through protection segments', () => {
    const routes =
      tag('protectionSegment', { id: 50, seqLinks: '15 13' }) +
      tag('route', { id: 30, demandId: 20, seqLinks: 10, currentSeqLinksAndProtectionSegments: 50 }) +
      tag('route', { id: 31, demandId: 21, seqLinks: 11, currentSeqLinksAndProtectionSegments: '12 14' });
    expect(read(design({ routes })).links![0].route).toEqual(['14', '12']);
  });

  it('counts wavelengths by the slots of a lightpath, and passes over regenerators', () => {
    const taking = (slots: string) => ({ currentLinksAndResourcesOccupationIfNotFailing: slots });
    const routes = (slots: string) =>
      route(30, 20, '15 60 13', taking('4 100 4')) + route(31, 21, '12 14', taking(slots));
    const rest = tag('resource', { id: 60 });
    const even = read(design({ routes: routes('4 4'), rest }));
    expect([even.fibers[0].wavelengths, even.links![0].route, even.warnings]).toEqual([80, ['14', '12'], []]);
    const mixed = read(design({ routes: routes('8 8'), rest }));
    expect([mixed.fibers[0].wavelengths, mixed.warnings]).toEqual([40, [expect.stringContaining('4 or 8 slots')]]);
    expect(read(design({ lower: { linkCapacityUnitsName: 'Frequency slots' } })).warnings.join()).toContain(
      'each slot',
    );
  });

  it('reads a capacity that is a rate in Gbps', () => {
    const { fibers } = read(design({ lower: { linkCapacityUnitsName: 'Tbps' } }));
    expect([fibers[0].capacity, fibers[0].wavelengths]).toEqual([320_000, undefined]);
  });

  it('reads a backup that both directions have, and no partial one', () => {
    const protect = (forth, back) =>
      route(32, 20, forth) +
      route(33, 21, back) +
      route(30, 20, 10, { backupRoutes: 32 }) +
      route(31, 21, 11, { backupRoutes: 33 });
    const whole = read(design({ routes: protect('15 13', '12 14') }));
    expect([whole.links![0].backup, whole.warnings]).toEqual([['14', '12'], []]);
    const partial = read(design({ routes: protect('15', '14') }));
    expect([partial.links![0].backup, partial.warnings]).toEqual([undefined, [expect.stringContaining('partial')]]);
  });

  it('takes the working route, and warns of a backup in one direction', () => {
    const routes = route(32, 20, '15 13') + route(30, 20, 10, { backupRoutes: 32 }) + route(31, 21, 11);
    const { links, warnings } = read(design({ routes }));
    expect([links![0].route, warnings]).toEqual([['10'], [expect.stringContaining('backup')]]);
  });

  it('follows forwarding rules that make one path', () => {
    const rules = (list: number[][]) =>
      list.map(([demandId, linkId]) => tag('forwardingRule', { demandId, linkId, splittingRatio: 1 })).join('');
    const routed = (list: number[][]) => read(design({ routes: rules(list) })).links![0].route;
    expect(
      routed([
        [20, 13],
        [20, 15],
        [21, 12],
        [21, 14],
      ]),
    ).toEqual(['14', '12']);
    expect(
      routed([
        [20, 13],
        [20, 15],
        [20, 10],
      ]),
    ).toBeUndefined();
  });

  it('turns a limit on latency into one on length', () => {
    expect(read(design({ lightpath: { maximumAcceptableE2EWorstCaseLatencyInMs: 2 } })).links![0].maxLength).toBe(400);
  });

  it("leaves out NIW's virtual nodes, and bundles, which would pass for spare links", () => {
    const virtual = tag(
      'node',
      { id: 4, name: 'ANYCASTORIGIN,' },
      tag('tag', { value: '$$$TAGNODE_INDICATIONVIRTUALORIGINNODE' }),
    );
    const links = link(42, 4, 1, { capacity: Number.MAX_VALUE }) + both(44, 1, 2) + demand(46, 1, 2) + demand(47, 2, 1);
    const rest = [0, 1]
      .map((at) => tag('sameLayerCouplingDemand', { layerDemandId: 46 + at, layerLinkId: 44 + at }))
      .join('');
    const found = read(design({ nodes: virtual + NODES, links, rest }));
    expect([found.sites.length, found.links!.map(({ id }) => id)]).toEqual([3, ['40']]);
    expect(found.warnings).toEqual([expect.stringContaining('bundle')]);
  });

  it.each([
    ['a fiber', design({ fibers: both(10, 1, 2, { isUp: false }) + both(12, 2, 3) })],
    ['one direction', design({ fibers: link(10, 1, 2) + link(11, 2, 1, { isUp: false }) + both(12, 2, 3) })],
    ['a node', design({ nodes: NODES.replace('name="A"', 'name="A" isUp="false"') })],
  ])('warns of %s that is saved as down', (_, file) => {
    const { fibers, warnings } = read(file);
    expect([fibers[0].status, fibers[1].status]).toEqual(['down', undefined]);
    expect(warnings.join()).toMatch(/"10".*down/);
  });

  it("gives its demands to --logical, by the sites' names", () => {
    const file = oneLayer(RING + demand(40, 1, 3) + demand(41, 3, 1) + tag('multicastDemand'));
    expect(read(file)).toMatchObject({ links: undefined, warnings: [] });
    const { links, warnings } = read('from,to\nC,1\n1,A\n', { logical: file });
    expect(links).toEqual([{ id: '40', reverseId: '41', source: 'A', target: 'C', demand: 70 }]);
    expect(warnings).toEqual([expect.stringContaining('multicast')]);
  });

  it('keeps its own sites apart when their names are numbers', () => {
    const file = oneLayer(RING + demand(40, 1, 2))
      .replace('"A"', '"2"')
      .replace('"B"', '"3"')
      .replace('"C"', '"4"');
    expect(read(file, { logical: file }).links).toMatchObject([{ source: '1', target: '2' }]);
  });

  it('pairs the directions of parallel fibers as stated, or else by their groups', () => {
    const pairs = (more: object, rest = '') =>
      read(oneLayer(link(10, 1, 2) + link(11, 1, 2) + link(12, 2, 1, more) + link(13, 2, 1), rest)).fibers.map(
        ({ reverseId }) => reverseId,
      );
    expect(pairs({})).toEqual(['12', '13']);
    expect(pairs({ bidirectionalPairId: 11 })).toEqual(['13', '12']);
    expect(pairs({}, tag('srg', { id: 20, links: '11 12' }))).toEqual(['13', '12']);
  });

  it("reads the dynamic group that Net2Plan comes with, and groups in a link's attributes", () => {
    const dynamic = (name: string) =>
      tag('srg', { id: 20, isDynamic: true, dynamicSrgClassName: `com.${name}`, dynamicSrgConfigString: '1 2 0' });
    const fibers = RING + both(16, 1, 2, {}, tag('attribute', { key: 'srlg', value: 'bridge' }));
    expect(read(oneLayer(fibers, dynamic('DynamicSrgAllBidiLinksTwoNodes'))).groups).toEqual([
      { id: '20', links: ['10', '16'] },
      { id: 'bridge', links: ['16'] },
    ]);
    expect(read(oneLayer(RING, dynamic('Flood'))).warnings).toEqual([expect.stringContaining('Java code')]);
  });

  it.each([
    ['no way back', oneLayer(link(10, 1, 2))],
    ['have a way back', design({ links: link(42, 2, 3) })],
    [
      'another weight',
      design({ links: link(42, 2, 3, {}, tag('attribute', { key: 'ospf-linkWeight', value: 5 })) + link(43, 3, 2) }),
    ],
    ['fail apart', oneLayer(RING).replaceAll(' name=', ' siteName="Exchange" name=')],
    ['passes a site twice', design({ routes: route(30, 20, '15 14 10') })],
    ['slots count as free', design({ routes: route(30, 20, 10) + route(31, 21, 11) + route(32, 22, 12) })],
    ['read as the fibers', oneLayer(RING, tag('layer', { id: 9, name: 'WDM' }))],
  ])('warns: %s', (words, file) => expect(read(file).warnings.join()).toContain(words));
});

describeShared("planners' designs", () => {
  const load = (file: string, asLinks = false) => {
    const path = sharedPath(`data/planners/${file}`);
    return loadNetwork(path, { onWarning: () => undefined, ...(asLinks && { logical: path }) });
  };

  it('of Net2Plan 1 have capacities and demands', () => {
    const { physical, logical } = load('net2plan/abilene_N12_E30_withTraffic.n2p', true);
    expect([physical.links.length, physical.links[0].capacity, logical!.links.length]).toEqual([15, 25.811, 132 / 2]);
  });

  it('of NIW have no virtual nodes', () => {
    expect(load('net2plan/niw_example7nodes_ipOverWdm.n2p').physical.nodes).toHaveLength(7);
  });
});
