// What each command asks of the library.
import * as crosslayer from '../../src/index.js';
import type { NetworkInput, RunOptions } from '../../src/index.js';

/** A network without routes, and the same with the shortest. */
export interface Inputs {
  bare: NetworkInput;
  routed: NetworkInput;
}

const { mapSync, exportNetwork, parseNetwork } = crosslayer;

export const COMMANDS: Record<string, (inputs: Inputs, run: RunOptions) => unknown> = {
  map: ({ bare }, run) => mapSync(bare, { ...run, bound: true }),
  'map resilience': ({ bare }, run) => mapSync(bare, { ...run, objective: 'resilience' }),
  'map capacity': ({ bare }, run) => mapSync(bare, { ...run, objective: 'capacity' }),
  'map --augment': ({ bare }, run) => mapSync(bare, { ...run, augment: true }),
  'map --protect': ({ bare }, run) => mapSync(bare, { ...run, protect: true }),
  verify: ({ routed }, run) => crosslayer.verifySync(routed, { ...run, allLoss: true }),
  weakness: ({ routed }, run) => crosslayer.weaknessSync(routed, run),
  availability: ({ routed }, run) => crosslayer.availabilitySync(routed, run),
  report: ({ routed }, run) => crosslayer.renderReport(routed, run),
  trees: ({ routed }, run) => crosslayer.protectionTreesSync(routed, run),
  provision: ({ bare }, run) => crosslayer.provisionSync(bare, run),
  robustness: ({ routed }, run) => crosslayer.robustnessSync(routed, run),
  upgrade: ({ bare }, run) => crosslayer.upgradeSync(bare, run),
  simulate: ({ routed }, run) => crosslayer.simulateSync(routed, run),
  assign: ({ routed }, run) => crosslayer.assignSync(routed, run),
  convert: ({ routed }, { onWarning }) =>
    (['json', 'graphml'] as const).map((to) => parseNetwork(exportNetwork(routed, { to, onWarning }), { onWarning })),
};
