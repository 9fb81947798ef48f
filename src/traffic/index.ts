export type { DownOption, OutOfService } from '../network/down.js';
export type { Demand, LinkTrafficKeys } from '../network/traffic.js';
export { simulationToCsv, type SimulationTable } from './csv.js';
export type * from './result.js';
export { simulateSync } from './simulate.js';
