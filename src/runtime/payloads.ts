import { CrosslayerError } from '../base/errors.js';
import { lazyRequire } from '../base/lazy.js';
import { isObject } from '../base/values.js';
import { Network } from '../network/network.js';
import { deepCopy } from '../network/normalize.js';
import { exactJson } from './json-data.js';
import type { Payload, Snapshot } from './protocol.js';

/** What a worker keeps, by count and by serialized size. The newest payload stays whatever its size. */
const MOST_KEPT = 64;
const MOST_KEPT_BYTES = 16 * 2 ** 20;

const v8 = lazyRequire<typeof import('node:v8')>('node:v8');
const packed = new WeakMap<Network, Payload>();
let lastId = 0;

export function toSnapshot(value: unknown, what: 'input' | 'options'): Snapshot {
  // A string is an upload, which is quicker to copy than to escape.
  return (typeof value === 'string' ? undefined : exactJson(value)) ?? toBytes(value, what);
}

function toBytes(value: unknown, what: 'input' | 'options'): Uint8Array {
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

export function fromSnapshot(snapshot: Snapshot): unknown {
  return typeof snapshot === 'string' ? JSON.parse(snapshot) : v8().deserialize(snapshot);
}

function payloadOf(value: unknown, what: 'input' | 'options'): Payload {
  const plain = isObject(value) && Object.getPrototypeOf(value) === Object.prototype;
  const plant = plain && isObject(value.physical) ? exactJson(value.physical) : undefined;
  if (!plain || plant === undefined) return { snapshot: toSnapshot(value, what) };
  return { snapshot: toSnapshot({ ...value, physical: null }, what), plant };
}

/** A payload that workers keep. */
export function keptPayload(value: unknown, what: 'input' | 'options'): Payload {
  return { ...payloadOf(value, what), id: ++lastId };
}

/** A network never changes, so it is packed once. */
export function pack(input: unknown): Payload {
  if (!(input instanceof Network)) return payloadOf(input, 'input');
  const payload = packed.get(input) ?? { ...keptPayload(input.document, 'input'), network: true };
  packed.set(input, payload);
  return payload;
}

interface Opened {
  readonly value: unknown;
  /** What was read from the payload's `plant`. */
  readonly plant: unknown;
  readonly size: number;
}

/** A worker's unpacked payloads. The one that was used longest ago goes first. */
export class PayloadCache {
  private readonly kept = new Map<number, Opened>();
  private size = 0;

  /** Undefined for an id that is not here. */
  open(input: Payload | number): Opened | undefined {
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

  private take(id: number): Opened | undefined {
    const entry = this.kept.get(id);
    this.kept.delete(id);
    this.size -= entry?.size ?? 0;
    return entry;
  }
}

function unpack(input: Payload | number): Opened | undefined {
  if (typeof input === 'number') return undefined;
  const value = fromSnapshot(input.snapshot);
  const plant: unknown = input.plant && JSON.parse(input.plant);
  if (plant && isObject(value)) value.physical = plant;
  const size = input.snapshot.length + (input.plant?.length ?? 0);
  return { value: input.network ? new Network(value as Network['document']) : value, plant, size };
}
