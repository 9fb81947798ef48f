// A result's way back from a worker. Most of a document is its plant, which the caller's thread still has as text.
import { isObject } from '../base/values.js';
import { deepCopy } from '../network/normalize.js';
import { equalsJsonData, exactJson } from './json-data.js';
import type { PackedResult, Payload } from './protocol.js';
import { Repeated } from './recent.js';

/** A plant is copied four times as fast as it is read. */
const plants = new Repeated<unknown>(128, 2 ** 20);

/** `plant` is the input's, if that came as text. */
export function packResult(value: unknown, plant: unknown): PackedResult {
  if (!isObject(value) || !isObject(value.physical)) return { value };
  const samePlant = equalsJsonData(value.physical, plant);
  const rest = samePlant ? { ...value, physical: null } : value;
  const text = exactJson(rest);
  return text === undefined ? { value: rest, samePlant } : { text, samePlant };
}

export function unpackResult({ value, text, samePlant }: PackedResult, { plant }: Payload): unknown {
  const result: unknown = text === undefined ? value : JSON.parse(text);
  if (!samePlant || plant === undefined || !isObject(result)) return result;
  const read = (): unknown => JSON.parse(plant);
  result.physical = deepCopy(plants.get(plant, read)) ?? read();
  return result;
}
