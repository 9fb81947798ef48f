import type { Problem } from '../../analysis/problem.js';
import type { Effort } from '../../milp/effort.js';
import { exportModel } from '../../milp/export.js';
import { termsOf } from '../../milp/model.js';
import { hasWholeLengths } from '../../milp/routing/bounds.js';
import type { RoutingOutcome } from '../../milp/routing/incumbent.js';
import { RoutingModel } from '../../milp/routing/routing-model.js';
import { totalLength, type RouterPair, type Routes } from '../../network/layers.js';
import { minimizeLength } from './length-objective.js';
import type { Settings } from './options.js';

export const TOO_LARGE = 'Use the algorithm auto, or exact with a time limit and none of its own options.';

/** Whether the user asks for the model as the literature states it, with no arc left out. */
export function wantsWholeModel({ formulation, exportModel: file, cold }: Settings): boolean {
  return formulation !== 'cutset' || file !== undefined || cold;
}

interface Additions {
  /** Copies of one pair stand together. */
  readonly candidates: readonly RouterPair[];
  /** How many of them to add. */
  readonly count: number;
}

/** The model of least length in the chosen form. */
export function wholeModel(problem: Problem, { formulation }: Settings, additions?: Additions): RoutingModel {
  const { candidates = [], count = 0 } = additions ?? {};
  const routing = new RoutingModel(problem, { formulation, candidates, simple: false, cure: TOO_LARGE });
  const { model, paths } = routing;
  minimizeLength(problem, routing);
  const added = paths.presence.filter((variable) => variable !== undefined);
  if (additions) model.equal('added_links', termsOf(added), count);
  candidates.forEach((pair, at) => {
    if (pair.join() === candidates[at - 1]?.join())
      model.atMost(
        'copies_in_order',
        [
          [added[at], 1],
          [added[at - 1], -1],
        ],
        0,
      );
  });
  return routing;
}

/** Solves the model, and exports it with the rows that were added on the way. */
export function solveWhole(
  { run }: Problem,
  routing: RoutingModel,
  { start, effort, settings }: { start?: Routes; effort: Effort; settings: Settings },
): RoutingOutcome {
  const { layers } = routing;
  if (settings.exportModel !== undefined && !routing.complete) {
    throw run.stopError('building the model to export', 'Allow more time.');
  }
  const outcome = routing.solve({
    start: start && !settings.cold ? { routes: start, objective: totalLength(layers, start) } : undefined,
    whole: hasWholeLengths(layers),
    gap: settings.gap,
    effort,
    phase: 'solve',
  });
  if (settings.exportModel !== undefined) exportModel(routing.model, settings.exportModel);
  return outcome;
}
