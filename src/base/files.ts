import { closeSync, fsyncSync, openSync, realpathSync, renameSync, rmSync } from 'node:fs';
import { accessSync, constants, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { CrosslayerError } from './errors.js';

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: 'there is no such file or folder. Check the path',
  EISDIR: 'it is a folder. Name a file',
  ENOTDIR: 'a part of the path is not a folder. Check the path',
  EACCES: 'permission is denied. Check its owner and mode',
  ENOSPC: 'the disk is full. Free some space',
  EDQUOT: 'the disk quota is used up. Free some space',
  EFBIG: 'it would pass the limit on the size of a file. Raise the limit, or write elsewhere',
  EROFS: 'the disk is read-only. Write elsewhere',
};

export interface WriteSupervisor {
  /** Whether it has taken the content, which then goes to no file. */
  divert(file: string, content: string | Uint8Array): boolean;
  beforeTemporaryFile(): void;
}

let supervisor: WriteSupervisor | undefined;

/** For the command, which owns its process's standard output and signals. */
export function superviseWrites(by: WriteSupervisor): void {
  supervisor = by;
}

export function fileError(action: 'read' | 'write', file: string, cause: unknown): CrosslayerError {
  const { code = '', message } = cause as NodeJS.ErrnoException;
  const problem = code === 'ERR_ACCESS_DENIED' ? missingRight(action, cause) : (FILE_PROBLEMS[code] ?? message);
  return new CrosslayerError('FILE', `${file}: cannot ${action} it: ${problem}.`, { cause });
}

/** A write also reads the folder, and makes a temporary file in it. */
function missingRight(action: 'read' | 'write', cause: unknown): string {
  const reading = action === 'read' || (cause as { permission?: string }).permission === 'FileSystemRead';
  const flag = `--allow-fs-${reading ? 'read' : 'write'}`;
  return `Node's permission model denies it. Start Node with ${flag} for ${action === 'read' ? 'it' : 'its folder'}`;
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
  if (supervisor?.divert(file, content)) return;
  let temporary: string | undefined;
  try {
    const existing = statSync(file, { throwIfNoEntry: false });
    // A device or a pipe, such as /dev/stdout, must be written to and not replaced.
    if (existing && !existing.isFile()) return writeFileSync(file, content);
    const target = existing ? realpathSync(file) : file;
    const name = `${target}.${process.pid}-${process.hrtime.bigint()}.tmp`;
    supervisor?.beforeTemporaryFile();
    const descriptor = openSync(name, 'wx', existing?.mode);
    temporary = name;
    try {
      writeFileSync(descriptor, content);
      // Node's permission model has no right that allows this.
      if (!process.permission) fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, target);
  } catch (cause) {
    if (temporary) rmSync(temporary, { force: true });
    throw fileError('write', file, cause);
  }
}
