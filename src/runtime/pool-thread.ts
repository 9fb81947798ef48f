import { parentPort } from 'node:worker_threads';
import { CrosslayerError } from '../base/errors.js';
import { muteDefaultWarnings } from '../base/warnings.js';
import { perform } from './operations.js';
import { PayloadCache } from './payload-cache.js';
import { fromSnapshot } from './payloads.js';
import type { Failure, Message, Notice, Receipt, Reply, Request, Task } from './protocol.js';
import { packResult } from './results.js';
import { SharedBatch } from './shared-batch.js';

const cache = new PayloadCache();
muteDefaultWarnings();

export default function serveBatch({ requests, ticket, memory }: Task): Receipt | 'missing' {
  const shared = new SharedBatch(memory);
  shared.taken = true;
  let messages = 0;
  const post = (at: number, content: Notice | Reply): void => {
    parentPort?.postMessage([ticket, at, content] satisfies Message);
    messages++;
  };
  for (let at = 0; ; at++) {
    const before = messages;
    const reply = serve(requests[at], shared.stopFlag(at), (notice) => post(at, notice));
    if (reply === 'missing') return reply;
    if (at + 1 === requests.length) return { last: reply, messages };
    // A reply must not overtake its call's notices.
    const left = messages === before && 'result' in reply && shared.leave(at, reply.result);
    if (!left) post(at, reply);
    if (!shared.start(at + 1)) return { messages };
  }
}

function serve(request: Request, stopFlag: Int32Array, notify: (notice: Notice) => void): Reply | 'missing' {
  const { operation, input, options, callbacks, kernel } = request;
  process.env.CROSSLAYER_KERNEL = kernel;
  try {
    const opened = cache.open(input);
    if (!opened) return 'missing';
    const given = fromSnapshot(options) as Record<string, unknown>;
    for (const name of callbacks) given[name] = (value: unknown): void => notify([name, value]);
    return { result: packResult(perform(operation, opened.value, given, stopFlag), opened.plant) };
  } catch (error) {
    return { failure: failureOf(error) };
  }
}

function failureOf(error: unknown): Failure {
  if (!(error instanceof CrosslayerError)) {
    return {
      code: 'INTERNAL',
      message: `This is a bug; please report it. ${String(error)}`,
      details: { cause: error },
    };
  }
  const { code, message, path, cause } = error;
  return { code, message, details: { path, ...(cause instanceof Error && { cause }) } };
}
