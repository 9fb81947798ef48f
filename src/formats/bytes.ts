import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { CrosslayerError } from '../base/errors.js';
import { fileError } from '../base/files.js';
import type { Source } from './source.js';

export const STANDARD_INPUT = '-';
const CHUNK_BYTES = 1 << 16;

/** Reads in chunks, since a pipe has no size to check beforehand and may never end. */
export function readBytes(file: string, source: Source): Uint8Array {
  let descriptor = 0;
  try {
    if (file !== STANDARD_INPUT) descriptor = openSync(file, 'r');
    const { size } = fstatSync(descriptor);
    source.checkBytes(size);
    const chunks: Buffer[] = [];
    for (let total = 0; ;) {
      const chunk = Buffer.allocUnsafe(Math.max(size - total, CHUNK_BYTES));
      const count = fill(descriptor, chunk);
      source.checkBytes((total += count));
      chunks.push(chunk.subarray(0, count));
      if (count < chunk.length) return Buffer.concat(chunks);
    }
  } catch (cause) {
    throw cause instanceof CrosslayerError ? cause : fileError('read', file, cause);
  } finally {
    if (descriptor !== 0) closeSync(descriptor);
  }
}

function fill(descriptor: number, chunk: Buffer): number {
  let filled = 0;
  while (filled < chunk.length) {
    try {
      const count = readSync(descriptor, chunk, filled, chunk.length - filled, null);
      if (count === 0) break;
      filled += count;
    } catch (error) {
      // Standard input may be a non-blocking pipe whose writer is still at work.
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
  return filled;
}
