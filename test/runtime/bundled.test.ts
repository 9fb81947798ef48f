import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, it } from 'vitest';
import { EXAMPLE, ROOT, scratchFolder } from '../support/cli.js';

const scratch = scratchFolder();

it.each(['esm', 'cjs'] as const)('says so when it was bundled as %s, and does what it still can', (format) => {
  const contents = `
    import { loadNetwork, map, mapSync, parseNetwork, renderReport } from ${JSON.stringify(join(ROOT, 'dist', 'index.js'))};
    const routed = mapSync(loadNetwork(${JSON.stringify(EXAMPLE)}), { algorithm: 'search' });
    const calls = [
      () => map(routed),
      () => mapSync(routed, { algorithm: 'exact', cold: true }),
      () => renderReport(routed),
      () => parseNetwork('<graphml></graphml>'),
    ];
    Promise.allSettled(calls.map(async (call) => call())).then((ends) => {
      console.log(JSON.stringify([routed.result.status, ...ends.map(({ reason }) => reason?.message)]));
    });`;
  scratch('package.json', { name: 'application' });
  const outfile = scratch(format === 'esm' ? 'application.mjs' : 'application.cjs');
  buildSync({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    platform: 'node',
    format,
    outfile,
    logLevel: 'error',
  });
  const env = { ...process.env, CROSSLAYER_KERNEL: '', NODE_PATH: '' };
  const { status, stdout, stderr } = spawnSync(process.execPath, [outfile], { encoding: 'utf8', env });
  expect(status, stderr).toBe(0);
  const bundled = expect.stringMatching(/crosslayer was bundled.* as external/);
  expect([stderr, ...JSON.parse(stdout)]).toEqual([bundled, 'survivable', bundled, bundled, bundled, bundled]);
  expect(stdout + stderr).not.toMatch(/CMake|memory/);
});
