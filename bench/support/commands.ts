// What each command asks of the library.
import * as crosslayer from '../../src/index.js';
import type { NetworkInput, RunOptions } from '../../src/index.js';

/** A network without routes, and the same with the shortest. */
export interface Inputs {
  bare: NetworkInput;
  routed: NetworkInput;
}

const { mapSync, exportNetwork, parseNetwork } = crosslayer;
const WITH_SITES = ['fibers', 'sites'] as const;

export const COMMANDS: Record<string, (inputs: Inputs, run: RunOptions) => unknown> = {
  map: ({ bare }, run) => mapSync(bare, { ...run, bound: true }),
  'map, 2 failures': ({ bare }, run) => mapSync(bare, { ...run, failures: 2 }),
  'map, sites': ({ bare }, run) => mapSync(bare, { ...run, risks: WITH_SITES }),
  'map exact': ({ bare }, run) => mapSync(bare, { ...run, algorithm: 'exact' }),
  'map smart': ({ bare }, run) => mapSync(bare, { ...run, algorithm: 'smart' }),
  'map resilience': ({ bare }, run) => mapSync(bare, { ...run, objective: 'resilience' }),
  'map capacity': ({ bare }, run) => mapSync(bare, { ...run, objective: 'capacity' }),
  'map --augment': ({ bare }, run) => mapSync(bare, { ...run, augment: true }),
  'map --protect': ({ bare }, run) => mapSync(bare, { ...run, protect: true }),
  verify: ({ routed }, run) => crosslayer.verifySync(routed, { ...run, allLoss: true }),
  'verify, 2 failures': ({ routed }, run) => crosslayer.verifySync(routed, { ...run, failures: 2 }),
  'verify, sites': ({ routed }, run) => crosslayer.verifySync(routed, { ...run, risks: WITH_SITES }),
  'verify --samples': ({ routed }, run) => crosslayer.sampleSync(routed, { ...run, failures: 3, samples: 1000 }),
  weakness: ({ routed }, run) => crosslayer.weaknessSync(routed, run),
  availability: ({ routed }, run) => crosslayer.availabilitySync(routed, run),
  report: ({ routed }, run) => crosslayer.renderReport(routed, run),
  trees: ({ routed }, run) => crosslayer.protectionTreesSync(routed, run),
  provision: ({ bare }, run) => crosslayer.provisionSync(bare, run),
  'provision spare': ({ bare }, run) => crosslayer.provisionSync(bare, { ...run, goal: 'spare' }),
  'provision --compare': ({ routed }, run) => crosslayer.provisionSync(routed, { ...run, compare: true }),
  robustness: ({ routed }, run) => crosslayer.robustnessSync(routed, run),
  upgrade: ({ bare }, run) => crosslayer.upgradeSync(bare, run),
  simulate: ({ routed }, run) => crosslayer.simulateSync(routed, run),
  assign: ({ routed }, run) => crosslayer.assignSync(routed, run),
  convert: ({ routed }, { onWarning }) =>
    (['json', 'graphml'] as const).map((to) => parseNetwork(exportNetwork(routed, { to, onWarning }), { onWarning })),
};
