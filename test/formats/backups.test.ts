import { describe, expect, it } from 'vitest';
import { exportNetwork, parseNetwork, verifySync } from '../../src/index.js';

const FIBERS = 'id,source,target\nab,A,B\nbc,B,C\ncd,C,D\nda,D,A\n';
const AROUND = ['da', 'cd', 'bc'];

function read(logical: string) {
  const warnings: string[] = [];
  const document = parseNetwork(FIBERS, { logical, onWarning: (message) => warnings.push(message) });
  return { document, backups: document.logical!.links.map(({ backup }) => backup), warnings };
}

it.each([
  ['backup', 'da cd bc'],
  ['Backup Route', 'da;cd;bc'],
  ['protection path', 'A D C B'],
])('reads the column %s with the cell %s', (header, cell) => {
  const { document, backups, warnings } = read(`source,target,route,${header}\nA,B,ab,${cell}\nB,C,bc,n/a\n`);
  expect([backups, warnings]).toEqual([[AROUND, undefined], []]);
  expect(verifySync(document).failures[0].disconnecting).toBe(1n);
});

it.each([
  ['yes', 'yes', /kept, but not read/],
  ['da cx bc', ['da', 'cx', 'bc'], /"cx" is no fiber/],
])('still opens a table with %s there, and warns', (cell, kept, warning) => {
  const { document, backups, warnings } = read(`source,target,route,backup\nA,B,ab,${cell}\n`);
  expect([backups, warnings]).toEqual([[kept], [expect.stringMatching(warning)]]);
  expect(verifySync(document).survivable).toBe(false);
});

it.each([
  ['ab,da cd bc', 'ab,bc cd da', AROUND],
  [',', 'ab,bc cd da', AROUND],
  ['ab,da cd bc', 'ab,', undefined],
  ['ab,', 'ab,bc cd da', undefined],
])('joins the directions %s and %s', (forth, back, backup) => {
  const { backups, warnings } = read(`source,target,route,backup\nA,B,${forth}\nB,A,${back}\n`);
  expect([backups, warnings.some((message) => message.includes('unprotected'))]).toEqual([[backup], !backup]);
});

it.each(['csv', 'graphml'] as const)('writes it as %s so that it reads back', (to) => {
  const { document } = read('source,target,route,backup\nA,B,ab,da cd bc\n');
  expect(read(exportNetwork(document, { to, part: 'links' })).backups).toEqual([AROUND]);
});

it('keeps it in GeoJSON', () => {
  const { document } = read('source,target,route,backup\nA,B,ab,da cd bc\n');
  document.physical.nodes.forEach((site, at) => Object.assign(site, { lon: at % 2, lat: at }));
  expect(parseNetwork(exportNetwork(document, { to: 'geojson' })).logical!.links[0].backup).toEqual(AROUND);
});

describe('with activeOnly', () => {
  const lit = { route: ['ab'], channels: [1], backup: AROUND, backupChannels: [2, 2, 3], backupRegenerators: ['C'] };
  const own = { backup: ['tape', 'cloud'], channels: 'C band' };

  it.each([
    [['cd'], lit, { route: ['ab'], channels: [1] }, /loses its backup/],
    [['ab'], lit, { route: AROUND, channels: [2, 2, 3], regenerators: ['C'] }, /backup takes its place/],
    [['ab', 'cd'], lit, {}, /Run map/],
    [['cd'], { route: ['ab'], ...own }, { route: ['ab'], ...own }, /protects nothing/],
    [['ab'], { route: ['ab'], ...own }, own, /Run map/],
  ])('leaves out %j, and keeps what still holds', (retired, given, left, warning) => {
    const { physical } = parseNetwork(FIBERS);
    for (const fiber of physical.links) if (retired.includes(fiber.id)) fiber.status = 'retired';
    const ends = { id: 'l1', source: 'A', target: 'B' };
    const text = JSON.stringify({ physical, logical: { links: [{ ...ends, ...given }] } });
    const warnings: string[] = [];
    const { logical } = parseNetwork(text, { activeOnly: true, onWarning: (message) => warnings.push(message) });
    expect(logical!.links).toEqual([{ ...ends, ...left }]);
    expect(warnings).toContainEqual(expect.stringMatching(warning));
  });
});
