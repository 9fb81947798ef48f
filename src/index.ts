/**
 * Routes IP links over fiber so that no failure splits the routers, audits existing routes, and sizes capacity.
 *
 * @module crosslayer
 */
export { CrosslayerError, type DocumentPath, type ErrorCode } from './base/errors.js';
export { LIMITS } from './base/limits.js';
export type { Progress, RunOptions, StopReason } from './base/run.js';
export type { WarningOptions } from './base/warnings.js';
export type * from './network/document.js';
export { createNetwork, type Network, type NetworkInput } from './network/network.js';
export type { FailureOptions, RiskKind, RiskName } from './network/risks.js';
export type { LimitOptions, LinkLimitKeys } from './network/limits/stated.js';
export type { LinkBackupKey } from './network/backups.js';
export type { SharedBackup } from './analysis/shared-backups.js';
export type { ProtectDetails } from './mapping/protect/protect.js';
export type { LimitKind } from './network/limits/violations.js';
export type { BrokenLimit } from './analysis/broken-limits.js';
export {
  sharedTrenchesSync,
  type Trench,
  type TrenchOptions,
  type TrenchStretch,
} from './network/trenches/trenches.js';
export * from './formats/index.js';
export * from './paths/index.js';
export { kernelInfo, type KernelInfo } from './kernel/select.js';
export type { InstructionSet } from './kernel/kernel.js';
export type { AuditOptions } from './analysis/audit.js';
export type { FatalScenario } from './analysis/outage.js';
export { sampleSync, type FailureEstimate, type SampleOptions, type Sampling } from './analysis/sample.js';
export { checkSync, verifySync } from './analysis/verify.js';
export type {
  Check,
  CheckOptions,
  FailureCount,
  LossFindings,
  Verification,
  VerifyOptions,
} from './analysis/verify.js';
export type { RouteChecks } from './analysis/validity.js';
export type { FatalAlone, Loss } from './analysis/loss/loss.js';
export type { AvoidableOnlyOption } from './analysis/loss/option.js';
export type { MadeFor } from './analysis/made-for.js';
export type { Conflict } from './mapping/conflict.js';
export { mapSync, type MapResult } from './mapping/map.js';
export type { AlgorithmName, MapOptions } from './mapping/options.js';
export type { ConflictReason } from './mapping/candidate.js';
export type { Verdict } from './mapping/result.js';
export type { OrPlantLimited, RouteVerdict, Status } from './mapping/verdict.js';
export * from './generators/index.js';
export type { AugmentOption } from './mapping/algorithm.js';
export * from './mapping/smart/index.js';
export * from './study/index.js';
export * from './trees/index.js';
export * from './capacity/index.js';
export * from './traffic/index.js';
export * from './analysis/weakness/index.js';
export * from './analysis/availability/index.js';
export * from './upgrade/index.js';
export * from './wavelengths/index.js';
export * from './report/index.js';
export type { ResilienceDetails, ResilienceOptions, Survival } from './mapping/resilience/objective.js';
export * from './mapping/exact/index.js';
export * from './runtime/index.js';
export type { Sizing, SizingDetails } from './mapping/sizing/objective.js';
export type { Maintenance } from './analysis/maintenance.js';
