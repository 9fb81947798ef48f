import manifest from '../../../package.json' with { type: 'json' };
import type { Shard } from '../../analysis/enumerate.js';
import type { PlanCheck } from '../../analysis/plan.js';
import type { DocumentPath, ErrorCode } from '../../base/errors.js';
import type { FailureOptions } from '../../network/risks.js';
import type { StudyRun } from '../../study/task.js';
import type { StudyTask } from '../../study/tasks.js';

/** Another release may number risks or break ties differently, so its results cannot be mixed with ours. */
export const VERSION = manifest.version;

/** One piece of work. Its answer depends on it and on its input alone, so it may run twice. */
export type Work =
  | { kind: 'run'; task: Omit<StudyTask, 'source'> }
  | { kind: 'shard'; threat: FailureOptions; listed: number; shard: Shard }
  | { kind: 'plan' };

export interface Answers {
  run: StudyRun;
  shard: { totals: number[]; fatalSets: number[][][] };
  plan: PlanCheck;
}

export type Answer = Answers[Work['kind']];

export interface JobData {
  version: string;
  /** The key of the submission's hash of inputs. It expires unless the submitter renews it, and the job is then void. */
  lease: string;
  /** The field of that hash with this job's input. */
  input: string;
  /** The field of that hash for this job's outcome. A submitter that names none expects the job to return it. */
  outcome?: string;
  /** An encoded {@link Work}. */
  work: string;
}

/** How a job ends. A refusal would only be repeated, so it is a result, and BullMQ does not retry it. */
export type Outcome = { answer: Answer } | { refusal: { code: ErrorCode; message: string; path?: DocumentPath } };

/** BullMQ copies what a job returns into a stream of events that never expires, so an outcome goes with the lease. */
export const STORED = 'stored';
export type Returned = Outcome | typeof STORED | undefined;

const NOT_FINITE = 'crosslayer:number';

/** JSON that keeps an option of `Infinity`. A count in a document's `result` becomes text, as in a file. */
export function encode(value: unknown): string {
  return JSON.stringify(value, (_, item: unknown) => {
    if (typeof item === 'number' && !Number.isFinite(item)) return { [NOT_FINITE]: String(item) };
    return typeof item === 'bigint' ? String(item) : item;
  });
}

export function decode(text: string): unknown {
  if (!text.includes(NOT_FINITE)) return JSON.parse(text);
  return JSON.parse(text, (_, item: unknown) => {
    return typeof item === 'object' && item !== null && NOT_FINITE in item ? Number(item[NOT_FINITE]) : item;
  });
}
