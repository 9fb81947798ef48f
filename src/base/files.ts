import { closeSync, existsSync, fsyncSync, openSync, realpathSync, renameSync, rmSync } from 'node:fs';
import { accessSync, constants, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { CrosslayerError } from './errors.js';

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: 'there is no such file or folder. Check the path',
  EISDIR: 'it is a folder. Name a file',
  ENOTDIR: 'a part of the path is not a folder. Check the path',
  EACCES: 'permission is denied. Check its owner and mode',
  ENOSPC: 'the disk is full. Free some space',
};

export function fileError(action: 'read' | 'write', file: string, cause: unknown): CrosslayerError {
  const { code = '', message } = cause as NodeJS.ErrnoException;
  return new CrosslayerError('FILE', `${file}: cannot ${action} it: ${FILE_PROBLEMS[code] ?? message}.`, { cause });
}

/** Refuses a file that plainly cannot be written, so that a long run does not end by losing its result. */
export function checkWritable(file: string): void {
  try {
    const existing = statSync(file, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw Object.assign(new Error(), { code: 'EISDIR' });
    if (!existing || existing.isFile()) accessSync(dirname(existing ? realpathSync(file) : file), constants.W_OK);
  } catch (cause) {
    throw fileError('write', file, cause);
  }
}

/** Writes a file whole or not at all: an earlier file of that name survives any failure. */
export function writeWhole(file: string, content: string | Uint8Array): void {
  let temporary: string | undefined;
  try {
    const existing = statSync(file, { throwIfNoEntry: false });
    // A device or a pipe, such as /dev/stdout, must be written to and not replaced.
    if (existing && !existing.isFile()) return writeFileSync(file, content);
    const target = existing ? realpathSync(file) : file;
    temporary = `${target}.${process.pid}-${process.hrtime.bigint()}.tmp`;
    const descriptor = openSync(temporary, 'wx', existing?.mode);
    try {
      writeFileSync(descriptor, content);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, target);
  } catch (cause) {
    if (temporary && existsSync(temporary)) rmSync(temporary);
    throw fileError('write', file, cause);
  }
}
