export { availabilitySync } from './availability.js';
export type {
  Availability,
  AvailabilityOptions,
  BoundedEstimate,
  DowntimeCause,
  RouterDowntime,
} from './availability.js';
export type { AvailabilityAssumptions, RepairOptions } from './chances.js';
