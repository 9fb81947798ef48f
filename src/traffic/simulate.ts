import { checkFlag, checkInteger, checkOptionNames, optionError, refuseOption } from '../base/options.js';
import { Run, RUN_OPTIONS } from '../base/run.js';
import { tidy } from '../base/values.js';
import { warnerFor } from '../base/warnings.js';
import { currentKernel } from '../kernel/select.js';
import type { ResultDocument } from '../network/document.js';
import { downRisks } from '../network/down.js';
import { networkOf, requireRoutes, resultDocument, type NetworkInput } from '../network/network.js';
import { FAILURE_OPTIONS, threatOf } from '../network/risks.js';
import { capacitiesOf } from '../network/traffic.js';
import { ONE_LAYER_NOTE, withIpLayer } from './one-layer.js';
import { demandPaths } from './paths.js';
import { Peaks } from './peaks.js';
import type { SimulateOptions, Simulation } from './result.js';
import { Scenarios } from './scenarios.js';
import { maintenanceOf, simulationOf } from './summary.js';
import { prepared, refuseTooLarge, workloadOf } from './workload.js';

const OPTIONS = ['traffic', 'down', 'maxUtilization', 'examples', 'paths', 'size', 'module'];
const MOST_EXAMPLES = 1_000_000;
/** Anything above is surely meant as a percentage. */
const MOST_UTILIZATION = 10;
/** Less than the tolerance of the test for overload, so that a sized link passes that. */
const ROUNDING = 1 + 2e-13;

/** With `size`, returns the document with the capacity that each link needs, and as its `result` how those fare. */
export function simulateSync(
  network: NetworkInput,
  options: SimulateOptions & { size: true },
): ResultDocument<Simulation>;
/**
 * Routes the traffic in every scenario of up to `failures` risks, and finds each link's peak load and the traffic that
 * is lost. Traffic follows the shortest paths by `metric`, and each router splits it equally over its links on them.
 *
 * @throws {@link CrosslayerError} `INVALID_INPUT` if there is no traffic, a demand or a metric is wrong or a link has no
 * route, `LIMIT` if it would take hours, and `TIME_LIMIT` if time runs out, as a partial answer would mislead.
 * @example
 * ```ts
 * const routed = mapSync(generateNetwork({ plant: 'mesh', sites: 30, routers: 12, traffic: 1000 }));
 * const { links, lost } = simulateSync(routed);
 * console.log(links[0].load, links[0].peak, links[0].cause, lost.worst);
 * ```
 */
export function simulateSync(network: NetworkInput, options?: SimulateOptions & { size?: false }): Simulation;
/** For options whose `size` is not known until they are used. */
export function simulateSync(network: NetworkInput, options?: SimulateOptions): Simulation | ResultDocument<Simulation>;
export function simulateSync(
  input: NetworkInput,
  options: SimulateOptions = {},
): Simulation | ResultDocument<Simulation> {
  const { maxUtilization, examples, paths, size, module } = settingsOf(options);
  const run = new Run(options);
  const given = networkOf(input, options);
  const network = withIpLayer(given);
  // Only now is a fiber's metric one of our keys.
  const doubts = network === given ? [] : network.doubts.filter(({ key }) => key === 'metric');
  for (const { message } of doubts) warnerFor(input, options)(message);
  const routes = requireRoutes(network);
  const { layers } = network;
  const problem = { layers, threat: threatOf(layers, options), kernel: currentKernel(), run };
  const workload = prepared(problem, workloadOf(network, options, network === given ? 'logical' : 'physical'));
  const down = downRisks(network, options);
  const scenarios = new Scenarios(layers, routes, problem.threat, down);
  refuseTooLarge(problem, workload, scenarios);
  const inService = down && new Scenarios(layers, routes, problem.threat);

  let capacities = capacitiesOf(network);
  if (size) {
    // Maintenance ends, so the links that it takes down need their capacity too.
    const peaks = [scenarios, inService].flatMap((each) => (each ? [new Peaks(problem, workload, each).peak] : []));
    const needed = (link: number): number => Math.max(...peaks.map((peak) => peak[link])) / maxUtilization;
    capacities = capacities.map((_, link) => inModules(needed(link), module));
  }
  const ranking = { capacities, maxUtilization, examples };
  const simulation = simulationOf(network, problem, workload, scenarios, ranking);
  if (paths) simulation.demands = demandPaths(network, problem, routes, workload, scenarios);
  if (down && inService) {
    const before = simulationOf(network, problem, workload, inService, { ...ranking, examples: 0 });
    simulation.down = maintenanceOf(network, down, scenarios, before, simulation);
  }
  if (network !== given) simulation.note = ONE_LAYER_NOTE;
  if (!size) return simulation;
  const sized = resultDocument(network, routes, simulation);
  sized.logical.links.forEach((link, at) => Object.assign(link, { capacity: capacities[at], demand: capacities[at] }));
  return sized;
}

type Settings = Required<Pick<SimulateOptions, 'maxUtilization' | 'examples' | 'paths' | 'size'>> & { module?: number };

function settingsOf(options: SimulateOptions): Settings {
  checkOptionNames(options, [...FAILURE_OPTIONS, ...RUN_OPTIONS, ...OPTIONS]);
  const { maxUtilization = 1, examples = 10, module } = options;
  const size = checkFlag('size', options.size);
  if (typeof maxUtilization !== 'number' || !(maxUtilization > 0 && maxUtilization <= MOST_UTILIZATION)) {
    throw optionError('maxUtilization', 'a share above 0, such as 0.8 for 80%', maxUtilization);
  }
  if (module !== undefined && !(Number.isFinite(module) && module > 0)) {
    throw optionError('module', 'a number above 0', module);
  }
  if (module !== undefined && !size) refuseOption('module has no meaning without size', 'Add --size.');
  const paths = checkFlag('paths', options.paths);
  return { maxUtilization, examples: checkInteger('examples', examples, 0, MOST_EXAMPLES), paths, size, module };
}

/** Rounding must not buy another module. */
function inModules(needed: number, module: number | undefined): number {
  return tidy(module === undefined ? needed : module * Math.ceil(needed / module / ROUNDING));
}
