// Servers that are set up in other ways than the plain one of queue.test.ts.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer as createPlainServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { createServer } from 'node:tls';
import { Redis } from 'ioredis';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { loadNetwork, mapSync, verifySync } from '../../src/index.js';
import { startWorker, verifyOnQueue } from '../../src/runtime/queue/index.js';
import { EXAMPLE, ROOT, scratchFolder } from '../support/cli.js';
import { freePort, HAS_REDIS, kill, printed, startRedis } from '../support/redis.js';

const scratch = scratchFolder();
const routed = mapSync(loadNetwork(EXAMPLE));
const HAS_OPENSSL = spawnSync('openssl', ['version']).status === 0;

async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return (server.address() as AddressInfo).port;
}

async function redisServer(settings: string[] = []) {
  const server = await startRedis(undefined, settings);
  const client = new Redis(server.url);
  onTestFinished(() => (client.disconnect(), server.stop()));
  return { redis: server.url, port: server.port, client };
}

it.each(['rediss://%', 'REDISS://%', ' rediss://%', 'rediss://%?tls='])('never sends %j in the clear', async (form) => {
  const received: Buffer[] = [];
  const server = createPlainServer((socket) => socket.once('data', (data) => (received.push(data), socket.destroy())));
  const redis = form.replace('%', `:sesame@127.0.0.1:${await listening(server)}`);
  await expect(startWorker({ redis })).rejects.toMatchObject({ code: 'QUEUE_UNAVAILABLE' });
  const TLS_HANDSHAKE = 22;
  expect(received.map((data) => data[0])).toEqual([TLS_HANDSHAKE]);
});

describe.skipIf(!HAS_REDIS)('a Redis server', () => {
  it.skipIf(!HAS_OPENSSL)('behind TLS is sent its name, and must have a certificate that is trusted', async () => {
    const [key, cert] = [scratch('key.pem'), scratch('cert.pem')];
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=localhost';
    spawnSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert]);
    const { port } = await redisServer();
    const names = new Set();
    const front = createServer({ key: readFileSync(key), cert: readFileSync(cert) }, (socket) => {
      names.add(socket.servername);
      const back = connect(port, '127.0.0.1').on('error', () => socket.destroy());
      socket.on('error', () => back.destroy()).pipe(back);
      back.pipe(socket);
    });
    const redis = `REDISS://:open%2Fsesame@localhost:${await listening(front)}`;
    await expect(startWorker({ redis })).rejects.toThrow(/self.signed certificate/);

    const env = { ...process.env, NODE_EXTRA_CA_CERTS: cert };
    const worker = spawn(process.execPath, [join(ROOT, 'dist', 'cli.js'), 'worker', '--redis', redis], { env });
    onTestFinished(() => kill(worker));
    await printed(worker, 'Taking jobs');
    expect([...names]).toEqual(['localhost']);
  });

  it('in a cluster is refused at the start', async () => {
    const cluster = ['--cluster-enabled', 'yes', '--cluster-config-file', scratch('nodes.conf')];
    const { redis, client } = await redisServer([...cluster, '--cluster-port', String(await freePort())]);
    await client.call('CLUSTER', 'ADDSLOTSRANGE', 0, 16383);
    const refusal = { code: 'QUEUE_UNAVAILABLE', message: expect.stringContaining('Redis Cluster') };
    await expect(startWorker({ redis })).rejects.toMatchObject(refusal);
    await expect(verifyOnQueue(routed, { redis })).rejects.toMatchObject(refusal);
  });

  it('that is a replica is refused at the start', async () => {
    const { redis } = await redisServer(['--replicaof', '127.0.0.1', String(await freePort())]);
    await expect(startWorker({ redis })).rejects.toThrow('it is a replica');
  });

  it('keeps no answer once it is collected', async () => {
    const { redis, client } = await redisServer();
    const worker = await startWorker({ redis, threads: 1 });
    const verified = await verifyOnQueue(routed, { redis, failures: 2, shards: 3 }).finally(worker.close);
    expect(verified).toStrictEqual(verifySync(routed, { failures: 2 }));
    const events = JSON.stringify(await client.xrange('bull:crosslayer:events', '-', '+'));
    expect(events).toContain('completed');
    expect(events).not.toMatch(/totals|fatalSets/);
    expect(await client.keys('crosslayer:*')).toEqual([]);
  });

  it.each([
    ['before the work', 'noeviction', false],
    ['while the work waits', 'noeviction', true],
    ['and evicts the work', 'volatile-lru', true],
  ])('that fills up %s is said to be full', async (_, policy, later) => {
    const { redis, client } = await redisServer(['--maxmemory-policy', policy]);
    const fill = () => client.config('SET', 'maxmemory', 1);
    if (!later) await fill();
    const ended = verifyOnQueue(routed, { redis, shards: 2, timeLimit: 30 }).catch((error) => error);
    if (later)
      await vi.waitFor(async () => expect(await client.llen('bull:crosslayer:wait')).toBe(2), 20_000).then(fill);
    const { code, message } = await ended;
    expect([code, message]).toEqual(['QUEUE_UNAVAILABLE', expect.stringMatching(/is full\. Raise its maxmemory/)]);
  });
});
