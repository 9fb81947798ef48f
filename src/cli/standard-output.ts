// What the command does to its own process so that no output is lost. A library may do none of this to its host.
import { writeFileSync } from 'node:fs';
import { Socket } from 'node:net';
import type { CrosslayerError } from '../base/errors.js';
import { fileError, superviseWrites } from '../base/files.js';

export const STANDARD_OUTPUT = '-';
const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

let holdsFile = false;

/** Whether a file named "-" was written, which any further text would spoil. */
export function standardOutputHoldsFile(): boolean {
  return holdsFile;
}

/** Covers every write to standard output and every `writeWhole`. `onLoss` is called at most once. */
export function guardOutput(onLoss: (error: CrosslayerError) => void): void {
  completeShortWrites(process.stdout);
  let lost = false;
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may close the pipe early.
    if (error.code === 'EPIPE' || lost) return;
    lost = true;
    onLoss(fileError('write', 'standard output', error));
  });
  // There is nowhere to report this, and a crash would exit with 1, which claims a proof.
  process.stderr.on('error', () => undefined);
  superviseWrites({ divert, beforeTemporaryFile: holdSignals });
}

/** When the output is a file, Node takes a write that a full disk cut short for a success. */
function completeShortWrites(stream: NodeJS.WritableStream & { fd: number }): void {
  if (stream instanceof Socket) return;
  const _write = (chunk: Uint8Array, _: string, done: (error?: unknown) => void): void => {
    try {
      writeFileSync(stream.fd, chunk);
    } catch (error) {
      return done(error);
    }
    done();
  };
  Object.assign(stream, { _write });
}

function divert(file: string, content: string | Uint8Array): boolean {
  // Where /dev/stdout leads to a file, replacing that file would lose what it held.
  if (file !== STANDARD_OUTPUT && file !== '/dev/stdout') return false;
  holdsFile ||= file === STANDARD_OUTPUT;
  process.stdout.write(content);
  return true;
}

/** A signal that has a listener waits for the event loop, and so until the temporary file is renamed or removed. */
function holdSignals(): void {
  for (const signal of ENDING_SIGNALS) {
    if (process.listenerCount(signal) > 0) continue;
    const resend = (): void => void process.kill(process.pid, signal);
    process.once(signal, resend);
    // Signals are read between two turns of the loop.
    setImmediate(() => setImmediate(() => process.off(signal, resend)));
  }
}
