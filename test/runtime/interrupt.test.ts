import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { generateNetwork, verifySync } from '../../src/index.js';
import { crosslayer, EXAMPLE, ROOT, scratchFolder } from '../support/cli.js';
import { endlessCase } from './support.js';

const scratch = scratchFolder();
const large = scratch('large.json', endlessCase());
const ON_A_TERMINAL = scratch('terminal.cjs', 'process.stderr.isTTY = true;');

/** Presses Ctrl-C when the line of progress matches, up to `presses` times. */
async function interrupted(args, progress, { preload = ON_A_TERMINAL, presses = 1 } = {}) {
  const env = { ...process.env, TERM: 'xterm' };
  const child = spawn(process.execPath, ['-r', preload, join(ROOT, 'dist', 'cli.js'), ...args], { env });
  onTestFinished(() => void child.kill());
  let stdout = '';
  let stderr = '';
  child.stdout.on('data', (text) => (stdout += text));
  child.stderr.on('data', (text) => {
    stderr += text;
    if (progress.test(text) && presses-- > 0) child.kill('SIGINT');
  });
  const [status, signal] = await once(child, 'close');
  return { status, signal, stdout, stderr };
}

describe('Ctrl-C', () => {
  it('keeps the best verified routes', async () => {
    const mesh = scratch('mesh.json', generateNetwork({ plant: 'mesh', sites: 300, layer: 'far', routers: 180 }));
    const args = ['map', mesh, '--algorithm', 'exact', '--time-limit', '3600', '-o', scratch('best.json')];
    const { status, stdout } = await interrupted(args, /shorten|bound/);
    const saved = JSON.parse(readFileSync(scratch('best.json'), 'utf8'));
    expect(saved.result).toMatchObject({ status: 'survivable', stopped: 'interrupt', optimal: false });
    expect(stdout).toContain('Stopped early by an interrupt');
    expect(verifySync(saved).survivable).toBe(true);
    expect(status).toBe(0);
  });

  it('gives no verdict for half a count', async () => {
    const { status, stdout, stderr } = await interrupted(
      ['verify', large, '-k', '6', '-o', scratch('no.json')],
      /count/,
    );
    expect([status, stdout, existsSync(scratch('no.json'))]).toEqual([3, '', false]);
    expect(stderr).toContain('Interrupted while counting');
  });

  it("keeps a study's finished runs", async () => {
    const { status, stdout } = await interrupted(['study', EXAMPLE, '--seeds', '100000', '--json'], / of 100,000/);
    expect(status).toBe(3);
    expect(JSON.parse(stdout)).toMatchObject({
      stopped: 'interrupt',
      runs: expect.arrayContaining([expect.anything()]),
    });
  });

  it('ends the process when pressed again, whatever the worker does', async () => {
    const deaf = scratch('deaf.cjs', 'process.stderr.isTTY = true; Atomics.store = () => 0;');
    const { signal } = await interrupted(['verify', large, '-k', '6'], /count|stopping/, {
      preload: deaf,
      presses: 99,
    });
    expect(signal).toBe('SIGINT');
  });
});

describe('a command', () => {
  const NAME_THREADS = scratch('threads.cjs', "process.on('worker', () => console.error('thread'));");
  const env = { NODE_OPTIONS: `-r ${NAME_THREADS}` };

  it('starts no worker for a small job', () => {
    expect(crosslayer(['map', EXAMPLE, '--algorithm', 'shortest-path'], { env }).stderr).toBe('');
  });

  it('gives the same result when it moves to the pool, and no progress to a pipe', () => {
    const { stderr, json } = crosslayer(['verify', large, '-k', '3', '--json'], { env });
    expect(stderr).toBe('thread\n');
    expect(json().failures[2].disconnecting).toBe(
      String(verifySync(endlessCase(), { failures: 3 }).failures[2].disconnecting),
    );
  });
});
