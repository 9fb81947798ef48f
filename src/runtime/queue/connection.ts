import { isIP } from 'node:net';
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
const FULL = 'its memory is full';

/** Fails at the first refusal, but reconnects if a connection that stood is lost. */
export async function connect(
  { redis, queue = 'crosslayer' }: QueueAddress,
  settings: RedisOptions,
): Promise<Connection> {
  const url = parseUrl(redis);
  const { host: server, password } = url;
  if (typeof queue !== 'string' || !/^[\w.-]+$/.test(queue)) {
    refuseOption('queue must be a name made of letters, digits, "_", "." and "-"');
  }
  const bullmq = loadPeer<typeof BullMq>('bullmq');
  const Client = loadPeer<{ default: typeof Redis }>('ioredis').default;
  const explain = (error: unknown): string => {
    const { message, code } = error as NodeJS.ErrnoException;
    const text = (isOutOfMemory(error) ? FULL : message || code || 'no reason given').replace(/\.$/, '');
    return password ? text.replaceAll(password, '***').replaceAll(decodeURIComponent(password), '***') : text;
  };

  let connected = false;
  const retryStrategy = (): number | null => (connected ? RECONNECT_MS : null);
  const own = { ...settings, ...tlsFor(url), lazyConnect: true, disconnectTimeout: 100, retryStrategy };
  // The client reads a URL in its own way, so it gets the one that was checked, and no setting that could undo TLS.
  if (url.protocol === 'rediss:') url.searchParams.delete('tls');
  const client = new Client(url.href, own);
  let unfit: string | undefined;
  let timer: NodeJS.Timeout | undefined;
  try {
    unfit = await new Promise<string | undefined>((resolve, reject) => {
      timer = setTimeout(() => reject(new Error(`no answer in ${CONNECT_MS / 1000} s`)), CONNECT_MS);
      const connecting = client.on('error', reject).connect();
      connecting.then(async () => whyUnfit(await client.info())).then(resolve, reject);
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
  if (unfit) {
    client.disconnect();
    throw new CrosslayerError('QUEUE_UNAVAILABLE', `Cannot use the Redis server at ${server}: ${unfit}`);
  }
  connected = true;
  return { bullmq, client, queueName: queue, server, explain };
}

/** A host that serves many names picks its certificate by the name that it is sent. An address may not be sent. */
function tlsFor({ protocol, hostname }: URL): RedisOptions {
  if (protocol !== 'rediss:') return {};
  return { tls: isIP(hostname.replace(/^\[|\]$/g, '')) ? {} : { servername: hostname } };
}

/** These servers accept a connection, and then fail every job. */
function whyUnfit(info: string): string | undefined {
  const cure = 'Name a single primary server.';
  if (/^cluster_enabled:1/m.test(info)) return `it is part of a Redis Cluster, which is not supported. ${cure}`;
  if (/^(redis|server)_mode:sentinel/m.test(info)) return `it is a Sentinel, which holds no data. ${cure}`;
  return /^role:slave/m.test(info) ? `it is a replica. ${cure}` : undefined;
}

/** A transaction that was refused keeps the reason in `previousErrors`. */
export function isOutOfMemory(error: unknown): boolean {
  const { message = '', previousErrors = [] } = error as { message?: string; previousErrors?: unknown[] };
  return message.includes('OOM command not allowed') || previousErrors.some(isOutOfMemory);
}

export function fullError(server: string): CrosslayerError {
  const cure = 'Raise its maxmemory, or free some of it.';
  return new CrosslayerError('QUEUE_UNAVAILABLE', `The Redis server at ${server} failed: ${FULL}. ${cure}`);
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
