export { loadNetwork, type LoadOptions } from './load.js';
