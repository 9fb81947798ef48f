import { Command } from 'commander';
import { readFileSync } from 'node:fs';
import { afterEach, expect, it, vi } from 'vitest';
import { addReport } from '../../src/cli/report.js';
import { renderReport } from '../../src/index.js';
import { scratchFolder } from '../support/cli.js';
import { weakBackbone } from './support.js';

const file = scratchFolder();
afterEach(() => vi.restoreAllMocks());

async function report(...args: string[]) {
  const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  const program = new Command().exitOverride();
  addReport(program);
  await program.parseAsync(['report', ...args], { from: 'user' });
  return write.mock.calls.map(([text]) => text).join('');
}

it('writes what renderReport returns, and prints the verdict', async () => {
  const document = weakBackbone();
  const printed = await report(file('weak.json', document), '-o', file('weak.html'), '-k', '2', '--title', 'Review');
  expect(printed).toContain('not survivable: the loss of up to 2 fibers');
  expect(readFileSync(file('weak.html'), 'utf8')).toBe(renderReport(document, { failures: 2, title: 'Review' }));
});

it("prints only the page for -, under the file's name if the network has none", async () => {
  const { physical } = weakBackbone();
  expect(await report(file('plant.json', { physical }), '-o', '-')).toBe(
    renderReport({ physical }, { title: 'plant.json' }),
  );
});

it('does not write a page over a document', async () => {
  const path = file('kept.json', weakBackbone());
  await expect(report(path, '-o', path)).rejects.toThrow(/must be an HTML file/);
  expect(JSON.parse(readFileSync(path, 'utf8')).name).toBe('European backbone');
});
