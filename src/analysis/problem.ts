import type { Run } from '../base/run.js';
import type { Kernel } from '../kernel/kernel.js';
import type { Layers } from '../network/layers.js';
import type { Threat } from '../network/risks.js';

/** Links to route so that they survive a threat, in integers: what every search, model and verifier is given. */
export interface Problem {
  readonly layers: Layers;
  readonly threat: Threat;
  readonly kernel: Kernel;
  readonly run: Run;
}
