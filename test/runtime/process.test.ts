import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { loadNetwork, mapSync } from '../../src/index.js';
import { EXAMPLE, ROOT, scratchFolder } from '../support/cli.js';
import { endlessCase } from './support.js';

const scratch = scratchFolder();

function run(script, { cwd = ROOT, env = {}, type = 'module' } = {}) {
  const options = { cwd, env: { ...process.env, ...env }, encoding: 'utf8', timeout: 50_000 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [`--input-type=${type}`, '-e', script], options);
  return { status, stdout, stderr };
}

describe('a process that uses the pool', () => {
  it('lives while a call is pending, and no longer', () => {
    const script = `
      const { map, loadNetwork } = require('crosslayer');
      console.log(Object.keys(require.cache).some((file) => file.includes('piscina')));
      const network = loadNetwork('examples/backbone.json');
      map(network, { signal: AbortSignal.timeout(1) })
        .catch(() => {})
        .then(() => map(network, { algorithm: 'exact', cold: true, onProgress() {} }))
        .then(({ result }) => console.log(result.status));`;
    expect(run(script, { type: 'commonjs' })).toMatchObject({ status: 0, stdout: 'false\nsurvivable\n' });
  });

  it.each(['process.exit(1)', 'null.crash'])('ends on %s in the middle of a count', (ending) => {
    const script = `
      import { loadNetwork, verify } from 'crosslayer';
      const onProgress = () => setTimeout(() => ${ending}, 500);
      await verify(loadNetwork(${JSON.stringify(scratch('large.json', endlessCase()))}), { failures: 6, onProgress });`;
    expect(run(script).status).toBe(1);
  });

  it('warns once of the fallback, and obeys CROSSLAYER_KERNEL', () => {
    for (const name of ['dist', 'package.json']) cpSync(join(ROOT, name), scratch(name), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules'), scratch('node_modules'));
    const script = `
      import { loadNetwork, map } from 'crosslayer';
      const network = loadNetwork(${JSON.stringify(EXAMPLE)});
      const status = () => map(network, { algorithm: 'search' }).then(({ result }) => result.status, ({ code }) => code);
      console.log(await status());
      process.env.CROSSLAYER_KERNEL = '';
      console.log(...(await Promise.all([status(), status()])));`;
    const { stdout, stderr } = run(script, { cwd: scratch('.'), env: { CROSSLAYER_KERNEL: 'native' } });
    expect(stdout).toBe('KERNEL\nsurvivable survivable\n');
    expect(stderr.match(/TypeScript fallback/g)).toHaveLength(1);
  });
});

describe('the guide to embedding', () => {
  const guide = readFileSync(join(ROOT, 'docs', 'embedding.md'), 'utf8');
  const examples = [...guide.matchAll(/```js\n(.*?)```/gs)]
    .map(([, code], at) => [at + 1, code])
    .filter(([, code]) => /console\.log.* \/\/ /.test(code));

  it.each(examples)('has an example %i that prints what it says', (_, code) => {
    const { status, stdout } = run(code);
    expect(status).toBe(0);
    expect(stdout).toContain(/console\.log.* \/\/ (.*)/.exec(code)[1]);
  });

  it('has a server that logs nothing when an upload breaks off', async () => {
    const server = spawn(process.execPath, ['examples/server.js', '0'], { cwd: ROOT });
    onTestFinished(() => void server.kill());
    const logged = text(server.stderr);
    const [address] = /http:\/\/127\.0\.0\.1:\d+/.exec(String(await once(server.stdout, 'data')));
    const upload = request(`${address}/map`, { method: 'POST', headers: { expect: '100-continue' } });
    await once(upload, 'continue');
    await once(upload.destroy(), 'error');
    expect((await fetch(`${address}/health`)).status).toBe(200);
    server.kill();
    expect(await logged).toBe('');
  });

  it('has a server that answers, refuses, and drops the work of a client that left', async () => {
    const server = spawn(process.execPath, ['examples/server.js', '0'], { cwd: ROOT });
    onTestFinished(() => void server.kill());
    const [address] = /http:\/\/127\.0\.0\.1:\d+/.exec(String(await once(server.stdout, 'data')));
    const post = (path, body, signal) => fetch(address + path, { method: 'POST', body, signal });
    const health = async () => (await fetch(`${address}/health`)).json();

    const routed = await (await post('/map', readFileSync(EXAMPLE))).json();
    expect(routed).toEqual(mapSync(loadNetwork(EXAMPLE)));
    const verified = await (await post('/verify?failures=2', JSON.stringify(routed))).json();
    expect(verified.failures[0].disconnecting).toBe('0');
    const refused = await post('/map', '{"physical": 3}');
    expect([refused.status, (await refused.json()).code]).toEqual([400, 'INVALID_INPUT']);
    expect((await post('/other', '')).status).toBe(404);

    const left = post('/verify?failures=6', JSON.stringify(endlessCase()), AbortSignal.timeout(700));
    await expect(left).rejects.toMatchObject({ name: 'TimeoutError' });
    // Sooner than the server's own time limit would end it.
    await vi.waitFor(async () => expect((await health()).running).toBe(0), 7000);
  });
});
