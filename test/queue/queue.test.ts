import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from 'vitest';
import { generateNetwork, loadNetwork, mapSync, provisionSync, studySync, verifySync } from '../../src/index.js';
import { startWorker, studyOnQueue, verifyOnQueue } from '../../src/runtime/queue/index.js';
import { decode, encode } from '../../src/runtime/queue/protocol.js';
import { endlessCase } from '../runtime/support.js';
import { crosslayer, EXAMPLE, ROOT, scratchFolder } from '../support/cli.js';
import { freePort, HAS_REDIS, kill, printed, startRedis } from '../support/redis.js';

const scratch = scratchFolder();
const example = loadNetwork(EXAMPLE);
const routed = mapSync(example);
const mesh = (sites: number, routers: number) =>
  mapSync(generateNetwork({ plant: 'mesh', sites, routers, layer: 'near' }), { algorithm: 'shortest-path' });
const eventually = (check: () => Promise<void>) => vi.waitFor(check, { timeout: 60_000, interval: 20 });
const failure = (promise: Promise<unknown>) => promise.then(() => expect.unreachable()).catch((error) => error);

it('keeps infinite options on the way to a worker', () => {
  expect(decode(encode({ a: [Infinity, 1], b: null, count: 7n }))).toEqual({ a: [Infinity, 1], b: null, count: '7' });
});

it.each([undefined, '', 'redis://', 'sesame', 'http://u:sesame@h', 'redis://u:1/sesame@h', 'redis://u:%sesame@h'])(
  'refuses the URL %j without showing it',
  async (redis) => {
    const error = await failure(verifyOnQueue(routed, { redis: redis as string }));
    expect(error.code).toBe('INVALID_OPTION');
    expect(inspect(error)).not.toContain('sesame');
  },
);

it('names a server that is not there', async () => {
  const server = `127.0.0.1:${await freePort()}`;
  const redis = `redis://user:sesame@${server}`;
  for (const call of [() => startWorker({ redis }), () => verifyOnQueue(routed, { redis })]) {
    const error = await failure(call());
    expect(error).toMatchObject({
      code: 'QUEUE_UNAVAILABLE',
      message: expect.stringContaining(`${server}: connect ECONN`),
    });
    expect(inspect(error)).not.toContain('sesame');
  }
});

