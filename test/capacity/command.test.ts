import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { expect, it, vi } from 'vitest';
import { addProvision } from '../../src/cli/provision.js';
import { scratchFolder } from '../support/cli.js';
import { loaded } from './support.js';

const scratch = scratchFolder();

async function provision(document, ...flags: string[]) {
  const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  try {
    const program = new Command().exitOverride();
    addProvision(program);
    await program.parseAsync(['provision', scratch('input.json', document), ...flags], { from: 'user' });
    return { status: process.exitCode, stdout: write.mock.calls.join('') };
  } finally {
    write.mockRestore();
    process.exitCode = 0;
  }
}

const ring = loaded('A-B B-C C-A', 'A-B B-C C-A', [10, 10, 10], [8, 4, 2], ['f0', 'f1', 'f2']);

it('says how much is carried, and which cut is worst', async () => {
  const { status, stdout } = await provision(ring);
  expect(status).toBe(0);
  expect(stdout).toContain("Carried on the document's routes: 14 of 14 (100%).");
  expect(stdout).toContain('Worst cut: losing fiber A - B (f0) interrupts 8, of which 2 stays down.');
});

it('says which fibers need more, and writes the table', async () => {
  const { stdout } = await provision(ring, '--goal', 'spare', '--csv', scratch('spare.csv'));
  expect(stdout).toMatch(/Add 4 on 2 fibers:\n.*\n {2}f0 +A - B +fiber B - C \(f1\) +8 +10 +2\n/);
  expect(readFileSync(scratch('spare.csv'), 'utf8')).toContain('f1,B,C,10,4,12,2,f0\n');
  expect(JSON.parse((await provision(ring, '--goal', 'spare', '--json')).stdout).result.spare.total).toBe(4);
});

it('exits with 1 and names the traffic that nothing can save', async () => {
  const { status, stdout } = await provision(loaded('A-B', 'A-B', [1], [3]), '--goal', 'spare');
  expect([status, stdout]).toEqual([1, expect.stringContaining('No spare capacity can save 3 of the traffic')]);
});
