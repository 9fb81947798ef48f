import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { assignSync, channelsToCsv, checkSync, mapSync, renderReport, verifySync } from '../../src/index.js';
import { crosslayer, scratchFolder } from '../support/cli.js';
import { sketch } from '../support/documents.js';

const folder = scratchFolder();

function routed(fibers: string, links: string, routes: string[], wavelengths?: number) {
  const document = sketch(fibers, links);
  routes.forEach((route, at) => Object.assign(document.logical.links[at], { route: route.split(' ') }));
  for (const fiber of document.physical.links) Object.assign(fiber, { wavelengths });
  return document;
}

/** Each link meets the two others, though no fiber has more than two. */
const star = (wavelengths?: number) => routed('A-X B-X C-X', 'A-B B-C C-A', ['f0 f1', 'f1 f2', 'f2 f0'], wavelengths);
/** It survives. Two links share f0 and f1, and one of them could take the way through E. */
const square = (wavelengths?: number) =>
  routed('A-B B-C C-D D-A A-E:2 E-C:2', 'A-C A-C A-C', ['f0 f1', 'f0 f1', 'f3 f2'], wavelengths);

describe('assign', () => {
  it('proves that more than the load is needed, by a clique or by the model', () => {
    expect(assignSync(star()).result).toMatchObject({ load: 2, used: 3, optimal: true });
    const pentagon = routed('A-B B-C C-D D-E E-A', 'A-C B-D C-E D-A E-B', [
      'f0 f1',
      'f1 f2',
      'f2 f3',
      'f3 f4',
      'f4 f0',
    ]);
    expect(assignSync(pentagon).result).toMatchObject({ load: 2, used: 3, optimal: true });
  });

  it('changes the channel at a regenerator, and names fibers beyond the reach', () => {
    expect(assignSync(star(2), { reach: 1 }).result).toMatchObject({ status: 'assigned', used: 2, regenerators: 3 });
    expect(assignSync(star(), { reach: 0.5 }).result).toMatchObject({
      status: 'infeasible',
      beyondReach: ['f0', 'f1', 'f2'],
    });
  });

  it('says which fibers are short, and moves as few links as it must', () => {
    const short = ['f0', 'f1'].map((fiber) => ({ fiber, wavelengths: 1, load: 2, needed: 2 }));
    expect(assignSync(square(1)).result).toMatchObject({ status: 'infeasible', short });
    const lit = assignSync(square(1), { reroute: true });
    expect([lit.result.moved!.length, lit.result.used, verifySync(lit).valid]).toEqual([1, 1, true]);
    expect(assignSync(square(1), { reroute: true, maxLength: 3 }).result.status).toBe('infeasible');
  });

  it('colors backups too, and checks the one that is left during maintenance', () => {
    const document = routed('A-B B-C C-A', 'A-B B-C', ['f0', 'f1']);
    Object.assign(document.logical.links[0], { backup: ['f2', 'f1'] });
    const lit = assignSync(document);
    const [first, second] = lit.logical.links;
    expect([lit.result.used, first.backupChannels.length]).toEqual([2, 2]);
    expect(verifySync(lit, { down: 'f0' }).channels!.valid).toBe(true);
    expect(channelsToCsv(lit)).toContain(`l0,backup,f2,A,C,1,${first.backupChannels[0]},false`);
    second.channels = [first.backupChannels[0]];
    expect(verifySync(lit).channels!.violations).toMatchObject([{ kind: 'clash', links: ['l1', 'l0'] }]);
  });

  it('refuses what it would overwrite or cannot use', () => {
    const withKeys = (keys) => {
      const document = star();
      Object.assign(document.logical.links[0], keys);
      return document;
    };
    expect(() => assignSync(withKeys({ channels: 40 }))).toThrow('Rename that key');
    expect(() => assignSync(withKeys({ channels: [1] }))).toThrow('1 channel for 2 fibers');
    expect(assignSync(withKeys({ channels: [1] }), { fresh: true }).result.used).toBe(3);
    expect(() => assignSync(withKeys({ regenerators: ['C'] }))).toThrow('does not pass through');
    expect(() => assignSync(withKeys({ route: undefined }))).toThrow('Run map first');
    expect(() => assignSync(star(), { reach: 0 })).toThrow('above 0');
    expect(() => assignSync(star(), { failures: 2 })).toThrow('needs reroute');
  });

  it('returns a checked plan when there is no time at all', () => {
    expect(assignSync(star(), { timeLimit: 0 }).result).toMatchObject({
      status: 'assigned',
      optimal: false,
      stopped: 'time-limit',
    });
  });
});

