import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CrosslayerError } from './errors.js';

export const BUNDLED = 'crosslayer was bundled into another file, away from its addon and its threads';
export const UNBUNDLE = 'Mark "crosslayer" as external in the bundler, and install it beside the bundle.';

/** Undefined in a CommonJS bundle, which has no `import.meta`. */
function packageFolder(): string | undefined {
  if (!import.meta.url?.startsWith('file:')) return undefined;
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!exists(join(folder, 'package.json')) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

/** Node's permission model throws for a path that it hides. */
function exists(path: string): boolean {
  try {
    return existsSync(path);
  } catch {
    return false;
  }
}

/** Whether a bundler has copied this code out of the package. The nearest package.json is then an application's. */
export function isBundled(): boolean {
  const folder = packageFolder();
  return folder === undefined || !['dist/pool-thread.js', 'native/core'].some((own) => exists(join(folder, own)));
}

export function bundledError(cause?: unknown): CrosslayerError {
  return new CrosslayerError('PRECONDITION', `${BUNDLED}. ${UNBUNDLE}`, cause === undefined ? {} : { cause });
}

/** The path of a file in this package, whether the running code is in src/ or in dist/. */
export function packageFile(...parts: string[]): string {
  const folder = packageFolder();
  if (folder === undefined || (!exists(join(folder, ...parts)) && isBundled())) throw bundledError();
  return join(folder, ...parts);
}
