import { binomial, combinations } from '../base/combinations.js';
import { ascending, pack, range } from '../base/lists.js';
import type { Run } from '../base/run.js';
import type { Kernel } from '../kernel/kernel.js';
import type { Scenario } from '../network/risks.js';
import { checkCountable, enumerate, type Tally } from './enumerate.js';
import type { FailureClasses } from './failure-classes.js';

/** The exact outcome for one size of scenario. */
export interface SizeCount {
  size: number;
  scenarios: bigint;
  disconnecting: bigint;
  examples: Scenario[];
}

/** Counts the fatal scenarios of each size from 1 to `failures`. Undefined if the run was stopped. */
export function countFatal(
  kernel: Kernel,
  classes: FailureClasses,
  { failures, examples = 0 }: { failures: number; examples?: number },
  run: Run,
): SizeCount[] | undefined {
  checkCountable(classes, failures);
  const tally = enumerate(kernel, classes, { size: failures, listed: examples }, run);
  return tally && countsOf(classes, tally, examples);
}

/** Turns a tally of unit weights, or the sum of its shards, into counts over all risks. */
export function countsOf(classes: FailureClasses, { totals, fatalSets }: Tally, examples: number): SizeCount[] {
  return range(totals.length - 1).map((below) => {
    const size = below + 1;
    let disconnecting = 0n;
    for (let active = 0; active <= size; active++) {
      disconnecting += BigInt(totals[active]) * binomial(classes.idle.length, size - active);
    }
    const scenarios = binomial(classes.classOf.length, size);
    return { size, scenarios, disconnecting, examples: examplesOf(classes, fatalSets, size, examples) };
  });
}

/**
 * Up to `most` fatal scenarios of the smallest size that has any, each with one risk of a class; `[[]]` if the routers
 * are apart before anything fails. None means survivable. Undefined if the run was stopped.
 */
export function findFatal(
  kernel: Kernel,
  classes: FailureClasses,
  { failures, most = 1 }: { failures: number; most?: number },
  run: Run,
): Scenario[] | undefined {
  if (!classes.connected) return [[]];
  for (let size = 1; size <= Math.min(failures, classes.members.length); size++) {
    checkCountable(classes, size);
    const sets = enumerate(kernel, classes, { size, listed: most, endWhenListed: true }, run)?.fatalSets[size];
    if (sets?.length !== 0) return sets?.map((set) => set.map((at) => classes.members[at][0]).sort(ascending));
  }
  return [];
}

/** For each scenario, 1 if it is fatal. */
export function testScenarios(kernel: Kernel, classes: FailureClasses, scenarios: readonly Scenario[]): Uint8Array {
  const { model, classOf } = classes;
  const sets = scenarios.map((scenario) => scenario.map((risk) => classOf[risk]).filter((at) => at >= 0));
  return kernel.fatalAmong(model, pack(sets));
}

/** Every scenario that fails exactly one risk of each class in the set. */
export function* scenariosOfSet({ members }: FailureClasses, set: readonly number[]): Generator<number[]> {
  const chosen = set.map(() => 0);
  for (;;) {
    yield set.map((failedClass, at) => members[failedClass][chosen[at]]).sort(ascending);
    let at = set.length - 1;
    for (; at >= 0 && ++chosen[at] === members[set[at]].length; at--) chosen[at] = 0;
    if (at < 0) return;
  }
}

/** Examples from different sets of classes come first, and those of the full size before padded smaller ones. */
function examplesOf(classes: FailureClasses, fatalSets: number[][][], size: number, most: number): Scenario[] {
  const found = new Map<string, Scenario>();
  for (let setSize = size; setSize >= 0 && found.size < most; setSize--) {
    let sources = fatalSets[setSize].map((set) => paddedScenarios(classes, set, size));
    while (sources.length > 0 && found.size < most) {
      sources = sources.filter((source) => {
        const next = source.next();
        if (!next.done && found.size < most) found.set(next.value.join(), next.value);
        return !next.done;
      });
    }
  }
  return [...found.values()];
}

/** The scenarios of `size` risks that are fatal because this set of classes is. */
function* paddedScenarios(classes: FailureClasses, set: readonly number[], size: number): Generator<Scenario> {
  const { classOf, monotone } = classes;
  const keepsFatal = (risk: number): boolean => monotone || classOf[risk] < 0 || set.includes(classOf[risk]);
  const padding = size > set.length ? range(classOf.length).filter(keepsFatal) : [];
  if (size > set.length && padding.length < size) return;
  for (const core of scenariosOfSet(classes, set)) {
    const others = padding.filter((risk) => !core.includes(risk));
    for (const more of combinations(others, size - set.length)) yield [...core, ...more].sort(ascending);
  }
}
