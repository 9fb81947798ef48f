import { combinations } from '../../base/combinations.js';
import { range } from '../../base/lists.js';
import type { Kernel } from '../../kernel/kernel.js';
import type { Scenario } from '../../network/risks.js';
import type { FailureClasses } from '../failure-classes.js';

/** The fatal scenarios that are `prefix` and one later risk. */
export interface FatalBatch {
  readonly prefix: Scenario;
  readonly lasts: readonly number[];
}

/**
 * Every fatal scenario of `size` risks, one or more, each once. Counting skips what only adds to a fatal scenario, but
 * loss needs them all. A batch may be empty, so that the caller can poll its clock.
 */
export function* fatalBatches(kernel: Kernel, { model, classOf }: FailureClasses, size: number): Generator<FatalBatch> {
  const risks = classOf.length;
  const starts = new Int32Array(risks + 1);
  const items = new Int32Array(risks * size);
  for (const prefix of combinations(range(Math.max(0, risks - 1)), size - 1)) {
    const first = (prefix.at(-1) ?? -1) + 1;
    const failed = prefix.map((risk) => classOf[risk]).filter((at) => at >= 0);
    let next = 0;
    for (let last = first; last < risks; last++) {
      for (const failedClass of failed) items[next++] = failedClass;
      if (classOf[last] >= 0) items[next++] = classOf[last];
      starts[last - first + 1] = next;
    }
    const fatal = kernel.fatalAmong(model, {
      starts: starts.subarray(0, risks - first + 1),
      items: items.subarray(0, next),
    });
    const lasts: number[] = [];
    for (let at = 0; at < fatal.length; at++) if (fatal[at]) lasts.push(first + at);
    yield { prefix, lasts };
  }
}
