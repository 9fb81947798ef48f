export { loadNetwork, parseNetwork, type LoadOptions, type ParseOptions } from './load.js';
export type { ReadOptions } from './source.js';
