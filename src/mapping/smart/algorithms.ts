import type { Algorithm } from '../algorithm.js';

export type SmartAlgorithmName = never;
export type SmartOptions = Record<never, never>;
export type SmartDetails = Record<never, never>;

export const SMART_ALGORITHMS: Record<SmartAlgorithmName, Algorithm<SmartOptions, SmartDetails>> = {};
