import { CrosslayerError, type ErrorCode } from '../base/errors.js';
import { sum } from '../base/lists.js';
import type { RunOptions } from '../base/run.js';
import { isComplete } from '../network/layers.js';
import type { Network } from '../network/network.js';
import type { RiskKind } from '../network/risks.js';
import { hasShape, LATER_KEYS } from '../network/schema.js';
import type { Simulation, TrafficOption } from '../traffic/result.js';
import { simulateSync } from '../traffic/simulate.js';
import { workloadOf } from '../traffic/workload.js';
import type { PageTraffic } from './data.js';

/** What single failures do to the traffic, and what the page needs to route it under the reader's cuts. */
export interface TrafficFindings {
  readonly simulation: Simulation;
  /** Absent where the matrices would make the page too large. */
  readonly page?: PageTraffic;
}

/** About 20 bytes each. */
const MOST_DEMANDS_IN_PAGE = 250_000;
const SHOWN_IN_PAGE: readonly ErrorCode[] = ['INVALID_INPUT', 'LIMIT', 'TIME_LIMIT'];

/** Undefined without traffic or routes. A fault in the document's traffic is returned, so that the rest is still reported. */
export function trafficOf(
  network: Network,
  risks: readonly RiskKind[],
  { traffic, threads, signal, stopFlag, onProgress }: TrafficOption & RunOptions,
  timeLimit: number,
): TrafficFindings | string | undefined {
  const { layers, document } = network;
  if (traffic === undefined && !hasShape(LATER_KEYS.document.traffic, document.traffic)) return undefined;
  if (layers.routes.length === 0 || !isComplete(layers.routes))
    return 'It needs an IP layer with routes. Run crosslayer map.';
  try {
    const simulation = simulateSync(network, { traffic, risks, threads, signal, stopFlag, onProgress, timeLimit });
    const { matrices, metrics } = workloadOf(network, { traffic });
    if (sum(matrices.map(({ amount }) => amount.length)) > MOST_DEMANDS_IN_PAGE) return { simulation };
    const page = {
      metrics: [...metrics],
      capacities: simulation.links.map(({ capacity }) => capacity ?? null),
      matrices: matrices.map((one) => ({ source: [...one.source], target: [...one.target], amount: [...one.amount] })),
    };
    return { simulation, page };
  } catch (error) {
    if (error instanceof CrosslayerError && SHOWN_IN_PAGE.includes(error.code)) return error.message;
    throw error;
  }
}
