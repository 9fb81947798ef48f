import type * as Zlib from 'node:zlib';
import type AdmZip from 'adm-zip';
import { lazyRequire } from '../base/lazy.js';
import { LIMITS } from '../base/limits.js';
import { formatNumber, quote } from '../base/text.js';
import type { Source } from './source.js';

const admZip = lazyRequire<typeof AdmZip>('adm-zip');
const zlib = lazyRequire<typeof Zlib>('node:zlib');

const MOST_FILES = 10_000;

/** The files of a zip archive by path. Each is unpacked when it is asked for. */
export type Archive = Map<string, () => Buffer>;

function tooLarge(source: Source): Error {
  const problem = `unpacked, it is larger than the limit of ${LIMITS.fileBytes / 2 ** 20} MiB.`;
  return source.error(undefined, `${problem} Remove the data that is not needed, or split the network.`, 'LIMIT');
}

function damaged(source: Source, what: string): Error {
  return source.error(undefined, `${what} is damaged or cut short. Copy or save the file again.`);
}

export function gunzip(bytes: Buffer, source: Source): Buffer {
  try {
    return zlib().gunzipSync(bytes, { maxOutputLength: LIMITS.fileBytes, chunkSize: 1 << 20 });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(source);
    throw damaged(source, 'its gzip data');
  }
}

/** adm-zip's own checksum is in JavaScript, and takes several times as long as the unpacking. */
function inflate(entry: AdmZip.IZipEntry): Buffer {
  const { method, size, crc } = entry.header;
  // Node 21 and the first releases of 22 lack it.
  const { crc32 } = zlib() as Partial<typeof Zlib>;
  if (!crc32 || size === 0) return entry.getData();
  const packed = entry.getCompressedData();
  // One chunk with room to spare is never copied.
  const bytes = method === 0 ? packed : zlib().inflateRawSync(packed, { maxOutputLength: size, chunkSize: size + 64 });
  if (crc32(bytes) !== crc) throw new Error('wrong checksum');
  return bytes;
}

/** No file is unpacked past the size that the archive states for it, so those sizes can be checked first. */
export function openZip(bytes: Buffer, source: Source): Archive {
  let entries: AdmZip.IZipEntry[] | undefined;
  try {
    const zip = new (admZip())(bytes, { noSort: true });
    if (zip.getEntryCount() <= MOST_FILES) entries = zip.getEntries();
  } catch {
    throw damaged(source, 'the zip archive or workbook');
  }
  if (!entries) {
    const problem = `it holds more than ${formatNumber(MOST_FILES)} files. Pack only the network's.`;
    throw source.error(undefined, problem, 'LIMIT');
  }
  const size = entries.reduce((total, { header }) => total + Math.max(header.size, header.compressedSize), 0);
  if (size > LIMITS.fileBytes) throw tooLarge(source);
  const archive: Archive = new Map();
  for (const entry of entries) {
    if (entry.isDirectory) continue;
    const name = entry.entryName.replaceAll('\\', '/').replace(/^\//, '');
    archive.set(name, () => {
      if (entry.header.encrypted) throw source.error(undefined, 'it has a password. Unpack it first.');
      if (entry.header.method !== 0 && entry.header.method !== 8)
        throw source.error(
          undefined,
          `${quote(name)} in it is packed by a method other than deflate. Unpack it first.`,
        );
      try {
        return inflate(entry);
      } catch {
        throw damaged(source, `${quote(name)} in it`);
      }
    });
  }
  return archive;
}
