import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { EXAMPLE, ROOT, scratchFolder } from '../support/cli.js';

const scratch = scratchFolder();
let folders = 0;

/** Runs a line in a new folder, where `crosslayer` is the command and $example a network. */
function shell(line: string, nodeFlags = '') {
  const cwd = scratch(String(folders++));
  mkdirSync(cwd);
  const env = { ...process.env, node: process.execPath, cli: join(ROOT, 'dist', 'cli.js'), example: EXAMPLE };
  const script = `crosslayer() { exec "$node" ${nodeFlags} "$cli" "$@"; }; ${line}`;
  const run = spawnSync('bash', ['-c', script], { cwd, env, encoding: 'utf8' });
  return { ...run, files: readdirSync(cwd), read: (name: string) => readFileSync(join(cwd, name), 'utf8') };
}

describe.skipIf(!existsSync('/dev/full'))('output that does not fit', () => {
  it.each([
    ['ulimit -f 2; crosslayer map "$example" --json > out', /standard output: cannot write it: .* size of a file/],
    ['crosslayer map "$example" --algorithm shortest-path > /dev/full', /standard output: .* the disk is full/],
    ['crosslayer --help > /dev/full', /standard output: .* the disk is full/],
  ])('is one message and exit code 2: %s', (line, message) => {
    const { status, stderr } = shell(line);
    expect([status, stderr.trimEnd().split('\n')]).toEqual([2, [expect.stringMatching(message)]]);
  });

  it('leaves the earlier file, and exit code 2 even if the message is lost too', () => {
    const { status, files, read } = shell(
      'echo old > out; ulimit -f 2; crosslayer convert "$example" -o out 2>/dev/full',
    );
    expect([status, files, read('out')]).toEqual([2, ['out'], 'old\n']);
  });
});

describe.skipIf(process.platform === 'win32')('an output named "-"', () => {
  it('is standard output, with nothing else on it', () => {
    const { status, stdout, files } = shell('crosslayer map "$example" -o - --json');
    expect([status, JSON.parse(stdout).result.status, files]).toEqual([0, 'survivable', []]);
    const table = shell('crosslayer convert "$example" --to csv --part fibers -o -');
    expect([table.status, table.files]).toEqual([0, []]);
    expect(
      table.stdout
        .trimEnd()
        .split('\n')
        .filter((row) => !row.includes(',')),
    ).toEqual([]);
  });

  it('is refused where something else is printed', () => {
    const { status, stdout, stderr } = shell('crosslayer provision "$example" --csv - --json');
    expect([status, stdout, stderr]).toEqual([2, '', expect.stringContaining('--csv - and --json both want')]);
  });
});

describe.skipIf(process.platform === 'win32')('a signal in the middle of a write', () => {
  it.each(['SIGINT', 'SIGTERM'])('%s ends the command, and leaves a whole file and no other', (signal) => {
    const preload = scratch(
      `${signal}.cjs`,
      `const fs = require('node:fs');
       fs.fsyncSync = () => process.kill(process.pid, '${signal}');
       require('node:module').syncBuiltinESMExports();`,
    );
    const run = shell('crosslayer convert "$example" -o out.json', `--require "${preload}"`);
    expect([run.signal, run.files]).toEqual([signal, ['out.json']]);
    expect(JSON.parse(run.read('out.json')).physical.links).toHaveLength(46);
  });
});
