// A result's way back from a worker. Most of a document is its plant, which the caller's thread still has as text.
import { isObject } from '../base/values.js';
import { equalsJsonData, exactJson } from './json-data.js';
import type { PackedResult, Payload } from './protocol.js';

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
  if (samePlant && plant !== undefined && isObject(result)) result.physical = JSON.parse(plant);
  return result;
}
