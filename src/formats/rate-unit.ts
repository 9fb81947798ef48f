// The unit of a network's capacities, which a document does not state, for traffic that is read later.
import type { DocumentInput } from '../network/document.js';
import type { Measured } from './source.js';
import { BASE_UNIT } from './units.js';

export interface RateUnit {
  /** What the capacities are in now. */
  readonly now: string;
  /** What their file gave them in. */
  readonly given: string;
}

/** By plant, which a shallow copy of the document shares. */
const noted = new WeakMap<object, RateUnit>();

export function noteRateUnit({ physical }: DocumentInput, columns: readonly Measured[]): void {
  const rates = columns.filter(({ measure }) => measure === 'rate');
  const stated = [...new Set(rates.flatMap(({ units }) => units))];
  const own = rates.find(({ source }) => source.rateUnit)?.source.rateUnit;
  if (stated.length > 0)
    noted.set(physical, { now: BASE_UNIT.rate, given: stated.length > 1 ? BASE_UNIT.rate : stated[0] });
  else if (own) noted.set(physical, { now: own, given: own });
}

/** Undefined unless the network's files stated one. */
export function rateUnitOf({ physical }: DocumentInput): RateUnit | undefined {
  return noted.get(physical);
}
