import { CrosslayerError } from '../base/errors.js';
import { lazyRequire } from '../base/lazy.js';
import { isObject } from '../base/values.js';
import { Network } from '../network/network.js';
import { deepCopy } from '../network/normalize.js';
import { exactJson } from './json-data.js';
import type { Payload, Snapshot } from './protocol.js';

/** Up to this size, to post a payload costs next to nothing. */
const LIGHT_SIZE = 64 * 2 ** 10;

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

export function sizeOf({ snapshot, plant }: Payload): number {
  return snapshot.length + (plant?.length ?? 0);
}

export function isLight(payload: Payload): boolean {
  return sizeOf(payload) <= LIGHT_SIZE;
}
