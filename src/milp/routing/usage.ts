/** A routing that may be fractional. */
export interface Usage {
  /** For each fiber, the links on it and how much of each. */
  readonly riders: readonly (readonly (readonly [number, number])[])[];
  /** How much of each link exists. Default: all of it. */
  readonly presence?: readonly number[];
}

/** Shares smaller than this are the solver's noise. */
export const NOISE = 1e-6;
