export type { SmartAlgorithmName } from './algorithms.js';
export type { LinkChoice, SmartDetails, SmartOptions, SmartVariant, SpanningTreeOptions } from './options.js';
export { augmentToGnk, type GnkAugmentation, type GnkOptions } from './augment-to-gnk.js';
export { robustnessBounds, type RobustnessBound, type RobustnessBounds } from './bounds.js';
export { robustnessSync, type Robustness } from './protected-cuts.js';
export {
  circuitCoverSequence,
  cutsetCoverSequence,
  fundamentalCircuitMatrix,
  fundamentalCutsetMatrix,
  generalizedCutsetCoverSequence,
  incidenceSequence,
  spanningTree,
  type CircuitCoverStep,
  type CoverSequence,
  type CoverSequenceOptions,
  type CutsetCoverStep,
  type FundamentalMatrix,
  type GeneralizedCutsetCoverStep,
  type IncidenceSequence,
  type SpanningTree,
} from './structure.js';
export {
  survivabilityIndexSync,
  type SurvivabilityIndex,
  type SurvivabilityIndexOptions,
} from './survivability-index.js';
