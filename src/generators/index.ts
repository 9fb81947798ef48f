export { generateLayer, generateNetwork } from './generate.js';
export type { GenerateLayerOptions, GenerateNetworkOptions } from './options.js';
