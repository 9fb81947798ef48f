import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as crosslayer from '../../src/index.js';
import { networks } from '../support/arbitraries.js';
import { survives } from '../support/brute-force.js';
import { crosslayer as cli, scratchFolder } from '../support/cli.js';
import { sketch } from '../support/documents.js';

const { circuitCoverSequence, cutsetCoverSequence, generalizedCutsetCoverSequence, mapSync } = crosslayer;
const { fundamentalCircuitMatrix, fundamentalCutsetMatrix, spanningTree } = crosslayer;

// The graph of Fig. 3.1 in Lin's dissertation.
const EDGES = '1-2 2-3 3-4 4-5 2-6 1-4 1-3 3-5 5-6 4-6 2-4';
const tree = ['b1', 'b2', 'b3', 'b4', 'b5'];
const chords = ['c1', 'c2', 'c3', 'c4', 'c5', 'c6'];
const figure = sketch(EDGES, EDGES);
figure.logical.links.forEach((link, at) => (link.id = [...tree, ...chords][at]));
const scratch = scratchFolder();
const digits = ({ entries }) => entries.map((row) => row.join(''));
const layers = networks({ sites: 9, routers: 8, extraLinks: 7, groups: 0 });

describe('Fig. 3.1', () => {
  it('has the matrices (3.1) and (3.2)', () => {
    const circuits = fundamentalCircuitMatrix(figure, { tree });
    expect(circuits).toMatchObject({ rows: chords, columns: [...chords, ...tree] });
    expect(digits(circuits).join(' ')).toBe('10000011100 01000011000 00100000110 00010001111 00001001101 00000101100');
    const cutsets = fundamentalCutsetMatrix(figure, { tree });
    expect(cutsets).toMatchObject({ rows: tree, columns: [...tree, ...chords] });
    expect(digits(cutsets).join(' ')).toBe('10000110000 01000110111 00100101111 00010001100 00001000110');
  });

  it.each([
    ['c1 c3 c5', 'b1,b2,b3 b4 b5'],
    ['c4 c1', 'b2,b3,b4,b5 b1'],
    ['c6 c1 c4', 'b2,b3 b1 b4,b5'],
  ])('has the B-sequence %s', (start, sets) => {
    const { steps } = circuitCoverSequence(figure, { tree, start: start.split(' ') });
    expect(steps.map(({ chord }) => chord).join(' ')).toBe(start);
    expect(steps.map(({ newBranches }) => newBranches).join(' ')).toBe(sets);
  });

  it.each([
    ['b4 b5 b2', 'c3,c4 c5 c1,c2,c6'],
    ['b4 b5 b1 b2', 'c3,c4 c5 c1,c2 c6'],
    ['b1 b2 b4', 'c1,c2 c4,c5,c6 c3'],
  ])('has the Q-sequence %s', (start, sets) => {
    const { steps, unmapped } = cutsetCoverSequence(figure, { tree, start: start.split(' ') });
    expect(steps.map(({ branch }) => branch).join(' ')).toBe(start);
    expect(steps.map(({ newChords }) => newChords).join(' ')).toBe(sets);
    expect(unmapped).toEqual(tree.filter((branch) => !start.includes(branch)));
  });

  it('refuses what is no tree and no sequence', () => {
    expect(() => spanningTree(figure, { tree: tree.slice(0, 4) })).toThrow(
      /router 6 to the others.*\(b5\), .*\(c4\) and .*\(c5\)/,
    );
    expect(() => spanningTree(figure, { tree: [...tree, 'c2'] })).toThrow(/c2 closes a cycle/);
    expect(() => spanningTree(figure, { tree: ['b9'] })).toThrow(/unknown link "b9"/);
    expect(() => spanningTree(sketch(EDGES, '1-2 3-4'))).toThrow(/connected IP layer, but no link joins/);
    expect(() => circuitCoverSequence(figure, { tree, start: ['c1', 'c2'] })).toThrow(/c2 covers nothing new/);
    expect(() => cutsetCoverSequence(figure, { tree, start: ['c1'] })).toThrow(/c1 is not a branch/);
  });

  it('refuses a branch in A and a chord in B, which no step would take', () => {
    const choose = (sets) => () => mapSync(figure, { algorithm: 'gen-smart', tree, ...sets });
    expect(choose({ chords: ['c1', 'b2'] })).toThrow('chords names link b2, which the spanning tree has.');
    expect(choose({ branches: ['c1', 'b2'] })).toThrow('branches names link c1, which the spanning tree lacks.');
  });

  it('takes the tree and the sets from the command line', () => {
    const file = scratch('figure.json', figure);
    const flags = ['--algorithm', 'gen-smart', '--tree', tree.join(), '--chords', 'c1,c3', '--branches', '2'];
    const options = { algorithm: 'gen-smart', tree, chords: ['c1', 'c3'], branches: 2 };
    const routed = cli(['map', file, ...flags, '--json']).json();
    expect(routed).toEqual(mapSync(figure, options));
    expect(routed.result.tree).toEqual(tree);
    expect(cli(['map', file, ...flags, '--variant', 'a1']).status).toBe(2);
  });
});

