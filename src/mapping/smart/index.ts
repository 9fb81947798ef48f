export type { SmartAlgorithmName, SmartDetails, SmartOptions } from './algorithms.js';
