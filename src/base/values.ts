/** An object with keys: not null, and not a list. */
export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Drops the noise that summing decimal fractions leaves in the last digits, and the sign of a zero. */
export function tidy(amount: number): number {
  return Number.isInteger(amount) ? amount + 0 : Number(amount.toPrecision(13));
}

/** The position of the lowest set bit of a 32-bit word that is not zero. */
export function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}
