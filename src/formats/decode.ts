import { isUtf8 } from 'node:buffer';
import { quote } from '../base/text.js';
import { refuseForeignBytes } from './foreign.js';
import { lineAt, type Source } from './source.js';

/** The one step from bytes to text: any encoding in, no byte-order mark and only `\n` line ends out. */
export function decode(content: string | Uint8Array, source: Source): string {
  source.checkBytes(content.length);
  const raw = typeof content === 'string' ? content : decodeBytes(content, source);
  let end = raw.length;
  // DOS tools end a file with Ctrl-Z.
  while (raw[end - 1] === '\x1a' || raw[end - 1] === '\0') end--;
  const body = raw.slice(0, end).replace(/^\uFEFF+/, '');
  const text = body.includes('\r') ? body.replace(/\r\r?\n|\r/g, '\n') : body;
  const zero = text.indexOf('\0');
  if (zero >= 0) {
    throw source.error(
      lineAt(text, zero),
      'it has a NUL character, so it is not plain text. Export it as CSV, JSON or XML.',
    );
  }
  if (text.trim() === '') throw source.error(undefined, 'it is empty. Check the export that wrote it.');
  return text;
}

export function isEncoding(label: string): boolean {
  try {
    return new TextDecoder(label).encoding !== '';
  } catch {
    return false;
  }
}

function decodeBytes(content: Uint8Array, source: Source): string {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  refuseForeignBytes(bytes, source);
  const start = bytes.toString('hex', 0, 4);
  if (start === 'fffe0000' || start === '0000feff') return decodeUtf32(bytes, start === 'fffe0000', source);
  const wide = utf16Order(bytes, start);
  if (wide) return decodeAs(wide, bytes, source);
  // Text in a code page is almost never valid UTF-8, while editors often leave a stale XML declaration.
  if (isUtf8(bytes)) return bytes.toString('utf8');
  const body = start.startsWith('efbbbf') ? bytes.subarray(3) : bytes;
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)/.exec(body.toString('latin1', 0, 200))?.[1] ?? '';
  const stated = source.options.encoding ?? (isEncoding(declared) && !/^utf/i.test(declared) ? declared : undefined);
  if (stated === undefined) refuseDamagedUtf8(body, source);
  const text = decodeAs(stated ?? 'windows-1252', body, source);
  if (stated === undefined && !text.includes('\0')) warnOfGuess(text, source);
  return text;
}

/** Without a mark, UTF-16 shows in the zero byte beside each ASCII character. */
function utf16Order(bytes: Buffer, start: string): string | undefined {
  if (start.startsWith('fffe')) return 'utf-16le';
  if (start.startsWith('feff')) return 'utf-16be';
  const sample = bytes.subarray(0, 1024);
  const zeros = [0, 0];
  sample.forEach((byte, at) => (zeros[at % 2] += Number(byte === 0)));
  const [even, odd] = zeros;
  if (Math.abs(even - odd) * 8 <= sample.length) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function decodeAs(encoding: string, bytes: Uint8Array, source: Source): string {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Streaming avoids a shortcut in some Node releases that reads windows-1252 as Latin-1.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    throw source.error(
      undefined,
      `it is not valid ${encoding}. Save it as UTF-8, or name its code page with --encoding.`,
    );
  }
}

function decodeUtf32(bytes: Buffer, littleEndian: boolean, source: Source): string {
  const narrow = Buffer.alloc(bytes.length);
  let size = 0;
  for (let at = 0; at < bytes.length; at += 4) {
    const point = at + 4 > bytes.length ? Infinity : littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
    if (point > 0x10ffff) throw source.error(undefined, 'it is not valid UTF-32. Save it as UTF-8.');
    size += narrow.write(String.fromCodePoint(point), size);
  }
  return narrow.toString('utf8', 0, size);
}

/** Read as a code page, UTF-8 with a stray byte would have all its other accents garbled. */
function refuseDamagedUtf8(bytes: Buffer, source: Source): void {
  const text = bytes.toString('utf8');
  let balance = 0;
  for (const [character] of text.slice(0, 1 << 20).matchAll(/\P{ASCII}/gu)) balance += character === '\uFFFD' ? -1 : 1;
  if (balance <= 0) return;
  const cure = 'Retype that character, or name the code page with --encoding.';
  throw source.error(
    lineAt(text, text.indexOf('\uFFFD')),
    `a byte here is not UTF-8, though the rest seems to be. ${cure}`,
  );
}

function warnOfGuess(text: string, source: Source): void {
  const at = text.search(/\P{ASCII}/u);
  const word = /[\p{L}\p{N}]*\P{ASCII}[\p{L}\p{N}]*/u.exec(text.slice(Math.max(0, at - 20), at + 20))?.[0];
  const cure = 'If that is wrong, name its code page with --encoding, such as --encoding windows-1250.';
  source.warn(lineAt(text, at), `the file is not UTF-8; read as windows-1252, it has ${quote(word)}. ${cure}`);
}
