import { parentPort } from 'node:worker_threads';
import { CrosslayerError } from '../base/errors.js';
import { muteDefaultWarnings } from '../base/warnings.js';
import { perform } from './operations.js';
import { fromSnapshot, PayloadCache } from './payloads.js';
import { FLAG, type Failure, type Notice, type Reply, type Request } from './protocol.js';
import { packResult } from './results.js';

const cache = new PayloadCache();
muteDefaultWarnings();

export default function serve({ operation, input, options, callbacks, ticket, flags, kernel }: Request): Reply {
  Atomics.store(flags, FLAG.started, 1);
  process.env.CROSSLAYER_KERNEL = kernel;
  let notices = 0;
  try {
    const opened = cache.open(input);
    if (!opened) return 'missing';
    const given = fromSnapshot(options) as Record<string, unknown>;
    for (const name of callbacks) {
      given[name] = (value: unknown): void => {
        parentPort?.postMessage([ticket, name, value] satisfies Notice);
        notices++;
      };
    }
    return { result: packResult(perform(operation, opened.value, given, flags), opened.plant), notices };
  } catch (error) {
    return { failure: failureOf(error), notices };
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
