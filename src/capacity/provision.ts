import { countingOnly, type AvoidableOnlyOption } from '../analysis/loss/option.js';
import { checkPlan } from '../analysis/plan.js';
import { CrosslayerError } from '../base/errors.js';
import { sum } from '../base/lists.js';
import { Run, unlessStopped } from '../base/run.js';
import { tidy } from '../base/values.js';
import { currentKernel } from '../kernel/select.js';
import { verdictOnKept, withProof } from '../mapping/kept-routes.js';
import { passes, verdictOn, type OrPlantLimited } from '../mapping/verdict.js';
import type { ResultDocument } from '../network/document.js';
import { isComplete, type Routes } from '../network/layers.js';
import { withLimits } from '../network/limits/stated.js';
import { namesOf } from '../network/names.js';
import { resultDocument, withAddedLinks, withLogicalLayer } from '../network/network.js';
import type { Network, NetworkInput } from '../network/network.js';
import { refuseBackups } from '../network/read-backups.js';
import { threatOf } from '../network/risks.js';
import { attains } from './amounts.js';
import { describeRestoration, describeSpare, describeTraffic, exactly } from './describe.js';
import { hasCapacities, requireAmounts, withWorkingCapacities } from './needs.js';
import { settingsOf, type ProvisionOptions, type Settings } from './options.js';
import { compareProtection } from './protection.js';
import { isOrdinary } from './restoration/budget.js';
import { mostRestored } from './restoration/restore.js';
import { unplacedIn } from './restoration/spare-search.js';
import { leastSpare } from './restoration/spare.js';
import { countScenarios, restorationTask, type Answer, type RestorationTask } from './restoration/task.js';
import type { Plan } from './result.js';
import type { Rerouting } from './routing/mover.js';
import { stageOne, type StageOne } from './routing/stage-one.js';
import { firstRoutes, type FirstRoutes } from './routing/survivable.js';
import { objectiveOf, type Objective } from './traffic/objective.js';
import { judgeBlocking } from './verdict.js';

/**
 * With `avoidableOnly`, a scenario counts against the routes only if it parts routers that fiber still joins. The status
 * is `plant-limited` if none does and the plant forces some loss.
 *
 * @example
 * ```ts
 * const { result } = provisionSync(loadNetwork('examples/backbone.json'), { goal: 'spare', avoidableOnly: true });
 * console.log(result.status, result.loss);
 * ```
 */
export function provisionSync(
  input: NetworkInput,
  options: ProvisionOptions & Required<AvoidableOnlyOption>,
): ResultDocument<OrPlantLimited<Plan>, true>;
/**
 * Plans the traffic: how much each link carries, which detour it takes in each scenario and, under the goal `spare`,
 * what capacity to add. It keeps the routes of a fully routed document unless given `reroute`. Whatever the status, it
 * returns a copy of the document with the best plan found, whose every load a separate checker has recomputed.
 *
 * @throws {@link CrosslayerError} `INVALID_INPUT` if demands or capacities are missing, and `LIMIT` if there are too
 * many scenarios or detours to list or, with no `timeLimit`, an exact model is too large. `TIME_LIMIT` if a very large
 * network has no plan at all by then.
 * @example
 * ```ts
 * const { result } = provisionSync(loadNetwork('examples/backbone.json'), { goal: 'spare' });
 * console.log(result.status, result.spare.total, result.spare.links);
 * ```
 */
export function provisionSync(input: NetworkInput, options?: ProvisionOptions): ResultDocument<Plan, true>;
export function provisionSync(
  input: NetworkInput,
  options: ProvisionOptions & AvoidableOnlyOption = {},
): ResultDocument<Plan, true> {
  const settings = settingsOf(options);
  const run = new Run(options);
  const given = withLogicalLayer(input, options);
  refuseBackups(given, 'provision');
  const threat = countingOnly(threatOf(given.layers, options), options);
  requireAmounts(given, settings);
  if (isOrdinary(given.layers.plant, countScenarios(threat))) run.allowOvertime();
  const kernel = currentKernel();
  const keep = isComplete(given.layers.routes) && !settings.reroute;
  const first = firstRoutes(given, { layers: withLimits(given.layers, options), threat, kernel, run }, settings, keep);
  let network = withAddedLinks(given, first.added);
  const objective = objectiveOf(network, settings);
  if (!hasCapacities(network)) network = withWorkingCapacities(network, first.routes, objective.demand);

  const layers = withLimits(network.layers, options);
  const problem = { layers, threat, kernel, run, plant: kernel.graph(layers.plant, layers.length) };
  try {
    const detouring = { ...problem, layers: withLimits(network.layers, { maxLength: options.maxLength }) };
    const { routes, plan } = makePlan({ network, problem, detouring, objective, settings, first, keep });
    const { violations } = checkPlan(network, plan, { routes });
    if (violations.length === 0) return resultDocument(network, routes, plan);
    throw new CrosslayerError('INTERNAL', `A plan failed its check. ${violations[0].message} Please report this bug.`);
  } finally {
    problem.plant.dispose();
  }
}

