export type { Abortable } from '../base/run.js';
export { assign } from './assign.js';
export * from './async-forms.js';
export { closePool, configurePool, poolInfo, type PoolInfo, type PoolOptions } from './pool.js';
export { study } from './study.js';
export * from './promise-api.js';
export { simulate } from './simulate.js';
