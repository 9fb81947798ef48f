import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';

export const HAS_REDIS = spawnSync('redis-server', ['--version']).status === 0;
if (!HAS_REDIS) process.stderr.write('Skipping what needs Redis: redis-server is not installed.\n');

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Resolves once the process has printed the text, and rejects if it ends first. */
export function printed(child: ChildProcess, text: string) {
  return new Promise<void>((resolve, reject) => {
    let output = '';
    for (const stream of [child.stdout, child.stderr]) {
      stream?.on('data', (chunk) => (output += chunk).includes(text) && resolve());
    }
    child.once('close', () => reject(new Error(`It ended before it printed "${text}":\n${output}`)));
  });
}

export async function kill(child: ChildProcess) {
  if (child.kill('SIGKILL')) await once(child, 'exit');
}

/** A server of our own on a loopback port, which keeps nothing on disk. */
export async function startRedis(password = 'open/sesame', more: string[] = []) {
  const port = await freePort();
  const settings = ['--bind', '127.0.0.1', '--port', String(port), '--save', '', '--requirepass', password];
  const server = spawn('redis-server', [...settings, ...more], { cwd: tmpdir() });
  await printed(server, 'Ready to accept connections');
  return { port, url: `redis://:${encodeURIComponent(password)}@127.0.0.1:${port}`, stop: () => kill(server) };
}
