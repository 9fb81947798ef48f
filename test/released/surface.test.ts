import { describe, expect, it } from 'vitest';
import released from '../fixtures/released/surface.json' with { type: 'json' };
import { ROOT, scratchFolder } from '../support/cli.js';
import { exportsOf, flagsOf, outputsOf, resultsOf } from './survey.js';

const scratch = scratchFolder();

function lost(then: Record<string, string[]>, now: Record<string, string[]>) {
  return Object.entries(then).flatMap(([name, lines]) =>
    lines.filter((line) => !now[name]?.includes(line)).map((line) => `${name}: ${line}`),
  );
}

describe('what was released', () => {
  it('may grow, but not shrink', () => {
    expect(lost({ map: ['a', 'b'], info: ['c'] }, { map: ['a', 'z'], added: ['c'] })).toEqual(['map: b', 'info: c']);
  });

  it('keeps the exports of both entry points, for import and require', async () => {
    expect(lost(released.exports, await exportsOf(ROOT))).toEqual([]);
  });

  it('keeps every command and flag', () => {
    expect(lost(released.flags, flagsOf(ROOT))).toEqual([]);
  });

  it("keeps the keys of each function's result", async () => {
    expect(lost(released.results, await resultsOf(ROOT))).toEqual([]);
  });

  it("keeps each command's JSON keys and exit codes", () => {
    expect(lost(released.outputs, outputsOf(ROOT, scratch('.')))).toEqual([]);
  });
});
