import type { Layers } from '../network/layers.js';
import type { LimitOptions } from '../network/limits/stated.js';

/** The options with which `map` seeks short routes under these layers' limits. Alone, `maxStretch` implies resilience. */
export function limitsForMap({ limits: { maxLength, maxStretch } }: Layers): LimitOptions & { objective?: 'length' } {
  return {
    ...(maxLength < Infinity && { maxLength }),
    ...(maxStretch < Infinity && { maxStretch, objective: 'length' }),
  };
}
