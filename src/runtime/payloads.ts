import { CrosslayerError } from '../base/errors.js';
import { lazyRequire } from '../base/lazy.js';
import { Network } from '../network/network.js';
import { deepCopy } from '../network/normalize.js';
import type { Payload } from './protocol.js';

/** What a worker keeps, by count and by serialized size. The newest payload stays whatever its size. */
const MOST_KEPT = 64;
const MOST_KEPT_BYTES = 16 * 2 ** 20;

const v8 = lazyRequire<typeof import('node:v8')>('node:v8');
const packed = new WeakMap<Network, Payload>();
let lastId = 0;

export function toBytes(value: unknown, what: 'input' | 'options'): Uint8Array {
  try {
    return v8().serialize(value);
  } catch {
    // A copy gets past a proxy, and names nesting that is too deep.
    const copy = deepCopy(value);
    try {
      return v8().serialize(copy);
    } catch (cause) {
      const message = `The ${what} cannot be sent to a worker. Give plain data, with no function, symbol or promise in it.`;
      throw new CrosslayerError(what === 'input' ? 'INVALID_INPUT' : 'INVALID_OPTION', message, { cause });
    }
  }
}

export function fromBytes(bytes: Uint8Array): unknown {
  return v8().deserialize(bytes);
}

/** A payload that workers keep. */
export function keptPayload(value: unknown, what: 'input' | 'options'): Payload {
  return { bytes: toBytes(value, what), id: ++lastId };
}

/** A network never changes, so it is packed once. */
export function pack(input: unknown): Payload {
  if (!(input instanceof Network)) return { bytes: toBytes(input, 'input') };
  const payload = packed.get(input) ?? { ...keptPayload(input.document, 'input'), network: true };
  packed.set(input, payload);
  return payload;
}

/** A worker's unpacked payloads. The one that was used longest ago goes first. */
export class PayloadCache {
  private readonly kept = new Map<number, { value: unknown; size: number }>();
  private size = 0;

  /** Undefined for an id that is not here. */
  open(input: Payload | number): { value: unknown } | undefined {
    const id = typeof input === 'number' ? input : input.id;
    const entry = (id === undefined ? undefined : this.take(id)) ?? unpack(input);
    if (!entry || id === undefined) return entry;
    for (const oldest of this.kept.keys()) {
      if (this.kept.size < MOST_KEPT && this.size + entry.size <= MOST_KEPT_BYTES) break;
      this.take(oldest);
    }
    this.kept.set(id, entry);
    this.size += entry.size;
    return entry;
  }

  private take(id: number): { value: unknown; size: number } | undefined {
    const entry = this.kept.get(id);
    this.kept.delete(id);
    this.size -= entry?.size ?? 0;
    return entry;
  }
}

function unpack(input: Payload | number): { value: unknown; size: number } | undefined {
  if (typeof input === 'number') return undefined;
  const value = fromBytes(input.bytes);
  return { value: input.network ? new Network(value as Network['document']) : value, size: input.bytes.length };
}
