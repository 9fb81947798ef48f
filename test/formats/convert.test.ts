import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, it } from 'vitest';
import { fixture, fixturePath } from './support.js';

const cli = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'crosslayer-'));
const convert = (args: string[], input = '') =>
  spawnSync(process.execPath, [cli, 'convert', ...args], { input, encoding: 'utf8' });
afterAll(() => rmSync(folder, { recursive: true }));

it('prints a summary', () => {
  const { stdout } = convert([fixturePath('plant.gml'), '--logical', fixturePath('links.csv')]);
  expect(stdout).toMatch(/4 sites .* 4 fibers, total length 1,726.25\n.*3 routers, 3 links, 2 routed/);
});

it('reads standard input', () => {
  expect(JSON.parse(convert(['-', '--json'], fixture('plant.csv')).stdout).physical.links).toHaveLength(4);
});

it("writes the format that the file's name asks for", () => {
  const output = join(folder, 'ring.CSV');
  expect(convert([fixturePath('plant.gml'), '-o', output]).status).toBe(0);
  expect(readFileSync(output, 'utf8')).toMatch(/^\uFEFFid,source,target,length/);
});

it('exits with 2 and writes nothing for bad input', () => {
  const output = join(folder, 'bad.json');
  const { status, stdout, stderr } = convert(['-', '-o', output], 'from,to,km\nA,B,far');
  expect([status, stdout, existsSync(output)]).toEqual([2, '', false]);
  expect(stderr).toBe('crosslayer: standard input: line 2: "km" is "far". Write a plain number.\n');
});
