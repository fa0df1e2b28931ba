/** Bytes to text. A byte that the encoding has no character for is an error, never U+FFFD. */
import { isUtf8 } from 'node:buffer';
import { SqlError, SqlState } from '@minisql/errors';
import { countLineBreaks } from './lines.js';
import { type ReadOptions, readBytes, type Source, sourceName } from './source.js';

export const UTF_8 = 'UTF-8';

/** Longer marks come first: that of UTF-32LE starts like that of UTF-16LE. */
const BYTE_ORDER_MARKS = [
  { hex: 'fffe0000', encoding: 'UTF-32LE' },
  { hex: '0000feff', encoding: 'UTF-32BE' },
  { hex: 'efbbbf', encoding: UTF_8 },
  { hex: 'fffe', encoding: 'UTF-16LE' },
  { hex: 'feff', encoding: 'UTF-16BE' },
];

const BINARY_FILES = [
  {
    hex: '504b0304',
    kind: 'a ZIP archive or an Excel workbook',
    hint: 'Unpack it, or save the sheet as CSV.',
  },
  { hex: 'd0cf11e0', kind: 'an Excel workbook', hint: 'Save the sheet as CSV.' },
  { hex: '1f8b', kind: 'compressed with gzip', hint: 'Unpack it with gunzip.' },
  { hex: '5047444d50', kind: 'an archive of pg_dump', hint: 'Turn it into SQL with "pg_restore -f -".' },
];

const SHORTEST_HEAD = 4;

/** The text up to the first fault, and a description of that fault. */
type Decoded = Readonly<{ text: string; fault: string | null }>;
/** Is given each chunk in turn, and then null. */
type Decoder = (chunk: Buffer | null) => Decoded;

export class EncodingError extends SqlError {}

/** The encoding that the first bytes of a file show, if any. */
export function markedEncoding(head: Buffer): string | null {
  const start = head.toString('hex', 0, SHORTEST_HEAD);
  const mark = BYTE_ORDER_MARKS.find(({ hex }) => start.startsWith(hex));
  if (mark !== undefined) return mark.encoding;
  // No text has NUL characters, but in UTF-16 every ASCII character has a zero byte.
  const firstZero = head.subarray(0, 64).indexOf(0);
  if (firstZero < 0 || head[firstZero + 2] !== 0) return null;
  return firstZero % 2 === 0 ? 'UTF-16BE' : 'UTF-16LE';
}

function refuseBinaryFile(name: string, head: Buffer): void {
  const start = head.toString('hex', 0, 8);
  const binary = BINARY_FILES.find(({ hex }) => start.startsWith(hex));
  if (binary === undefined) return;
  throw new SqlError(SqlState.characterNotInRepertoire, `"${name}" is ${binary.kind}, not text`, {
    hint: binary.hint,
  });
}

/** Where the last character starts if it may be cut short, or else the length. */
function endOfWholeCharacters(bytes: Buffer): number {
  for (let back = 1; back <= 3 && back <= bytes.length; back++) {
    const byte = bytes[bytes.length - back];
    if (byte < 0x80) break;
    if (byte >= 0xc0) return isUtf8(bytes.subarray(-back)) ? bytes.length : bytes.length - back;
  }
  return bytes.length;
}

function utf8Decoder(): Decoder {
  let held: Buffer = Buffer.alloc(0);
  return (chunk) => {
    const bytes = chunk === null ? held : held.length === 0 ? chunk : Buffer.concat([held, chunk]);
    const whole = chunk === null ? bytes : bytes.subarray(0, endOfWholeCharacters(bytes));
    held = Buffer.from(bytes.subarray(whole.length));
    if (isUtf8(whole)) return { text: whole.toString(), fault: null };
    const repaired = Buffer.from(whole.toString());
    let valid = 0;
    while (valid < whole.length && whole[valid] === repaired[valid]) valid++;
    while (!isUtf8(whole.subarray(0, valid))) valid--;
    return {
      text: whole.toString('utf8', 0, valid),
      fault: `byte 0x${whole.toString('hex', valid, valid + 1)}`,
    };
  };
}

async function libraryDecoder(encoding: string): Promise<Decoder> {
  const { default: iconv } = await import('iconv-lite');
  if (!iconv.encodingExists(encoding)) {
    throw new SqlError(SqlState.invalidParameterValue, `unknown encoding "${encoding}"`, {
      hint: 'Examples are utf-8, utf-16le, windows-1252, iso-8859-2 and shift_jis.',
    });
  }
  const decoder = iconv.getDecoder(encoding, { stripBOM: false });
  const isUnicode = /^(utf|ucs)/i.test(encoding);
  const undecodable = isUnicode ? /\p{Surrogate}/u : /\ufffd/;
  let byteCount = 0;
  let held = '';
  return (chunk) => {
    byteCount += chunk?.length ?? 0;
    const all = held + ((chunk === null ? decoder.end() : decoder.write(Buffer.from(chunk))) ?? '');
    held = chunk !== null && /[\ud800-\udbff]/.test(all.slice(-1)) ? all.slice(-1) : '';
    const text = all.slice(0, all.length - held.length);
    const faultAt = text.search(undecodable);
    if (faultAt >= 0) return { text: text.slice(0, faultAt), fault: 'byte sequence' };
    return { text, fault: chunk === null && isUnicode && byteCount % 2 === 1 ? 'last byte' : null };
  };
}

/** The same bytes, with enough of them in the first chunk to tell the encoding, and then null. */
async function* withHeadAndEnd(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer | null> {
  let head: Buffer | null = Buffer.alloc(0);
  for await (const chunk of chunks) {
    if (head === null) yield chunk;
    else {
      head = Buffer.concat([head, chunk]);
      if (head.length < SHORTEST_HEAD) continue;
      yield head;
      head = null;
    }
  }
  if (head !== null) yield head;
  yield null;
}

/** The text of a source, without its byte-order mark. The mark outranks `options.encoding`. */
export async function* readText(source: Source, options: ReadOptions): AsyncGenerator<string> {
  let encoding = options.encoding ?? UTF_8;
  let decode: Decoder | null = null;
  let atStart = true;
  let line = 1;
  for await (const chunk of withHeadAndEnd(readBytes(source, options))) {
    if (decode === null) {
      const head = chunk ?? Buffer.alloc(0);
      refuseBinaryFile(sourceName(source), head);
      encoding = markedEncoding(head) ?? encoding;
      decode = /^utf-?8$/i.test(encoding) ? utf8Decoder() : await libraryDecoder(encoding);
    }
    const decoded = decode(chunk);
    const nul = decoded.text.indexOf('\0');
    const { text, fault } = nul < 0 ? decoded : { text: decoded.text.slice(0, nul), fault: 'byte 0x00' };
    yield atStart ? text.replace(/^\ufeff+/, '') : text;
    atStart &&= text === '';
    line += countLineBreaks(text);
    if (fault !== null) {
      const message = `${sourceName(source)}, line ${line}: invalid ${fault} for encoding ${encoding}`;
      throw new EncodingError(SqlState.characterNotInRepertoire, message, {
        line,
        hint: "Name the file's encoding, as in --encoding windows-1252, or save it as UTF-8.",
      });
    }
  }
}
