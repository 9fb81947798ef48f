import type { Problem } from '../../analysis/problem.js';
import { CrosslayerError } from '../../base/errors.js';
import { range } from '../../base/lists.js';
import type { StopReason } from '../../base/run.js';
import type { Conflict } from '../../mapping/conflict.js';
import { limitsForMap } from '../../mapping/map-limits.js';
import { mapSync, type MapResult } from '../../mapping/map.js';
import type { AlgorithmName } from '../../mapping/options.js';
import { passes, type OrPlantLimited } from '../../mapping/verdict.js';
import { survives } from '../../mapping/verifier.js';
import type { ResultDocument } from '../../network/document.js';
import type { RouterPair, Routes } from '../../network/layers.js';
import { hasLinkLimits } from '../../network/limits/stated.js';
import { createNetwork, type Network } from '../../network/network.js';
import type { Settings } from '../options.js';

/** Routes that survive if any were found, with no regard to capacity. */
export interface FirstRoutes {
  readonly routes: Routes;
  readonly added: readonly RouterPair[];
  readonly conflict?: Conflict;
  /** Finding them may take only half the time, so it can be cut short while the run goes on. */
  readonly stopped?: StopReason;
}

/** With `keep`, the document's routes stay, and only added links can help them. */
export function firstRoutes(network: Network, problem: Problem, settings: Settings, keep: boolean): FirstRoutes {
  const { layers, threat, run } = problem;
  const { augment, method } = settings;
  if (keep && (!augment || survives(problem, layers.routes))) return { routes: layers.routes, added: [] };
  const input = keep ? withAllPinned(network) : network;
  const map = (algorithm: AlgorithmName): ResultDocument<OrPlantLimited<MapResult>> => {
    const { seed, threads, stopFlag } = run;
    const timeLimit = run.secondsLeft() / 2;
    const { failures, kinds: risks } = threat;
    const onProgress = run.report.bind(run);
    return mapSync(input, {
      ...limitsForMap(layers),
      algorithm,
      augment,
      avoidableOnly: threat.avoidableOnly ?? false,
      failures,
      risks,
      seed,
      threads,
      stopFlag,
      timeLimit,
      onProgress,
    });
  };
  const mapped =
    (method === 'widest-path' && !hasLinkLimits(layers) && ifItApplies(() => map('incidence-smart'))) || map('auto');
  const { conflict, stopped } = mapped.result;
  const { logical, routes } = createNetwork(mapped).layers;
  const added = range(routes.length).slice(layers.routes.length);
  return { routes, added: added.map((link) => [logical.from[link], logical.to[link]]), conflict, stopped };
}

/** INCIDENCE-SMART refuses pins, wavelength limits, site risks and thin layers, and may fail without added links. */
function ifItApplies<Mapped extends { result: OrPlantLimited<object> }>(map: () => Mapped): Mapped | undefined {
  try {
    const mapped = map();
    return passes(mapped.result) ? mapped : undefined;
  } catch (error) {
    if (error instanceof CrosslayerError && ['PRECONDITION', 'INVALID_OPTION'].includes(error.code)) return undefined;
    throw error;
  }
}

function withAllPinned(network: Network): Network {
  const document = network.toJSON();
  for (const link of document.logical?.links ?? []) link.pinned = true;
  return createNetwork(document);
}
