import { isObject } from '../base/values.js';
import { markWarned, toldOf, warnerFor } from '../base/warnings.js';
import { currentKernel } from '../kernel/select.js';
import { Network } from '../network/network.js';
import { Call } from './call.js';
import type { InputOf, OperationName, OptionsOf, ResultOf } from './operations.js';
import { ownOptions } from './own-options.js';
import { pack } from './payloads.js';
import { checkRoom, submit } from './pool.js';

const READERS: readonly OperationName[] = ['loadNetwork', 'parseNetwork'];

/** Runs an operation on a worker, with its arguments as they are now. It rejects, and never throws. */
export async function onPool<Name extends OperationName>(
  operation: Name,
  input: InputOf<Name>,
  options: OptionsOf<Name>,
  interrupt?: AbortSignal,
): Promise<ResultOf<Name>> {
  checkRoom();
  // Only this thread warns of the fallback.
  if (!READERS.includes(operation)) currentKernel();
  const warnings = [...toldOf(input instanceof Network ? input.document : input)];
  const asked = input instanceof Network || !isObject(options) ? options : warningHere(input, options, warnings);
  const result = (await submit(new Call(operation, pack(input), asked, interrupt))) as ResultOf<Name>;
  return markWarned(result, warnings);
}

/** A warning that a worker emitted would not reach this thread's listeners. Each is also added to `warnings`. */
function warningHere(input: unknown, options: object, warnings: string[]): object {
  const warn = warnerFor(input, options);
  const onWarning = (message: string): void => {
    warnings.push(message);
    return warn(message);
  };
  return { ...ownOptions(options), onWarning };
}
