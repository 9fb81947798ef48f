export { minCrossLayerCutSync, type CrossLayerCut, type CrossLayerCutOptions } from './min-cut.js';
export { weaknessSync } from './weakness.js';
export type { MinimalFatalSets, Weakness, WeaknessOptions, WeakLink, WeakRisk } from './weakness.js';
