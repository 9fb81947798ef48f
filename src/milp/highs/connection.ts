import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import { CrosslayerError } from '../../base/errors.js';
import { threadSettings } from '../../base/threads.js';
import { INTERRUPT, POSTED, type Outcome, type Reply, type SolveRequest, type Update } from './protocol.js';
import type { ThreadData } from './protocol.js';

const SLICE_MS = 5;
/** How long HiGHS gets to end by itself after a stop. It does not look up during presolve or a long LP. */
const YIELD_MS = 30;
const LIFE_CHECK_MS = 500;
/** WebAssembly memory never shrinks, so a thread that has grown past this ends with its last session. */
const LARGE_HEAP_BYTES = 128 * 2 ** 20;

/**
 * HiGHS on a thread of its own, driven by blocking calls. HiGHS can only be loaded asynchronously and cannot always be
 * interrupted; a thread can be waited for and ended.
 */
export class Connection {
  private static shared?: Connection;
  readonly worker: Worker;
  private readonly port: MessagePort;
  private lifeline: MessagePort;
  private readonly signals = new Int32Array(new SharedArrayBuffer(8));
  private readonly sessions = new Set<number>();
  private heapBytes = 0;
  private busy = false;
  private ended = false;

  private constructor() {
    const { filename, ...settings } = threadSettings('highs');
    const [messages, life] = [new MessageChannel(), new MessageChannel()];
    this.port = messages.port1;
    this.lifeline = life.port1;
    const workerData: ThreadData = { port: messages.port2, lifeline: life.port2, signals: this.signals };
    this.worker = new Worker(filename, { ...settings, workerData, transferList: [messages.port2, life.port2] });
    this.worker.on('error', () => this.end()).on('exit', () => this.end());
    this.worker.unref();
  }

  /** Whether it can take a solve now. */
  get ready(): boolean {
    return !this.ended && !this.busy;
  }

  /** The running thread, or a new one. A solve from within another's progress callback gets its own. */
  static current(): Connection {
    if (!Connection.shared?.ready) Connection.shared = new Connection();
    return Connection.shared;
  }

  /** Undefined if HiGHS did not yield to a stop, and was ended. */
  solve(request: SolveRequest, shouldStop: () => boolean, onUpdate: (update: Update) => void): Outcome | undefined {
    this.sessions.add(request.session);
    Atomics.store(this.signals, INTERRUPT, 0);
    this.port.postMessage(request);
    this.busy = true;
    let outcome: Outcome | undefined;
    try {
      return (outcome = this.awaitOutcome(shouldStop, onUpdate));
    } finally {
      this.busy = false;
      if (outcome) this.heapBytes = outcome.heapBytes;
      else this.end();
    }
  }

  close(session: number): void {
    if (this.ended || !this.sessions.delete(session)) return;
    const unwanted = this.heapBytes > LARGE_HEAP_BYTES || Connection.shared !== this;
    if (unwanted && this.sessions.size === 0) this.end();
    else this.port.postMessage({ kind: 'close', session });
  }

  private awaitOutcome(shouldStop: () => boolean, onUpdate: (update: Update) => void): Outcome | undefined {
    const { signals, port } = this;
    let giveUp = Infinity;
    for (let lifeCheck = performance.now() + LIFE_CHECK_MS; ;) {
      const posted = Atomics.load(signals, POSTED);
      const reply = receiveMessageOnPort(port)?.message as Reply | undefined;
      if (reply?.kind === 'outcome') return reply;
      if (reply?.kind === 'failure') throw solverError(reply.message);
      if (reply) onUpdate(reply);
      const now = performance.now();
      if (giveUp === Infinity && shouldStop()) {
        Atomics.store(signals, INTERRUPT, 1);
        giveUp = now + YIELD_MS;
      }
      if (reply) continue;
      if (now > giveUp) return undefined;
      if (now > lifeCheck) {
        if (!this.alive()) throw solverError('its thread ended');
        lifeCheck = now + LIFE_CHECK_MS;
      }
      Atomics.wait(signals, POSTED, posted, SLICE_MS);
    }
  }

  /** A blocked caller gets no exit event. But a port closes with its other end, and then cannot be transferred. */
  private alive(): boolean {
    try {
      receiveMessageOnPort(this.lifeline);
      this.lifeline = structuredClone(this.lifeline, { transfer: [this.lifeline] });
      return true;
    } catch {
      return false;
    }
  }

  private end(): void {
    if (this.ended) return;
    this.ended = true;
    this.port.close();
    this.lifeline.close();
    void this.worker.terminate();
  }
}

function solverError(cause: string): CrosslayerError {
  const cure = 'The next call starts it afresh; if this repeats, use a heuristic method.';
  return new CrosslayerError('SOLVER', `HiGHS failed: ${cause.replace(/\.$/, '')}. ${cure}`);
}
