// Where this platform's addon lies, and whether it was built from the sources beside it.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
const folder = join(ROOT, 'prebuilds', `${process.platform}-${process.arch}`);
export const ADDON = join(folder, 'crosslayer.node');
/** A hash, because neither git nor npm keeps the times of files. */
export const STAMP = join(folder, 'sources.sha256');

/** @returns {string} */
export function sourcesHash() {
  const sources = ['native/binding', 'native/core'].flatMap((part) => {
    return readdirSync(join(ROOT, part)).flatMap((file) => (/\.(cpp|hpp|map)$/.test(file) ? [`${part}/${file}`] : []));
  });
  const hash = createHash('sha256');
  for (const file of ['CMakeLists.txt', ...sources.sort()]) hash.update(file).update(readFileSync(join(ROOT, file)));
  return hash.digest('hex');
}

/** Another platform's addon cannot be rebuilt here, and must not be packed beside sources that have moved on. */
export function dropStaleForeignAddons() {
  const prebuilds = dirname(folder);
  for (const platform of existsSync(prebuilds) ? readdirSync(prebuilds) : []) {
    const other = join(prebuilds, platform);
    if (other === folder || isCurrent(join(other, basename(STAMP)))) continue;
    rmSync(other, { recursive: true, force: true });
  }
}

/**
 * @param {string} stamp
 * @returns {boolean}
 */
function isCurrent(stamp) {
  return existsSync(stamp) && readFileSync(stamp, 'utf8') === sourcesHash();
}

/** @returns {boolean} */
export function addonIsCurrent() {
  return existsSync(ADDON) && isCurrent(STAMP);
}
