export type { CandidateFiber, UpgradeOptions } from './options.js';
export type { UpgradeResult, UpgradeStep } from './result.js';
export { upgradeSync } from './upgrade.js';
