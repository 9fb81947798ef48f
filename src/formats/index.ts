export { loadNetwork, parseNetwork, type LoadOptions, type ParseOptions } from './load.js';
export type { ReadOptions } from './source.js';
export { exportNetwork, type ExportOptions } from './export.js';
export type { ColumnReading, TableKind, TableReading } from './reading.js';
export { loadTraffic, parseTraffic, type TrafficReadOptions } from './traffic.js';