describe.skipIf(!HAS_REDIS)('with a Redis server', () => {
  let server: Awaited<ReturnType<typeof startRedis>>;
  let redis: string;
  let client: Redis;
  let queue: Queue;
  const cleanUps: (() => Promise<void>)[] = [];

  beforeAll(async () => {
    server = await startRedis();
    redis = server.url;
    client = new Redis(redis);
    queue = new Queue('crosslayer', { connection: client });
  });
  afterEach(async () => {
    // No job and no input stays behind, however the test's work ended.
    await eventually(async () => expect(await client.keys('*-*-*-*-*')).toEqual([]));
    for (const cleanUp of cleanUps.splice(0)) await cleanUp();
  });
  afterAll(async () => {
    await queue.close();
    client.disconnect();
    await server.stop();
  });

  async function workerHere(options = {}) {
    const worker = await startWorker({ redis, threads: 1, ...options });
    cleanUps.push(worker.close);
    return worker;
  }

  async function workerProcess() {
    const flags = ['--redis', redis, '--threads', '1', '--lock-time', '1'];
    const child = spawn(process.execPath, [join(ROOT, 'dist', 'cli.js'), 'worker', ...flags]);
    cleanUps.push(() => kill(child));
    await printed(child, 'Taking jobs');
    return child;
  }

  const active = (count: number) => eventually(async () => expect(await queue.getActiveCount()).toBe(count));
  const stalls = async () =>
    (await client.xrange('bull:crosslayer:events', '-', '+')).filter(([, fields]) => fields.includes('stalled')).length;

  const study = { instances: [example, { plant: 'mesh', sites: 40, routers: 12 }], seeds: 8 } as const;
  const design = { ...study, algorithms: ['search', 'circuit-smart'], scenarioSizes: [1, 2] } as const;
  const large = mesh(150, 60);
  const threat = { failures: 3, examples: 40 };
  it.each([
    ['study', () => studySync(design), (more: object) => studyOnQueue({ ...design, redis, ...more })],
    ['count', () => verifySync(large, threat), (more: object) => verifyOnQueue(large, { ...threat, redis, ...more })],
  ])('finishes a %s with the local result when one of two workers is killed', async (_, local, submit) => {
    const [victim, survivor] = await Promise.all([workerProcess(), workerProcess()]);
    const stalledBefore = await stalls();
    const done: number[] = [];
    let total = 0;
    survivor.kill('SIGSTOP');
    const result = submit({ onProgress: (progress) => (done.push(progress.done), (total = progress.total)) });
    // With the other worker held still, the job that is active when this one dies is its own.
    await eventually(async () => expect(done.at(-1)).toBeGreaterThan(0));
    await kill(victim);
    expect(await queue.getActiveCount()).toBe(1);
    survivor.kill('SIGCONT');
    expect(await result).toStrictEqual(local());
    expect(await stalls()).toBeGreaterThan(stalledBefore);
    expect(done.at(-1)).toBe(total);
    survivor.kill('SIGTERM');
    expect(await once(survivor, 'exit')).toEqual([0, null]);
  });

  it('gives the local count and examples for any shards, kinds of risk and saved plan', async () => {
    await workerHere({ threads: 2 });
    const network = mesh(60, 25);
    const questions = [
      [network, { failures: 1 }, 3],
      [network, { failures: 2, examples: 1000 }, 7],
      [network, { failures: 3, examples: 3, risks: ['fibers', 'sites'] }, 5],
      [network, { failures: 4, examples: 0 }, 1],
      [large, { failures: 4, examples: 300 }, 11],
      [provisionSync(routed, { goal: 'spare' }), { failures: 2 }, 2],
    ] as const;
    await Promise.all(
      questions.map(async ([each, options, shards]) => {
        const local = verifySync(each, options);
        expect(await verifyOnQueue(each, { ...options, redis, shards })).toStrictEqual(local);
      }),
    );
  });

  it('lists the broken limits that a local count lists', async () => {
    await workerProcess();
    const caps = { maxLength: 1, maxStretch: 1 };
    const spread = await verifyOnQueue(routed, { ...caps, redis, shards: 2 });
    expect(spread).toStrictEqual(verifySync(routed, caps));
    expect(spread).toMatchObject({ survivable: true, valid: false });
  });

  it('prints from the command line what the local commands print', async () => {
    await workerProcess();
    const file = scratch('routed.json', routed);
    for (const args of [
      ['verify', file, '--failures', '3'],
      ['study', file, '--seeds', '2', '--json'],
    ]) {
      const { status, stdout } = crosslayer(args);
      expect(stdout).toContain('surviv');
      expect(crosslayer([...args, '--redis', redis])).toMatchObject({ status, stdout });
    }
    expect(crosslayer(['verify', file, '--shards', '2'])).toMatchObject({ status: 2, stdout: '' });
  });

  const endless = { failures: 6, shards: 2 };
  const huge = () => mesh(260, 130);

  it('keeps the lock on a long job, hands it back on closing, and stops it on abort', async () => {
    const first = await workerHere({ lockTime: 2 });
    const stalledBefore = await stalls();
    const stop = new AbortController();
    const result = failure(verifyOnQueue(huge(), { ...endless, redis, signal: stop.signal }));
    await active(1);
    const [lock] = await client.keys('*:lock');
    const expiry = await client.pexpiretime(lock);
    await eventually(async () => expect(await client.pexpiretime(lock)).toBeGreaterThan(expiry));
    await first.close();
    expect(await queue.getJobCounts('active', 'waiting')).toMatchObject({ active: 0, waiting: 2 });
    await workerHere();
    await active(1);
    stop.abort();
    expect((await result).code).toBe('ABORTED');
    await active(0);
    expect(await stalls()).toBe(stalledBefore);
  });

  it('ends at the time limit when no worker comes', async () => {
    expect(await studyOnQueue({ ...study, redis, timeLimit: 0.2 })).toEqual({
      cells: [],
      runs: [],
      stopped: 'time-limit',
    });
    await expect(verifyOnQueue(routed, { redis, timeLimit: 0.2 })).rejects.toMatchObject({ code: 'TIME_LIMIT' });
  });

  it('ends at the time limit when the server is gone', async () => {
    const doomed = await startRedis();
    cleanUps.push(doomed.stop);
    const result = studyOnQueue({ ...study, redis: doomed.url, timeLimit: 1, onProgress: () => void doomed.stop() });
    expect((await result).stopped).toBe('time-limit');
  });

  it("passes on a worker's refusal with its code", async () => {
    await workerHere();
    const result = studyOnQueue({ instances: [example], algorithms: ['serch' as 'search'], redis });
    await expect(result).rejects.toMatchObject({ code: 'INVALID_OPTION', message: expect.stringContaining('serch') });
  });

  it('refuses a job of another version', async () => {
    const result = failure(verifyOnQueue(routed, { redis, shards: 1 }));
    await eventually(async () => expect(await queue.getWaitingCount()).toBe(1));
    const [job] = await queue.getWaiting();
    await job.updateData({ ...job.data, version: '0.0.1' });
    await workerHere();
    expect(await result).toMatchObject({ code: 'PRECONDITION', message: expect.stringContaining('submitter 0.0.1') });
  });

  it('reports a wrong password without showing it', async () => {
    const error = await failure(startWorker({ redis: `redis://:barley@127.0.0.1:${server.port}` }));
    expect(error.message).toContain('WRONGPASS');
    expect(inspect(error)).not.toContain('barley');
  });

  it('fails, and does not wait for ever, when the server has lost the work', async () => {
    const result = failure(verifyOnQueue(routed, { redis, shards: 1 }));
    await eventually(async () => expect(await queue.getWaitingCount()).toBe(1));
    await client.flushall();
    expect((await result).code).toBe('QUEUE_UNAVAILABLE');
  });

  it('exits with 2 for a server that is not there, and with 3 for one that loses the work', async () => {
    const submit = async (url: string) => {
      const args = [
        join(ROOT, 'dist/cli.js'),
        'verify',
        scratch('routed.json', routed),
        '--redis',
        url,
        '--shards',
        '1',
      ];
      const child = spawn(process.execPath, args, { stdio: 'ignore' });
      cleanUps.push(() => kill(child));
      return (await once(child, 'exit'))[0];
    };
    expect(await submit(`redis://127.0.0.1:${await freePort()}`)).toBe(2);
    const status = submit(redis);
    await eventually(async () => expect(await queue.getWaitingCount()).toBe(1));
    await client.flushall();
    expect(await status).toBe(3);
  });

  it('lets the process exit in the middle of a count', async () => {
    const own = await startRedis();
    cleanUps.push(own.stop);
    const script = `
      import { loadNetwork } from 'crosslayer';
      import { startWorker, verifyOnQueue } from 'crosslayer/queue';
      const redis = '${own.url}';
      const network = loadNetwork(${JSON.stringify(scratch('endless.json', endlessCase()))});
      await startWorker({ redis, threads: 1 });
      // Only the count uses this much processor time, however busy the machine is.
      const before = process.cpuUsage();
      setInterval(() => process.cpuUsage(before).user > 1.5e6 && process.exit(7), 50);
      await verifyOnQueue(network, { redis, failures: 6, shards: 1 });`;
    const child = spawn(process.execPath, ['--input-type=module', '-e', script], { cwd: ROOT, stdio: 'ignore' });
    cleanUps.push(() => kill(child));
    await vi.waitFor(() => expect(child.exitCode).toBe(7), { timeout: 20_000 });
  });
});
