export type { SmartAlgorithmName } from './algorithms.js';
export type { LinkChoice, SmartDetails, SmartOptions, SmartVariant, SpanningTreeOptions } from './options.js';
