import { generateNetwork, mapSync } from '../../src/index.js';

/** A routed network on which the options below take far longer than any test. */
export function endlessCase() {
  const network = generateNetwork({
    plant: 'harary',
    sites: 150,
    connectivity: 6,
    layer: 'far',
    routers: 100,
    links: 400,
  });
  return mapSync(network, { algorithm: 'shortest-path' });
}

export const ENDLESS_COUNT = { failures: 6, threads: 1 };
export const ENDLESS_SOLVE = { algorithm: 'exact', cold: true, timeLimit: 3600 };
