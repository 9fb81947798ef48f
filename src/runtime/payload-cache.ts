import { isObject } from '../base/values.js';
import { checkOnce, Network } from '../network/network.js';
import { fromSnapshot, sizeOf } from './payloads.js';
import type { Payload } from './protocol.js';
import { Recent, Repeated } from './recent.js';

/** What a worker keeps, by count and by serialized size. */
const MOST_KEPT = 128;
const [MOST_NAMED_SIZE, MOST_DOCUMENTS_SIZE] = [16 * 2 ** 20, 2 * 2 ** 20];

export interface Opened {
  readonly value: unknown;
  /** What was read from the payload's `plant`. */
  readonly plant: unknown;
}

/** A worker's unpacked payloads: those that have an id, and the plain documents that came more than once. */
export class PayloadCache {
  private readonly named = new Recent<number, Opened>(MOST_KEPT, MOST_NAMED_SIZE);
  private readonly documents = new Repeated<Opened>(MOST_KEPT, MOST_DOCUMENTS_SIZE);

  /** Undefined for an id that is not here. */
  open(input: Payload | number): Opened | undefined {
    if (typeof input === 'number') return this.named.get(input);
    const { id, snapshot, plant } = input;
    if (id !== undefined) return this.named.get(id) ?? this.named.set(id, unpack(input), sizeOf(input));
    // Two huge texts could not even be joined.
    if (typeof snapshot !== 'string' || plant === undefined || sizeOf(input) > MOST_DOCUMENTS_SIZE)
      return unpack(input);
    return this.documents.get(snapshot + plant, () => unpackToKeep(input)) ?? unpack(input);
  }
}

function unpack(input: Payload): Opened {
  const value = fromSnapshot(input.snapshot);
  const plant: unknown = input.plant && JSON.parse(input.plant);
  if (plant && isObject(value)) value.physical = plant;
  return { value: input.network ? new Network(value as Network['document']) : value, plant };
}

function unpackToKeep(input: Payload): Opened {
  const opened = unpack(input);
  if (isObject(opened.value)) checkOnce(opened.value);
  return opened;
}