describe('saved channels', () => {
  it.each([
    ['length', { channels: [3] }],
    ['range', { channels: [5, 5] }],
    ['range', { channels: [0, 0] }],
    ['clash', { channels: [2, 2] }],
    ['change', { channels: [3, 4] }],
    ['regenerator', { channels: [3, 3], regenerators: ['D'] }],
  ])('fail verify and the report on a fault of %s', (kind, keys) => {
    const document = square(4);
    Object.assign(document.logical.links[0], keys);
    Object.assign(document.logical.links[1], { channels: [2, 2] });
    for (const { survivable, valid, channels } of [verifySync(document), checkSync(document)])
      expect([survivable, valid, channels!.violations[0].kind]).toEqual([true, false, kind]);
    expect(renderReport(document).includes('Not valid: the routes would survive, but their channels')).toBe(true);
  });

  it('are held to the saved reach', () => {
    const lit = assignSync(square(), { reach: 1 });
    lit.physical.links[3].length = 1.5;
    expect(verifySync(lit).channels!.violations).toMatchObject([{ kind: 'reach', links: ['l2'] }]);
  });

  it('go when the route changes, unless the value is the user’s own', () => {
    const lit = assignSync(routed('A-B:5 B-C:5 A-C A-C', 'A-C A-C A-C', ['f0 f1', 'f2', 'f0 f1']), { reach: 5 });
    lit.logical.links[2].channels = 'C band';
    const [moved, kept, own] = mapSync(lit, { algorithm: 'shortest-path' }).logical.links;
    expect([moved.channels, moved.regenerators, kept.channels, own.channels]).toEqual([
      undefined,
      undefined,
      [1],
      'C band',
    ]);
  });
});

it('drops channels that were left from an earlier backup', () => {
  const document = routed('A-B B-C C-A', 'A-B', ['f0']);
  Object.assign(document.logical.links[0], { backupChannels: [1, 1, 1] });
  const [link] = mapSync(document, { protect: true }).logical.links;
  expect([link.backup === undefined, link.backupChannels]).toEqual([false, undefined]);
});

it('warns of channels that routing would drop, and of a reach that it has discarded', () => {
  const warnings: string[] = [];
  const onWarning = (message: string) => void warnings.push(message);
  const lit = structuredClone(assignSync(square(), { reach: 1 }));
  delete lit.logical.links[0].route;
  const mapped = mapSync(lit, { onWarning });
  assignSync(mapped, { onWarning });
  expect(warnings).toEqual([expect.stringMatching(/"channels" .* no route/), expect.stringMatching(/Give --reach/)]);
  assignSync(mapped, { onWarning, reach: 1 });
  expect(warnings).toHaveLength(2);
});

it('runs as a command', () => {
  const [file, csv] = ['square.json', 'channels.csv'].map((name) => folder(name));
  writeFileSync(file, JSON.stringify(square(1)));
  const failed = crosslayer(['assign', file]);
  expect([failed.status, failed.stdout]).toEqual([1, expect.stringMatching(/A - B \(f0\) +1 +2 +2/)]);
  const { status, stdout } = crosslayer(['assign', file, '--reroute', '--reach', '2', '--csv', csv]);
  expect([status, stdout]).toEqual([0, expect.stringContaining('1 regenerator for a reach of 2: 1 at E.')]);
  expect(readFileSync(csv, 'utf8')).toContain(',route,f4,A,E,2,1,true');
});
