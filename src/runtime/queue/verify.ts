import { startAudit } from '../../analysis/audit.js';
import { checkCountable, type Tally } from '../../analysis/enumerate.js';
import { countsOf } from '../../analysis/fatal-scenarios.js';
import { isPlan } from '../../analysis/plan-schema.js';
import { checkLimits } from '../../analysis/validity.js';
import {
  exampleCount,
  verificationOf,
  VERIFY_OPTIONS,
  type Verification,
  type VerifyOptions,
} from '../../analysis/verify.js';
import { range, sum } from '../../base/lists.js';
import { checkInteger } from '../../base/options.js';
import type { NetworkInput } from '../../network/network.js';
import { checkIsObject } from './connection.js';
import type { SubmitOptions } from './options.js';
import type { Answers } from './protocol.js';
import { spread, type Piece } from './spread.js';

/** Options of {@link verifyOnQueue}. Each worker chooses its own threads. */
export interface QueueVerifyOptions extends Omit<VerifyOptions, 'threads' | 'down'>, SubmitOptions {
  /** Into how many jobs the count is split. A few for each thread of all workers is best. Default 128. */
  shards?: number;
}

const MOST_SHARDS = 100_000;

/**
 * Counts failures in shards, and gives the result of {@link crosslayer!verifySync}, examples included. It waits until
 * workers come.
 *
 * @throws {@link crosslayer!CrosslayerError} as {@link studyOnQueue} does, and `TIME_LIMIT` if time runs out.
 * @example
 * ```ts
 * const redis = process.env.REDIS_URL ?? '';
 * const worker = await startWorker({ redis });
 * const routed = mapSync(loadNetwork('examples/backbone.json'));
 * const { failures } = await verifyOnQueue(routed, { redis, failures: 3, shards: 8 });
 * console.log(failures[2].disconnecting);
 * await worker.close();
 * ```
 */
export async function verifyOnQueue(network: NetworkInput, options: QueueVerifyOptions): Promise<Verification> {
  checkIsObject(options);
  const audit = startAudit(network, options, ['shards', 'redis', 'queue', 'signal', ...VERIFY_OPTIONS]);
  const { classes, run } = audit;
  const { redis, queue, signal, failures, risks } = options;
  const count = checkInteger('shards', options.shards ?? 128, 1, MOST_SHARDS);
  const listed = exampleCount(options);
  const limits = checkLimits(audit, options);
  checkCountable(classes, audit.threat.failures);

  const input = audit.network.document;
  const pieces = range(count).map((index): Piece => {
    return { work: { kind: 'shard', threat: { failures, risks }, listed, shard: { index, count } }, input };
  });
  if (isPlan(input.result)) pieces.push({ work: { kind: 'plan' }, input });
  const answers = await spread(pieces, { redis, queue, signal }, run, 'count');
  if (answers.includes(undefined)) throw run.stopError('counting failures', 'Raise the limit, or start more workers.');

  const tally = joinShards(answers.slice(0, count) as Answers['shard'][], listed);
  const plan = answers[count] as Answers['plan'] | undefined;
  return verificationOf(audit, countsOf(classes, tally, listed), options, { ...limits, ...(plan && { plan }) });
}

/** Shards are consecutive stretches of one enumeration, so their lists in order begin as the whole one's does. */
function joinShards(shards: readonly Answers['shard'][], listed: number): Tally {
  const sizes = range(shards[0].totals.length);
  return {
    totals: Float64Array.from(sizes, (size) => sum(shards.map(({ totals }) => totals[size]))),
    fatalSets: sizes.map((size) => shards.flatMap(({ fatalSets }) => fatalSets[size]).slice(0, listed)),
  };
}
