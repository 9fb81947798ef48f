import { spawnSync } from 'node:child_process';
import { describe } from 'vitest';

const installed = !spawnSync('cbc', ['-quit']).error;

/** Tests that need Debian's coinor-cbc. */
export function describeCbc(name: string, body: () => void): void {
  describe.skipIf(!installed)(installed ? name : `${name} (skipped: cbc is not installed)`, body);
}

/** The optimum that CBC finds for a model file, or Infinity if it proves that there is none. */
export function cbcOptimum(file: string): number {
  const { stdout } = spawnSync('cbc', [file, 'solve'], { encoding: 'utf8' });
  const value = /(?:^Objective value:|^Optimal objective)\s+(\S+)/m.exec(stdout)?.[1];
  if (value !== undefined) return Number(value);
  if (/infeasible/i.test(stdout)) return Infinity;
  throw new Error(`CBC did not solve ${file}:\n${stdout}`);
}
