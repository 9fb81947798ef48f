import { listOf, quote } from '../base/text.js';
import { gunzip, openZip, type Archive } from './archive.js';
import { decode } from './decode.js';
import { refuseForeignArchive } from './foreign.js';
import { refuseForeignBytes } from './foreign.js';
import type { Source } from './source.js';
import type { Sheet } from './tables/sheet.js';
import { isWorkbook, readWorkbook } from './tables/xlsx.js';

/** A workbook in a zip in a gzip. An archive can be made to hold itself. */
const MOST_LAYERS = 3;
/** What travels with data in an archive. */
const BESIDE_DATA =
  /(?:^|\/)(?:__MACOSX\/|\.|~\$|(?:readme|licen[cs]e|notice)[^/]*$|thumbs\.db$)|\.(?:png|jpe?g|gif|svg|bmp|ico|pdf|md|html?|xsl|dae)$/i;

/** The text of a file, with any gzip or zip taken off. A workbook, or a zip of several tables, gives its sheets. */
export function unpack(content: string | Uint8Array, source: Source, layers = 0): string | Sheet[] {
  if (typeof content === 'string') return decode(content, source);
  source.checkBytes(content.length);
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  const start = bytes.toString('hex', 0, 4);
  const isGzip = start.startsWith('1f8b');
  if (!isGzip && start !== '504b0304' && start !== '504b0506') return decode(bytes, source);
  if (layers === MOST_LAYERS) throw source.error(undefined, 'it is packed too many times. Unpack it first.', 'LIMIT');
  if (isGzip) return unpack(gunzip(bytes, source), source, layers + 1);
  refuseForeignBytes(bytes, source);
  const archive = openZip(bytes, source);
  refuseForeignArchive([...archive.keys()], source);
  if (isWorkbook(archive)) return readWorkbook(archive, source);
  const files = dataFiles(archive, source);
  if (files.length === 1) return unpack(files[0][1](), source, layers + 1);
  if (files.length === 0) throw source.error(undefined, 'the zip archive holds no data. Check what was packed.');
  if (files.every(([name]) => /\.(?:csv|tsv|txt)$/i.test(name)))
    return files.map(([name, read]) => textSheet(name, read(), source));
  const names = listOf(files.map(([name]) => quote(name)));
  throw source.error(undefined, `the zip archive holds several files: ${names}. Unpack it, and give the one to read.`);
}

/** The sheets of a file that should hold a table. Text is one sheet. */
export function sheetsOf(content: string | Uint8Array, source: Source): Sheet[] {
  const unpacked = unpack(content, source);
  return typeof unpacked === 'string' ? [{ content: unpacked }] : unpacked;
}

function dataFiles(archive: Archive, source: Source): [string, () => Buffer][] {
  const files = [...archive].filter(([name]) => !BESIDE_DATA.test(name));
  const maps = files.filter(([name]) => /\.kml$/i.test(name));
  // A KMZ is its main KML file, with whatever that refers to.
  const main = maps.find(([name]) => name.toLowerCase() === 'doc.kml');
  if (!main) return files;
  const others = maps.filter((file) => file !== main).map(([name]) => quote(name));
  if (others.length > 0)
    source.warn(undefined, `only "doc.kml" in it is read, and not ${listOf(others)}. Save the map as one KML file.`);
  return [main];
}

function textSheet(path: string, bytes: Buffer, source: Source): Sheet {
  const name = path.slice(path.lastIndexOf('/') + 1);
  return { name, content: bytes.length === 0 ? '' : decode(bytes, source.inner(name)) };
}
