import { describe, expect, it } from 'vitest';
import { fixture, read } from './support.js';

const plant = fixture('document.json');

describe('an IP layer from another file', () => {
  it('carries ids, demands, routes and pins', () => {
    expect(read(plant, { logical: fixture('links.csv') }).links).toEqual([
      { id: 'l1', source: 'ZRH', target: 'GVA', demand: 1200.5, route: ['f1', 'f2'], pinned: true },
      { id: 'l2', source: 'GVA', target: 'QLS', demand: 40, pinned: false },
      { id: 'l3', source: 'QLS', target: 'ZRH', demand: 10, route: ['f4'], pinned: false },
    ]);
  });

  it.each([
    'A-End;Z-End\n zürich ;ST  GALLEN',
    'a,b\nZu\u0308rich,StGallen',
    '{"links": [{"source": "zrh", "target": "St Gallen"}]}',
    '{"physical": {}, "logical": {"links": [{"source": "ZRH", "target": "QLS"}]}}',
    '[["ZRH", "QLS"]]',
    'graph [ node [ id 0 label "Zürich" ] node [ id 1 label "St Gallen" ] edge [ source 0 target 1 ] ]',
  ])('names sites by id or label in %s', (logical) => {
    expect(read(plant, { logical }).links).toEqual([{ id: 'l1', source: 'ZRH', target: 'QLS' }]);
  });

  it("trusts a graph's labels over its own numbering, and keeps its routers without links", () => {
    const graph = (names: string[]) =>
      `graph [ ${names.map((name, id) => `node [ id ${id} label "${name}" ]`).join(' ')} edge [ source 0 target 1 ] ]`;
    expect(read(graph(['X', 'Y', 'Z']), { logical: graph(['Z', 'Y', 'X']) }).document.logical).toEqual({
      nodes: [{ id: '0' }],
      links: [{ id: 'l1', source: '2', target: '1' }],
    });
  });

  it.each(['f1;f2', 'f1 > f2', '"[""f1"",""f2""]"', 'Zürich > Bern > Genève'])('reads the route %s', (route) => {
    expect(read(plant, { logical: `from,to,route\nZRH,GVA,${route}` }).links![0].route).toEqual(['f1', 'f2']);
  });

  it('drops a result that spoke of other links', () => {
    const solved = JSON.stringify({ ...JSON.parse(plant), result: { status: 'survivable' } });
    expect(read(solved, { logical: fixture('links.csv') }).document.result).toBeUndefined();
  });

  it.each([
    ['from,to\nZurich,Bern', /^logical: line 2: unknown site "Zurich". Did you mean "Zürich"/],
    ['from,to,route\nZRH,BRN,f1\nZRH,GVA,f1 f3', /^logical: line 3: route: the route of link "l2" is broken/],
    ['{"links": [{"source": "ZRH", "target": "BRN", "demand": -1}]}', /^logical: links\[0\]: demand/],
    [plant, /^logical: it has no IP links/],
  ])('is blamed for its own faults: %#', (logical, message) => {
    expect(() => read(plant, { logical })).toThrow(message);
  });

  it('names the candidates for an ambiguous label', () => {
    const namesakes = plant.replace('Genève', 'Bern');
    expect(() => read(namesakes, { logical: 'from,to\nZRH,Bern' })).toThrow(/ambiguous.*"BRN" and "GVA"/);
  });
});

describe('risk groups from another file', () => {
  it.each([
    'group,fiber\nx,f1\ny,f2\nx,f4\nTotal,',
    'SRLG;Fibers\nx;f1, f4\ny;f2',
    'id,links\nx,f1,f4\ny,f2',
    'name,fiber 1,fiber 2\nx,f1,f4\ny,f2,',
    'duct,from,to\nx,Bern,Zürich\nx,ZRH,QLS\ny,BRN,GVA',
    'fiber,risk groups\nf1,x\nf2,y\nf3,\nf4,x',
    'id,source,target,srlg\nf1,ZRH,BRN,x\nf2,BRN,GVA,y\nf3,GVA,QLS,\nf4,QLS,ZRH,x',
    'group,fiber\nx,f1\n,f4\ny,f2',
    'x,f1,f4\ny,f2',
    '{"x": ["f1", "f4"], "y": ["f2"]}',
    '[{"id": "x", "fibers": ["f1", "f4"]}, {"id": "y", "fibers": ["f2"]}]',
    '{"physical": {}, "riskGroups": [{"id": "x", "links": ["f1", "f4"]}, {"id": "y", "links": ["f2"]}]}',
  ])('are read from %j', (riskGroups) => {
    expect(read(plant, { riskGroups }).groups).toEqual([
      { id: 'x', links: ['f1', 'f4'] },
      { id: 'y', links: ['f2'] },
    ]);
  });

  it('are matched by their ends when they come with a plant that numbers its fibers differently', () => {
    const swapped = plant.replace('"f1"', '"@"').replace('"f2"', '"f1"').replace('"@"', '"f2"');
    const { groups } = read(swapped, { riskGroups: fixture('plant.lgf') });
    expect(groups!.map(({ links }) => links.join())).toEqual(['f2,f4', 'f1,f3']);
  });

  it('warn when they replace others', () => {
    expect(read(fixture('plant.lgf'), { riskGroups: fixture('groups.csv') }).warnings).toEqual([
      expect.stringContaining('give way'),
    ]);
  });

  it('are blamed for their own faults', () => {
    expect(() => read(plant, { riskGroups: 'group,fiber,unavailability\nx,f1,7' })).toThrow(
      /^riskGroups: line 2: unavailability/,
    );
  });
});
