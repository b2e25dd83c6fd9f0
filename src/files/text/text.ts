import { closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { quote } from '../../checks.js';
import { InputError } from '../../errors.js';
import { decodeText } from './decode.js';
import { fileError, lineAt, Source } from './file-error.js';
import { FILE_LIMITS } from './limits.js';

const [LF, CR] = [10, 13];

export interface TextOptions {
  /** A name that `TextDecoder` knows. By default UTF-8, UTF-16 and Windows-1252 are told apart. */
  encoding?: string;
  /** The largest size that is read, before and after decompression. */
  maxBytes?: number;
  /** Called if the text is in a code page that was not named, and so is taken to be Windows-1252. */
  onGuess?: () => void;
}

/** Files that people take for text, by their first bytes in hexadecimal. */
const SIGNATURES: [RegExp, string][] = [
  [/^504b0304/, 'a zip archive or a spreadsheet. Unpack it, or save the sheet as CSV'],
  [/^d0cf11e0/, 'an old or encrypted Office document. Save it as .xlsx or CSV'],
  [/^(425a683.314159|fd377a585a|28b52ffd|377abcaf|526172211a)/, 'compressed, and not by gzip. Unpack it first'],
  [/^255044462d/, 'a PDF document, not a data file'],
  [/^7b5c727466/, 'rich text (RTF). Save it as plain text'],
];

function tooLarge(path: string, maxBytes: number, when = ''): InputError {
  return fileError(path, `the file is larger than the limit of ${maxBytes / 1e6} MB${when}.`);
}

/** A pipe has no size to check beforehand. */
function readStream(path: string, descriptor: number, maxBytes: number): Buffer {
  const chunks: Buffer[] = [];
  const chunk = Buffer.allocUnsafe(1 << 16);
  for (let total = 0, length; (length = readSync(descriptor, chunk)) > 0;) {
    if ((total += length) > maxBytes) throw tooLarge(path, maxBytes);
    chunks.push(Buffer.from(chunk.subarray(0, length)));
  }
  return Buffer.concat(chunks);
}

function readBytes(path: string, maxBytes: number): Buffer {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const stats = fstatSync(descriptor);
    if (stats.isDirectory()) throw fileError(path, 'this is a folder, not a file.');
    if (stats.size > maxBytes) throw tooLarge(path, maxBytes);
    return stats.isFile() ? readFileSync(descriptor) : readStream(path, descriptor, maxBytes);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code, message } = error as NodeJS.ErrnoException;
    const missing = code === 'ENOENT' || code === 'ENOTDIR';
    throw fileError(path, missing ? 'there is no such file.' : `the file cannot be read (${message}).`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function gunzip(path: string, bytes: Buffer, maxBytes: number): Buffer {
  const zlib = process.getBuiltinModule('node:zlib');
  const options = { maxOutputLength: maxBytes, chunkSize: 1 << 20 };
  try {
    return zlib.gunzipSync(bytes, options);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(path, maxBytes, ' once decompressed');
    if (code !== 'Z_BUF_ERROR') throw fileError(path, `the gzip data is damaged (${message}).`);
    const part = zlib.gunzipSync(bytes, { ...options, finishFlush: zlib.constants.Z_SYNC_FLUSH });
    throw new Source(path, part.toString('latin1')).errorAtEnd('the gzip data is cut off here.');
  }
}

/** Turns CRLF, CR and the CR CR LF of a double conversion into LF. In place: `replace` takes ten times the memory. */
function withPlainLineEnds(bytes: Buffer): Buffer {
  let length = bytes.indexOf(CR);
  if (length < 0) return bytes;
  for (let at = length; at < bytes.length; at++) {
    if (bytes[at] !== CR) bytes[length++] = bytes[at];
    else if (bytes[bytes[at + 1] === CR ? at + 2 : at + 1] !== LF) bytes[length++] = LF;
  }
  return bytes.subarray(0, length);
}

/** The bytes of a file, unpacked if it is gzipped. */
export function readFileBytes(path: string, maxBytes: number = FILE_LIMITS.bytes): Buffer {
  if (typeof path !== 'string' || path === '')
    throw new InputError(`The path of a file is needed, not ${quote(path)}.`);
  let bytes = readBytes(path, maxBytes);
  // A download is sometimes compressed a second time on its way.
  for (let layer = 0; layer < 2 && bytes[0] === 0x1f && bytes[1] === 0x8b; layer++) {
    bytes = gunzip(path, bytes, maxBytes);
  }
  return bytes;
}

function decoded(path: string, bytes: Buffer, { encoding, onGuess }: TextOptions): string {
  const start = bytes.toString('hex', 0, 8);
  const isTar = bytes.toString('latin1', 257, 262) === 'ustar' && bytes[256] === 0;
  const kind = isTar ? 'a tar archive. Unpack it first' : SIGNATURES.find(([pattern]) => pattern.test(start))?.[1];
  if (kind) throw fileError(path, `this is ${kind}.`);
  // In UTF-16 and UTF-32, which have zeros, a byte of 13 need not be a CR.
  const wide = bytes.includes(0) || /^(fffe|feff)/.test(start);
  const text = decodeText(path, wide ? bytes : withPlainLineEnds(bytes), encoding, onGuess);
  return wide && text.includes('\r') ? withPlainLineEnds(Buffer.from(text)).toString() : text;
}

/** The text in a file's bytes, with LF line ends and no byte-order mark. */
export function textOf(path: string, bytes: Buffer, options: TextOptions): string {
  let text = decoded(path, bytes, options);
  // The `copy` command of Windows ends a joined file with Ctrl-Z.
  if (text.endsWith('\x1a')) text = text.slice(0, -1);
  // Files that were joined keep a mark at each seam.
  if (text.includes('\ufeff')) text = text.replace(/^\ufeff+/gm, '');
  // eslint-disable-next-line no-control-regex
  const control = text.search(/[\0-\x08]/);
  if (control >= 0) throw fileError(path, 'this is binary data, not text.', lineAt(text, control));
  return text;
}

export function readTextFile(path: string, options: TextOptions = {}): string {
  return textOf(path, readFileBytes(path, options.maxBytes), options);
}