interface Job {
  readonly network: Network;
  readonly problem: Rerouting;
  /** The same under the limits that hold for detours and backups. */
  readonly detouring: Rerouting;
  readonly objective: Objective;
  readonly settings: Settings;
  readonly first: FirstRoutes;
  readonly keep: boolean;
}

interface StageTwo {
  readonly task: RestorationTask;
  readonly answer: Answer;
  readonly spare: Float64Array;
  /** On the spare. */
  readonly bound: number;
  readonly fullest: boolean;
  /** What the task's routes are worth in stage 1. */
  readonly value: number;
}

function makePlan(job: Job): { routes: Routes; plan: Plan } {
  const { network, problem, objective, settings, first, keep } = job;
  const { threat, run } = problem;
  const { maxLength, maxStretch } = problem.layers.limits;
  const { goal, method, alpha, beta, epsilon } = settings;
  const one = stageOne(network, problem, objective, settings, first, keep);
  const { task, answer, ...two } = goal === 'spare' ? addSpare(job, one) : restore(job, one);
  const { routes, carried } = task;
  const restoration = describeRestoration(network, threat, goal, task, answer);
  const ofRoutes =
    keep && !settings.augment
      ? verdictOnKept(network, problem, routes)
      : withProof(verdictOn(network, problem, { routes }, { explain: () => undefined }).verdict, one.conflict);
  // Added links take wavelengths too, and other ones might leave more.
  const verdict = judgeBlocking(
    ofRoutes,
    restoration,
    keep && first.added.length === 0 && two.fullest,
    namesOf(network.document),
  );
  const spare = describeSpare(network, two.spare);
  const value = goal === 'spare' ? spare.total : tidy(one.value);
  const bound = goal === 'spare' ? (attains(two.bound, value) ? value : tidy(two.bound)) : tidy(one.bound);
  // Under `spare`, only the exact methods weigh free routes against the capacities.
  const routesProven = goal !== 'spare' || keep || settings.exact || spare.total === 0;
  const planned = goal === 'spare' && threat.failures === 1 ? { task, answer, spare: two.spare } : undefined;
  const inFull = { ...task, carried: objective.demand };
  const protection =
    settings.compare && unlessStopped(() => compareProtection(network, inFull, threat, settings, planned));
  const stopped = run.stopped ?? first.stopped ?? one.stopped ?? (settings.compare ? run.stepStopped : undefined);
  const plan: Plan = {
    ...verdict,
    goal,
    method,
    ...(maxLength < Infinity && { maxLength }),
    ...(maxStretch < Infinity && { maxStretch }),
    routes: keep ? 'kept' : 'chosen',
    optimal: passes(verdict) && routesProven && attains(two.value, one.bound) && answer.optimal,
    objective: value,
    bound,
    traffic: describeTraffic(task, objective.demand, restoration),
    carried: Object.fromEntries(network.links.ids.map((id, link) => [id, carried[link]])),
    spare,
    restoration,
    ...(goal === 'weighted-fairness' && { weights: { alpha, beta } }),
    ...(method === 'approximation' && { approximation: { epsilon, guaranteed: one.guaranteed } }),
    ...(one.rounds && { rounds: one.rounds }),
    ...(protection && { protection }),
    ...(first.added.length > 0 && { added: network.links.ids.slice(-first.added.length) }),
    ...((one.tooLarge || answer.tooLarge) && { tooLarge: true }),
    ...(answer.unplanned && { unplanned: answer.unplanned }),
    ...(stopped && { stopped }),
  };
  return { routes, plan };
}

function restore({ detouring: problem, objective, settings }: Job, { routes, carried, value }: StageOne): StageTwo {
  const tidied = carried.map((amount, link) => exactly(amount, objective.demand[link]));
  const task = restorationTask({ ...problem, routes, carried: tidied }, problem.threat);
  return { task, answer: mostRestored(task, settings), spare: new Float64Array(0), bound: 0, fullest: true, value };
}

/** The routes that carry most need not be those that need least spare, so each of stage 1's findings gets its turn. */
function addSpare({ detouring: problem, objective, settings }: Job, one: StageOne): StageTwo {
  const planFor = ({ routes, value }: Pick<StageOne, 'routes' | 'value'>): StageTwo => {
    const carried = objective.demand.map((amount, link) => (routes[link] ? amount : 0));
    const task = restorationTask({ ...problem, routes, carried }, problem.threat);
    const answer = leastSpare(task, settings);
    return { ...answer, task, answer, value };
  };
  const tried = [planFor(one)];
  for (const other of one.alternatives) {
    if (!problem.run.shouldStop()) unlessStopped(() => tried.push(planFor(other)));
  }
  const lost = ({ task, answer }: StageTwo): number => unplacedIn(task, answer.paths);
  return tried.sort((a, b) => lost(a) - lost(b) || sum(a.spare) - sum(b.spare))[0];
}
