// Where this platform's addon lies, and whether it was built from the sources beside it.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
const folder = join(ROOT, 'prebuilds', `${process.platform}-${process.arch}`);
export const ADDON = join(folder, 'crosslayer.node');
/** A hash, because neither git nor npm keeps the times of files. */
export const STAMP = join(folder, 'sources.sha256');

/** @returns {string} */
export function sourcesHash() {
  const sources = ['native/binding', 'native/core'].flatMap((part) => {
    return readdirSync(join(ROOT, part)).flatMap((file) => (/\.[ch]pp$/.test(file) ? [`${part}/${file}`] : []));
  });
  const hash = createHash('sha256');
  for (const file of ['CMakeLists.txt', ...sources.sort()]) hash.update(file).update(readFileSync(join(ROOT, file)));
  return hash.digest('hex');
}

/** @returns {boolean} */
export function addonIsCurrent() {
  return existsSync(ADDON) && existsSync(STAMP) && readFileSync(STAMP, 'utf8') === sourcesHash();
}
