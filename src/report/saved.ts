// A saved `result` may be stale or malformed, so whatever in it does not fit the network is left out.
import * as v from 'valibot';
import { savedFailureOptions, savedLimitOptions } from '../analysis/made-for.js';
import type { Layers } from '../network/layers.js';
import { withLimits, type LimitOptions } from '../network/limits/stated.js';
import type { Network } from '../network/network.js';
import { threatOf, type Threat } from '../network/risks.js';

const ids = v.array(v.string());
const withConflict = v.object({ conflict: v.object({ message: v.string(), routers: ids, links: ids, fibers: ids }) });
const fromResilience = v.union([v.object({ survival: v.array(v.unknown()) }), v.object({ changed: ids })]);

export type SavedConflict = v.InferOutput<typeof withConflict>['conflict'];

/** The caps for the verdict: those asked for, or else the saved ones. */
export function limitsToTest(network: Network, asked: LimitOptions): Layers {
  const saved = savedLimitOptions(network);
  // The search for resilience may keep routes that it found in place, whatever their stretch.
  const resilient = v.is(fromResilience, network.document.result);
  return withLimits(network.layers, {
    maxLength: asked.maxLength ?? saved.maxLength,
    maxStretch: asked.maxStretch ?? (resilient ? undefined : saved.maxStretch),
  });
}

/** The saved conflict, if it names only what the network has and speaks of no harder a test than this one. */
export function savedConflict(network: Network, threat: Threat, { limits }: Layers): SavedConflict | undefined {
  const { result } = network.document;
  if (!v.is(withConflict, result)) return undefined;
  const { conflict } = result;
  const saved = threatOf(network.layers, savedFailureOptions(network));
  const { maxLength = Infinity, maxStretch = Infinity } = savedLimitOptions(network);
  const applies =
    limits.maxLength <= maxLength &&
    limits.maxStretch <= maxStretch &&
    saved.failures <= threat.failures &&
    saved.kinds.every((kind) => threat.kinds.includes(kind));
  const positions = [
    ...conflict.routers.map((id) => network.sites.find(id)),
    ...conflict.links.map((id) => network.links.find(id)),
    ...conflict.fibers.map((id) => network.fibers.find(id)),
  ];
  return applies && !positions.includes(undefined) ? conflict : undefined;
}
