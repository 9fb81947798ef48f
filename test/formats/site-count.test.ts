import { expect, it, vi } from 'vitest';
import { read } from './support.js';

vi.mock('../../src/base/limits.js', async (original) => ({
  LIMITS: { ...(await original<{ LIMITS: object }>()).LIMITS, sites: 40 },
}));

it.each([0, 7, 100])('refuses a table at one site too many, after %i rows that add none', (idle) => {
  const row = (at: number) => `s${at},s${at + 1}\n`;
  const table = (sites: number) =>
    `from,to\n${row(0).repeat(idle)}${Array.from({ length: sites - 1 }, (_, at) => row(at)).join('')}`;
  expect(read(table(40)).sites).toHaveLength(40);
  expect(() => read(table(41))).toThrow(/names more sites than the limit of 40/);
});
