// A saved `result` may be stale or malformed, so whatever in it does not fit the network is left out.
import { CrosslayerError } from '../base/errors.js';
import { sameList } from '../base/lists.js';
import { isObject } from '../base/values.js';
import type { Layers } from '../network/layers.js';
import type { LimitOptions } from '../network/limits/stated.js';
import type { Network } from '../network/network.js';
import { threatOf, type FailureOptions, type RiskKind, type Threat } from '../network/risks.js';

/** The failures, risks and caps on length that a document's `result` records. */
export interface MadeFor extends LimitOptions {
  /** How many risks could fail together. */
  failures: number;
  /** What could fail. */
  risks: RiskKind[];
}

/** The failures and risks that the document's routes were made for, where it says so. */
export function savedFailureOptions({ document, layers }: Network): FailureOptions {
  const { failures, risks } = (document.result ?? {}) as FailureOptions;
  return { ...ifValid(layers, { failures }), ...ifValid(layers, { risks }) };
}

function ifValid(layers: Layers, options: FailureOptions): FailureOptions {
  try {
    threatOf(layers, options);
    return options;
  } catch (error) {
    if (error instanceof CrosslayerError) return {};
    throw error;
  }
}

/** The caps that the document's routes were made under. */
export function savedLimitOptions({ document: { result } }: Network): LimitOptions {
  const { maxLength, maxStretch } = isObject(result) ? result : ({} as LimitOptions);
  return {
    ...(typeof maxLength === 'number' && maxLength >= 0 && maxLength < Infinity && { maxLength }),
    ...(typeof maxStretch === 'number' && maxStretch >= 1 && maxStretch < Infinity && { maxStretch }),
  };
}

/** What the document's routes were made for, if it says so and that is not what is being tested. */
export function madeForOther(network: Network, tested: Threat, { limits }: Layers): MadeFor | undefined {
  const options = savedFailureOptions(network);
  if (options.failures === undefined && options.risks === undefined) return undefined;
  const { failures, kinds } = threatOf(network.layers, options);
  const caps = savedLimitOptions(network);
  // Without groups, it makes no difference whether they can fail.
  const real = (all: readonly RiskKind[]): RiskKind[] =>
    all.filter((kind) => kind !== 'groups' || network.groups.ids.length > 0);
  const same =
    failures === tested.failures &&
    real(kinds).join() === real(tested.kinds).join() &&
    sameList([caps.maxLength ?? Infinity, caps.maxStretch ?? Infinity], [limits.maxLength, limits.maxStretch]);
  return same ? undefined : { failures, risks: [...kinds], ...caps };
}
