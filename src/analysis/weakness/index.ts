export { availabilitySync } from './availability.js';
export type { Availability, AvailabilityOptions, BoundedEstimate, DowntimeCause } from './availability.js';
export type { AvailabilityAssumptions, RepairOptions } from './chances.js';
export { minCrossLayerCutSync, type CrossLayerCut, type CrossLayerCutOptions } from './min-cut.js';
export { weaknessSync } from './weakness.js';
export type { MinimalFatalSets, Weakness, WeaknessOptions, WeakLink, WeakRisk } from './weakness.js';
