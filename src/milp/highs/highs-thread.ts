// The entry of the thread that runs HiGHS. Its caller is blocked, and wakes on the shared counter.
import { workerData } from 'node:worker_threads';
import type { Highs, InitOptions } from 'highs';
import { lazyRequire } from '../../base/lazy.js';
import { HeldModel } from './held-model.js';
import { INTERRUPT, POSTED, type Reply, type Request, type ThreadData } from './protocol.js';

const { port, signals } = workerData as ThreadData;
const sessions = new Map<number, HeldModel>();

function post(reply: Reply): void {
  port.postMessage(reply);
  Atomics.add(signals, POSTED, 1);
  Atomics.notify(signals, POSTED);
}

function fail(error: unknown): void {
  post({ kind: 'failure', message: error instanceof Error ? error.message : 'it aborted, perhaps for lack of memory' });
}

function serve(highs: Highs, request: Request): void {
  let held = sessions.get(request.session);
  if (request.kind === 'close') {
    sessions.delete(request.session);
    return held?.dispose();
  }
  if (!held) sessions.set(request.session, (held = new HeldModel(highs)));
  post(held.solve(request, post, () => Atomics.load(signals, INTERRUPT) !== 0));
}

process.on('uncaughtException', fail);
try {
  const silence = (): void => undefined;
  const load = lazyRequire<(options: InitOptions) => Promise<Highs>>('highs')();
  const highs = await load({ print: silence, printErr: silence });
  port.on('message', (request: Request) => serve(highs, request));
} catch (error) {
  fail(error);
}
