import { isUtf8 } from 'node:buffer';
import { quote } from '../../checks.js';
import { InputError } from '../../errors.js';
import { option } from '../../spelling.js';
import { fileError, lineAt } from './file-error.js';

/** Bytes 0x80 to 0x9f. Some releases of Node 20 and 22 decode Windows-1252 as Latin-1, which lacks them. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const nameEncoding = (): string => `Save it as UTF-8, or name its encoding with the option ${option('encoding')}.`;

function canonicalName(encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding).encoding;
  } catch {
    return undefined;
  }
}

/** Delimiters and line ends are ASCII, so UTF-16 has zeros, and they fall mostly on one side of each pair of bytes. */
function utf16Order(bytes: Buffer): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const length = Math.min(bytes.length, 4096);
  const zeros = [0, 0];
  for (let i = 0; i < length; i++) if (bytes[i] === 0) zeros[i % 2]++;
  if (Math.abs(zeros[0] - zeros[1]) <= Math.max(1, length / 50)) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function decodeUtf32(path: string, bytes: Buffer, littleEndian: boolean): string {
  const characters: string[] = [];
  for (let at = 0; at < bytes.length; at += 4) {
    const code = at + 4 > bytes.length ? Infinity : littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
    if (code > 0x10ffff) throw fileError(path, 'this UTF-32 text is damaged or cut off.');
    characters.push(String.fromCodePoint(code));
  }
  return characters.join('');
}

function decodeAs(path: string, bytes: Buffer, encoding: string): string {
  if (encoding === 'windows-1252') {
    return bytes.toString('latin1').replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]);
  }
  if (encoding === 'utf-8' && isUtf8(bytes))
    return bytes.toString('utf8', bytes.toString('hex', 0, 3) === 'efbbbf' ? 3 : 0);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const text = new TextDecoder(encoding).decode(bytes);
    const at = text.indexOf('\ufffd');
    const name = encoding.toUpperCase();
    const cause =
      at === text.length - 1
        ? `the file is cut off in the middle of a ${name} character.`
        : `this line is not valid ${name}, so the file is damaged or in another encoding. ${nameEncoding()}`;
    throw fileError(path, cause, lineAt(text, at));
  }
}

/** Undefined for a code page, which nothing in a file identifies. */
function detectEncoding(bytes: Buffer): string | undefined {
  const wide = utf16Order(bytes);
  if (wide) return wide;
  if (isUtf8(bytes)) return 'utf-8';
  const declared = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(bytes.toString('latin1', 0, 200));
  const name = declared && canonicalName(declared[1]);
  if (name && !name.startsWith('utf-')) return name;
  // Where some accents are valid UTF-8, reading the whole as Windows-1252 would split one label into two.
  return /[\x80-\ufffc]/.test(bytes.toString('utf8')) ? 'utf-8' : undefined;
}

/** Decodes by the byte-order mark, else as `encoding`, else as whichever of UTF-16, UTF-8 and Windows-1252 fits. */
export function decodeText(path: string, bytes: Buffer, encoding?: string, onGuess?: () => void): string {
  const named = encoding === undefined ? undefined : canonicalName(encoding);
  if (encoding !== undefined && named === undefined) {
    throw new InputError(
      `${option('encoding')} is ${quote(encoding)}, but must be a name such as utf-8, windows-1250 or shift_jis.`,
    );
  }
  const mark = bytes.toString('hex', 0, 4);
  if (mark === 'fffe0000' || mark === '0000feff') return decodeUtf32(path, bytes, mark === 'fffe0000');
  const marked = /^(fffe|feff|efbbbf)/.test(mark);
  const known = named && !marked ? named : detectEncoding(bytes);
  if (!known) onGuess?.();
  return decodeAs(path, bytes, known ?? 'windows-1252');
}
