import { checkOptionNames } from '../base/options.js';
import { Run, RUN_OPTIONS, type RunOptions } from '../base/run.js';
import type { Kernel } from '../kernel/kernel.js';
import { currentKernel } from '../kernel/select.js';
import type { Route } from '../network/layers.js';
import { requireRoutes, withLogicalLayer, type Network, type NetworkInput } from '../network/network.js';
import { FAILURE_OPTIONS, threatOf, type FailureOptions, type Scenario, type Threat } from '../network/risks.js';
import { classifyRisks, type FailureClasses } from './failure-classes.js';
import { describeScenario, type FatalScenario } from './outage.js';

/** Options of every function that examines existing routes. */
export interface AuditOptions extends FailureOptions, RunOptions {}

/** What every examination of a routed network starts from. */
export interface Audit {
  readonly network: Network;
  readonly routes: readonly Route[];
  readonly threat: Threat;
  readonly classes: FailureClasses;
  readonly kernel: Kernel;
  readonly run: Run;
  readonly describe: (scenario: Scenario) => FatalScenario;
}

/** Checks the network and the options. `ownOptions` names those that the caller reads itself. */
export function startAudit(input: NetworkInput, options: AuditOptions, ownOptions: readonly string[] = []): Audit {
  checkOptionNames(options, [...FAILURE_OPTIONS, ...RUN_OPTIONS, ...ownOptions]);
  const run = new Run(options);
  const network = withLogicalLayer(input, options);
  const routes = requireRoutes(network);
  const threat = threatOf(network.layers, options);
  return {
    network,
    routes,
    threat,
    classes: classifyRisks(network.layers, routes, threat.risks),
    kernel: currentKernel(),
    run,
    describe: (scenario) => describeScenario(network, routes, threat.risks, scenario),
  };
}
