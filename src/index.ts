export { CrosslayerError, type DocumentPath, type ErrorCode } from './base/errors.js';
export { LIMITS } from './base/limits.js';
export type { Progress, RunOptions, StopReason } from './base/run.js';
export type * from './network/document.js';
export { createNetwork, type Network, type NetworkInput } from './network/network.js';
export type { FailureOptions, RiskKind, RiskName } from './network/risks.js';
export * from './formats/index.js';
export * from './paths/index.js';
