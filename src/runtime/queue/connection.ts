import type * as BullMq from 'bullmq';
import type { Redis, RedisOptions } from 'ioredis';
import { CrosslayerError } from '../../base/errors.js';
import { lazyRequire } from '../../base/lazy.js';
import { refuseOption } from '../../base/options.js';
import type { QueueAddress } from './options.js';

export interface Connection {
  readonly bullmq: typeof BullMq;
  readonly client: Redis;
  readonly queueName: string;
  /** The host and port, which are safe to show. */
  readonly server: string;
  /** An error's message without the password. The client's errors hold it, so they are never passed on as causes. */
  readonly explain: (error: unknown) => string;
}

const CONNECT_MS = 5000;
const RECONNECT_MS = 500;

/** Fails at the first refusal, but reconnects if a connection that stood is lost. */
export async function connect(
  { redis, queue = 'crosslayer' }: QueueAddress,
  settings: RedisOptions,
): Promise<Connection> {
  const { host: server, password } = parseUrl(redis);
  if (typeof queue !== 'string' || !/^[\w.-]+$/.test(queue)) {
    refuseOption('queue must be a name made of letters, digits, "_", "." and "-"');
  }
  const bullmq = loadPeer<typeof BullMq>('bullmq');
  const Client = loadPeer<{ default: typeof Redis }>('ioredis').default;
  const explain = (error: unknown): string => {
    const { message, code } = error as NodeJS.ErrnoException;
    const text = (message || code || 'no reason given').replace(/\.$/, '');
    return password ? text.replaceAll(password, '***').replaceAll(decodeURIComponent(password), '***') : text;
  };

  let connected = false;
  const retryStrategy = (): number | null => (connected ? RECONNECT_MS : null);
  const client = new Client(redis, { ...settings, lazyConnect: true, disconnectTimeout: 100, retryStrategy });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error(`no answer in ${CONNECT_MS / 1000} s`)), CONNECT_MS);
      client.on('error', reject).connect().then(resolve, reject);
    });
  } catch (error) {
    client.disconnect();
    const cure = 'Check that it is running, and that the URL and its password are right.';
    throw new CrosslayerError(
      'QUEUE_UNAVAILABLE',
      `Cannot use the Redis server at ${server}: ${explain(error)}. ${cure}`,
    );
  } finally {
    clearTimeout(timer);
  }
  connected = true;
  return { bullmq, client, queueName: queue, server, explain };
}

/** The usual check would show a URL that was given in place of the options. */
export function checkIsObject(options: unknown): void {
  if (typeof options === 'object' && options !== null) return;
  refuseOption('options must be an object such as { redis: URL }');
}

function parseUrl(text: unknown): URL {
  const url = typeof text === 'string' && URL.canParse(text) ? new URL(text) : undefined;
  // A password with a bare "/", "?" or "#" would be read as the host, and then shown.
  const plain = url && /^\/?\d*$/.test(url.pathname) && !url.hash && !url.search.includes('@') && decodes(url);
  if (plain && url.hostname && ['redis:', 'rediss:'].includes(url.protocol)) return url;
  const form = 'redis://[user:password@]host[:port][/database], with special characters percent-encoded';
  refuseOption(`redis must name the server as ${form}`);
}

function decodes({ username, password }: URL): boolean {
  try {
    decodeURIComponent(`${username}:${password}`);
    return true;
  } catch {
    return false;
  }
}

function loadPeer<Module>(name: string): Module {
  try {
    return lazyRequire<Module>(name)();
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw cause;
    const cure = 'Run "npm install bullmq ioredis" beside crosslayer.';
    throw new CrosslayerError('PRECONDITION', `The queue needs the package ${name}, which is not installed. ${cure}`, {
      cause,
    });
  }
}
