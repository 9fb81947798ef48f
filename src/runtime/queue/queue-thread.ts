import { muteDefaultWarnings } from '../../base/warnings.js';
// Jobs run here, so that the worker's main thread is free to renew their locks.
import { startAudit } from '../../analysis/audit.js';
import { enumerate } from '../../analysis/enumerate.js';
import { checkSavedPlan } from '../../analysis/validity.js';
import { CrosslayerError } from '../../base/errors.js';
import type { DocumentInput } from '../../network/document.js';
import type { Source } from '../../study/tables.js';
import { runStudyTask } from '../../study/task.js';
import { decode, type Answer, type Outcome, type Work } from './protocol.js';

muteDefaultWarnings();

export interface Assignment {
  work: string;
  input: string;
  stopFlag: Int32Array;
}

/** Undefined if the flag stopped it. */
export default function perform({ work, input, stopFlag }: Assignment): Outcome | undefined {
  try {
    const answer = answerOf(decode(work) as Work, decode(input), { threads: 1, stopFlag });
    return answer && { answer };
  } catch (error) {
    if (!(error instanceof CrosslayerError) || error.code === 'SOLVER') throw error;
    const { code, message, path } = error;
    return code === 'ABORTED' ? undefined : { refusal: { code, message, path } };
  }
}

function answerOf(work: Work, input: unknown, limits: { threads: number; stopFlag: Int32Array }): Answer | undefined {
  if (work.kind === 'run') return runStudyTask({ ...work.task, source: input as Source }, limits);
  if (work.kind === 'plan') return checkSavedPlan(startAudit(input as DocumentInput, limits));
  const { kernel, classes, threat, run } = startAudit(input as DocumentInput, { ...work.threat, ...limits });
  const tally = enumerate(kernel, classes, { size: threat.failures, listed: work.listed, shard: work.shard }, run);
  return tally && { totals: [...tally.totals], fatalSets: tally.fatalSets };
}
