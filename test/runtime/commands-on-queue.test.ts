import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { loadNetwork, mapSync } from '../../src/index.js';
import { crosslayer, EXAMPLE, ROOT, scratchFolder } from '../support/cli.js';
import { HAS_REDIS, kill, printed, startRedis } from '../support/redis.js';

const routed = scratchFolder()('routed.json', mapSync(loadNetwork(EXAMPLE)));

it.skipIf(!HAS_REDIS)('verify and study print the same with --redis as without', async () => {
  const server = await startRedis();
  onTestFinished(server.stop);
  const address = ['--redis', server.url, '--queue', 'ours'];
  const worker = spawn(process.execPath, [join(ROOT, 'dist', 'cli.js'), 'worker', '--threads', '1', ...address]);
  onTestFinished(() => kill(worker));
  await printed(worker, 'Taking jobs');
  for (const [args, more] of [
    [
      ['verify', routed, '-k', '2', '--json'],
      ['--shards', '3'],
    ],
    [['study', EXAMPLE, '--seeds', '2', '--json'], []],
  ]) {
    expect(crosslayer([...args, ...address, ...more]).json()).toEqual(crosslayer(args).json());
  }
  expect(crosslayer(['verify', routed, ...address, '--shards', '0']).stderr).toContain('shards must be');
});
