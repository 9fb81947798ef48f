import { currentKernel } from '../kernel/select.js';
import { Call } from './call.js';
import type { InputOf, OperationName, OptionsOf, ResultOf } from './operations.js';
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
  return (await submit(new Call(operation, pack(input), options, interrupt))) as ResultOf<Name>;
}
