import { CrosslayerError } from '../base/errors.js';
import { muteDefaultWarnings } from '../base/warnings.js';
import { perform } from './operations.js';
import { fromBytes, PayloadCache } from './payloads.js';
import { FLAG, type Failure, type Notice, type Reply, type Request } from './protocol.js';

const cache = new PayloadCache();
muteDefaultWarnings();

export default function serve({ operation, input, options, callbacks, port, flags, kernel }: Request): Reply {
  Atomics.store(flags, FLAG.started, 1);
  process.env.CROSSLAYER_KERNEL = kernel;
  try {
    const opened = cache.open(input);
    if (!opened) return 'missing';
    const given = fromBytes(options) as Record<string, unknown>;
    for (const name of callbacks) given[name] = (value: unknown) => port?.postMessage([name, value] satisfies Notice);
    return { value: perform(operation, opened.value, given, flags) };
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
