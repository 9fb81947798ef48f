import { availabilitySync } from '../analysis/availability/index.js';
import { sampleSync } from '../analysis/sample.js';
import { checkSync, verifySync } from '../analysis/verify.js';
import { minCrossLayerCutSync, weaknessSync } from '../analysis/weakness/index.js';
import { provisionSync } from '../capacity/provision.js';
import { loadNetwork, parseNetwork } from '../formats/load.js';
import { mapSharingPlant } from '../mapping/map.js';
import { robustnessSync } from '../mapping/smart/protected-cuts.js';
import { survivabilityIndexSync } from '../mapping/smart/survivability-index.js';
import { sharedTrenchesSync } from '../network/trenches/trenches.js';
import { findDisjointPaths } from '../paths/disjoint-paths.js';
import { buildReport } from '../report/render.js';
import { simulateSync } from '../traffic/simulate.js';
import { protectionTreesSync } from '../trees/trees.js';
import { upgradeSync } from '../upgrade/upgrade.js';
import { assignSync } from '../wavelengths/assign.js';
import { countStudyTasks, runStudyTaskAt } from './study-steps.js';

/** Operations that poll a stop flag. */
const STOPPABLE = {
  map: mapSharingPlant,
  verify: verifySync,
  check: checkSync,
  sample: sampleSync,
  provision: provisionSync,
  upgrade: upgradeSync,
  assign: assignSync,
  simulate: simulateSync,
  protectionTrees: protectionTreesSync,
  robustness: robustnessSync,
  survivabilityIndex: survivabilityIndexSync,
  availability: availabilitySync,
  minCrossLayerCut: minCrossLayerCutSync,
  weakness: weaknessSync,
  sharedTrenches: sharedTrenchesSync,
  buildReport,
  runStudyTaskAt,
};

/** What a worker can run. Each takes an input and options. */
export const OPERATIONS = { ...STOPPABLE, loadNetwork, parseNetwork, findDisjointPaths, countStudyTasks };

export type OperationName = keyof typeof OPERATIONS;
export type InputOf<Name extends OperationName> = Parameters<(typeof OPERATIONS)[Name]>[0];
export type OptionsOf<Name extends OperationName> = NonNullable<Parameters<(typeof OPERATIONS)[Name]>[1]>;
export type ResultOf<Name extends OperationName> = ReturnType<(typeof OPERATIONS)[Name]>;

export function perform(name: OperationName, input: unknown, options: object, stopFlag?: Int32Array): unknown {
  const operation = OPERATIONS[name] as (input: unknown, options: object) => unknown;
  return operation(input, name in STOPPABLE ? { ...options, stopFlag } : options);
}