it('builds sequences that are generalized by the definition', () => {
  fc.assert(
    fc.property(layers, (document) => {
      const { rows, columns, entries } = fundamentalCutsetMatrix(document);
      const holds = (branch, chord) => entries[rows.indexOf(branch)][columns.indexOf(chord)] === 1;
      const { steps } = generalizedCutsetCoverSequence(document);
      expect(steps.flatMap(({ cover, newChords }) => [...cover, ...newChords]).sort()).toEqual(columns.toSorted());
      steps.forEach(({ cover, newChords }, at) => {
        const later = steps.slice(at + 1).flatMap((step) => step.newChords);
        for (const branch of cover) {
          expect(newChords.filter((chord) => !holds(branch, chord))).toEqual([]);
          expect(later.filter((chord) => holds(branch, chord))).toEqual([]);
        }
      });
    }),
  );
});

it('adds in incidence-smart just the links that the INC-sequence lacks', () => {
  fc.assert(
    fc.property(layers, (document) => {
      const { datum, steps } = crosslayer.incidenceSequence(document);
      expect(new Set([datum, ...steps.map(({ router }) => router)]).size).toBe(document.logical.nodes.length);
      expect(steps.flatMap(({ links }) => links).sort()).toEqual(document.logical.links.map(({ id }) => id).sort());
      const lacking = steps.reduce((total, { links }) => total + Math.max(0, 2 - links.length), 0);
      expect(mapSync(document, { algorithm: 'incidence-smart', augment: true }).result.added ?? []).toHaveLength(
        lacking,
      );
    }),
  );
});

it("routes the caller's A and B disjointly", () => {
  fc.assert(
    fc.property(layers, fc.subarray([0, 1]), fc.nat(3), (document, places, branches) => {
      const listed = spanningTree(document).chords.filter((_, at) => places.includes(at));
      const { logical, result } = mapSync(document, { algorithm: 'gen-smart', chords: listed, branches });
      fc.pre(result.allDisjoint);
      for (const { branch, newChords, cover } of generalizedCutsetCoverSequence(document).steps) {
        const group = [branch, ...newChords.filter((id) => listed.includes(id)), ...cover.slice(0, branches)];
        const fibers = logical.links.filter(({ id }) => group.includes(id)).flatMap(({ route }) => route);
        expect(new Set(fibers).size).toBe(fibers.length);
      }
    }),
  );
});

it('augments a layer to G(n,k), reusing links', () => {
  const plant = crosslayer.generateNetwork({ plant: 'harary', sites: 8 });
  const { links } = sketch('', 's1-s5 s2-s6 s3-s7').logical;
  const { document, routerOrder } = crosslayer.augmentToGnk({ ...plant, logical: { links } });
  expect(document.logical.links).toHaveLength(2 * 6 - 3);
  expect(document.logical.links.filter(({ added }) => !added)).toEqual(links);
  expect(survives(mapSync(document, { algorithm: 'augment-incidence-smart', routerOrder }))).toBe(true);
  expect(() => crosslayer.augmentToGnk(figure, { connectivity: 6 })).toThrow(/at least 7 routers/);
});
