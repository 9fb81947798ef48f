// JSON text is read about three times as fast as a structured clone, so data that it keeps exactly travels as text.

/** Deeper data, and so any that contains itself, is left to the clone. */
const DEEPEST = 64;

type Fields = Record<string, unknown>;

/** Whether JSON gives the value back as it is: no undefined, hole, NaN, -0, bigint or instance of a class. */
export function isJsonData(value: unknown, depth = 0): boolean {
  if (typeof value === 'string' || typeof value === 'boolean' || value === null) return true;
  if (typeof value === 'number') return Number.isFinite(value) && !Object.is(value, -0);
  if (typeof value !== 'object' || depth > DEEPEST || (value as Fields).toJSON !== undefined) return false;
  if (Array.isArray(value)) {
    for (const item of value) if (typeof item !== 'string' && !isJsonData(item, depth + 1)) return false;
    return true;
  }
  if (Object.getPrototypeOf(value) !== Object.prototype) return false;
  for (const key in value) {
    const field = (value as Fields)[key];
    if (typeof field !== 'string' && !isJsonData(field, depth + 1)) return false;
  }
  return true;
}

/** Undefined if JSON would change the value, or if the text would be too long for a string. */
export function exactJson(value: unknown): string | undefined {
  try {
    return isJsonData(value) ? JSON.stringify(value) : undefined;
  } catch {
    return undefined;
  }
}

/** Whether a value equals data that was read from JSON, with its keys in the same order. */
export function equalsJsonData(value: unknown, data: unknown): boolean {
  if (typeof data !== 'object' || data === null || value === data) return Object.is(value, data);
  if (typeof value !== 'object' || value === null) return false;
  if (Array.isArray(data)) {
    if (!Array.isArray(value) || value.length !== data.length) return false;
    return data.every((item, at) => equalsJsonData(value[at], item));
  }
  if (Object.getPrototypeOf(value) !== Object.prototype) return false;
  const keys = Object.keys(data);
  let at = 0;
  for (const key in value) {
    if (key !== keys[at++] || !equalsJsonData((value as Fields)[key], (data as Fields)[key])) return false;
  }
  return at === keys.length;
}
