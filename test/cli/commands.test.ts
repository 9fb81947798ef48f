import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { crosslayer, EXAMPLE, ROOT, scratchFolder } from '../support/cli.js';
import { sketch } from '../support/documents.js';
import { describeShared, sharedPath } from '../support/shared.js';

const file = scratchFolder();

describe('the command', () => {
  it('chains map into verify, with counts as decimal strings', () => {
    const mapped = crosslayer(['map', EXAMPLE, '-o', file('routed.json')]);
    expect([mapped.status, mapped.stderr]).toEqual([0, '']);
    expect(mapped.stdout).toMatch(/^survivable: /m);
    expect(crosslayer(['verify', file('routed.json')]).status).toBe(0);
    const double = crosslayer(['verify', file('routed.json'), '--failures', '2', '--json']);
    expect(double.status).toBe(1);
    expect(double.json().failures.map(({ scenarios }) => scenarios)).toEqual(['46', '1035']);
    expect(crosslayer(['verify', file('routed.json'), '--samples', '100']).status).toBe(3);
    expect(crosslayer(['verify', file('routed.json'), '-k', '2', '--quick']).stdout).toMatch(
      /losing fiber .* cuts off/,
    );
  });

  it('exits with 1 for a proof and 3 for an open question', () => {
    const bridge = crosslayer(['map', file('bridge.json', sketch('A-B A-B', 'A-B'))]);
    expect([bridge.status, bridge.stdout]).toEqual([1, expect.stringContaining('Nothing but link A - B (l0)')]);
    const shortest = crosslayer(['map', EXAMPLE, '--algorithm', 'shortest-path']);
    expect(shortest.status).toBe(3);
    expect(shortest.stdout).toMatch(/crosslayer map +reroutes the links/);
    expect(shortest.stdout).not.toContain('less than 0');
  });

  it.each([
    [['map', file('absent.json')], /absent.json: cannot read/],
    [['map', file('torn.json', '{"physical": {')], /torn.json/],
    [['map', file('typo.json', sketch('A-B', 'A-Z'))], /typo.json.*unknown site "Z"/],
    [['map', EXAMPLE, '--failures', 'two'], /Expected a number/],
    [['map', EXAMPLE, '--algorithm', 'serch'], /Did you mean "search"/],
    [['verify', EXAMPLE], /backbone.json: .*Run map first/],
    [['mpa', EXAMPLE], /unknown command/],
  ])('exits with 2, one message and no output: %j', (args, message) => {
    const { status, stdout, stderr } = crosslayer([...args, '--json', '-o', file('never.json')]);
    expect([status, stdout, existsSync(file('never.json'))]).toEqual([2, '', false]);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  it('leaves nothing behind when it cannot write', () => {
    const { status, stdout } = crosslayer(['map', EXAMPLE, '-o', file('no/such/folder.json')]);
    expect([status, stdout]).toEqual([2, '']);
    expect(readdirSync(file('.')).filter((name) => name.endsWith('.tmp'))).toEqual([]);
  });

  it('refuses an output file that it could not write before it starts the work', () => {
    for (const flag of ['-o', '--export-model']) {
      const { status, stderr } = crosslayer(['map', file('absent.json'), flag, file('no/such/model.lp')]);
      expect([status, stderr]).toEqual([2, expect.stringMatching(/model.lp: cannot write/)]);
    }
  });

  it('tells which kernel runs', () => {
    expect(crosslayer(['info', '--json']).json().kernel).toBe('native');
    const forced = crosslayer(['info', '--json'], { env: { CROSSLAYER_KERNEL: 'fallback' } });
    expect([forced.json(), forced.stderr]).toEqual([{ kernel: 'fallback', simd: 'none', threads: 1 }, '']);
  });

  it('works without the addon, and says so once', () => {
    const root = file('bare');
    for (const part of ['dist', 'package.json']) cpSync(join(ROOT, part), join(root, part), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules'), join(root, 'node_modules'));
    const bare = crosslayer(['map', EXAMPLE, '--json'], { root });
    expect(bare.stdout).toBe(crosslayer(['map', EXAMPLE, '--json']).stdout);
    expect(bare.stderr.match(/fallback/g)).toHaveLength(1);
    expect(crosslayer(['info'], { root, env: { CROSSLAYER_KERNEL: 'native' } }).status).toBe(2);
  });
});

describeShared('the command on public files', () => {
  it('routes a CSV of city names over an SNDlib plant', () => {
    const links = file('links.csv', 'source,target\nBerlin,Hamburg\nHamburg,Koeln\nKoeln,Muenchen\nMuenchen,Berlin\n');
    const plant = sharedPath('data/sndlib/germany50.txt');
    expect(crosslayer(['map', plant, '--logical', links, '-o', file('germany.json')]).status).toBe(0);
    expect(JSON.parse(readFileSync(file('germany.json'), 'utf8')).logical.links[0].route.length).toBeGreaterThan(1);
  });
});
