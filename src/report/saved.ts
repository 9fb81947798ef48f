// A saved `result` may be stale or malformed, so whatever in it does not fit the network is left out.
import * as v from 'valibot';
import { CrosslayerError } from '../base/errors.js';
import type { Layers } from '../network/layers.js';
import type { Network } from '../network/network.js';
import { threatOf, type FailureOptions, type Threat } from '../network/risks.js';

const ids = v.array(v.string());
const withConflict = v.object({ conflict: v.object({ message: v.string(), routers: ids, links: ids, fibers: ids }) });

export type SavedConflict = v.InferOutput<typeof withConflict>['conflict'];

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

/** The saved conflict, if it names only what the network has and speaks of no more failures than `threat`. */
export function savedConflict(network: Network, threat: Threat): SavedConflict | undefined {
  const { result } = network.document;
  if (!v.is(withConflict, result)) return undefined;
  const { conflict } = result;
  const saved = threatOf(network.layers, savedFailureOptions(network));
  const applies = saved.failures <= threat.failures && saved.kinds.every((kind) => threat.kinds.includes(kind));
  const positions = [
    ...conflict.routers.map((id) => network.sites.find(id)),
    ...conflict.links.map((id) => network.links.find(id)),
    ...conflict.fibers.map((id) => network.fibers.find(id)),
  ];
  return applies && !positions.includes(undefined) ? conflict : undefined;
}
