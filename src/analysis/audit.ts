import { checkOptionNames } from '../base/options.js';
import { Run, RUN_OPTIONS, type RunOptions } from '../base/run.js';
import { currentKernel } from '../kernel/select.js';
import type { Routes } from '../network/layers.js';
import { requireRoutes, withLogicalLayer, type Network, type NetworkInput } from '../network/network.js';
import { FAILURE_OPTIONS, threatOf, type FailureOptions, type Scenario } from '../network/risks.js';
import { classifyRisks, type FailureClasses } from './failure-classes.js';
import { routesAllItCan } from './loss/loss.js';
import { countingOnly, type AvoidableOnlyOption } from './loss/option.js';
import { describeScenario, type FatalScenario } from './outage.js';
import type { Problem } from './problem.js';

/** Options of every function that examines existing routes. */
export interface AuditOptions extends FailureOptions, RunOptions {}

/** What every examination of a routed network starts from. */
export interface Audit extends Problem {
  readonly network: Network;
  /** Under `avoidableOnly`, a link whose ends no fibers join has none. */
  readonly routes: Routes;
  readonly classes: FailureClasses;
  readonly describe: (scenario: Scenario) => FatalScenario;
}

/** Checks the network and the options. `ownOptions` names those that the caller reads itself. */
export function startAudit(
  input: NetworkInput,
  options: AuditOptions & AvoidableOnlyOption,
  ownOptions: readonly string[] = [],
): Audit {
  checkOptionNames(options, [...FAILURE_OPTIONS, ...RUN_OPTIONS, ...ownOptions]);
  const run = new Run(options);
  const network = withLogicalLayer(input, options);
  const { layers } = network;
  const routes =
    options.avoidableOnly && routesAllItCan(layers, layers.routes) ? layers.routes : requireRoutes(network);
  const threat = countingOnly(threatOf(layers, options), options);
  return {
    network,
    layers,
    routes,
    threat,
    classes: classifyRisks(layers, routes, threat.risks),
    kernel: currentKernel(),
    run,
    describe: (scenario) => describeScenario(network, routes, threat.risks, scenario),
  };
}
