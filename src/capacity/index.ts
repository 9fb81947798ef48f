export { spareToCsv } from './csv.js';
export type { ProvisionOptions } from './options.js';
export { provisionSync } from './provision.js';
export type * from './result.js';
export type { PlanCheck, PlanViolation } from '../analysis/plan.js';
