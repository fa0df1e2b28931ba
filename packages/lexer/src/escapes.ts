/** Decodes the escapes of `E'…'` and `U&'…'`. A bad escape is thrown as a `SqlError` with no place. */
import { SqlError, SqlState } from '@minisql/errors';

const CONTROL_ESCAPES: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };
const BYTE_ESCAPE = /\\(?:[0-7]{1,3}|x[\da-fA-F]{1,2})/g;
const ESCAPE = /''|((?:\\(?:[0-7]{1,3}|x[\da-fA-F]{1,2}))+)|\\(u[\da-fA-F]{4}|U[\da-fA-F]{8})|\\(.)/gs;
const LONE_SURROGATE = /\p{Surrogate}/u;

function fromCodePoint(hex: string): string {
  const codePoint = Number.parseInt(hex, 16);
  if (codePoint === 0 || codePoint > 0x10ffff)
    throw new SqlError(SqlState.syntaxError, 'invalid Unicode escape value');
  return String.fromCodePoint(codePoint);
}

function checkSurrogates(text: string): string {
  if (LONE_SURROGATE.test(text)) throw new SqlError(SqlState.syntaxError, 'invalid Unicode surrogate pair');
  return text;
}

/** A run of byte escapes must be UTF-8 with no zero byte. */
function decodeBytes(run: string): string {
  const bytes = (run.match(BYTE_ESCAPE) ?? []).map((text) => {
    const byte = text[1] === 'x' ? Number.parseInt(text.slice(2), 16) : Number.parseInt(text.slice(1), 8);
    return (byte & 0xff).toString(16).padStart(2, '0');
  });
  const invalid = (byte: string): SqlError =>
    new SqlError(SqlState.characterNotInRepertoire, `invalid byte sequence for encoding "UTF8": 0x${byte}`);
  if (bytes.includes('00')) throw invalid('00');
  try {
    return decodeURIComponent(`%${bytes.join('%')}`);
  } catch {
    throw invalid(bytes.find((byte) => byte >= '80') ?? bytes[0]);
  }
}

export function decodeBackslashEscapes(body: string): string {
  const decoded = body.replace(ESCAPE, (_match, bytes?: string, unicode?: string, other?: string) => {
    if (bytes !== undefined) return decodeBytes(bytes);
    if (unicode !== undefined) return fromCodePoint(unicode.slice(1));
    if (other === 'u' || other === 'U')
      throw new SqlError(SqlState.invalidEscapeSequence, 'invalid Unicode escape');
    return other === undefined ? "'" : (CONTROL_ESCAPES[other] ?? other);
  });
  return checkSurrogates(decoded);
}

export function decodeUnicodeEscapes(body: string, marker: string): string {
  if (!/^[!-~]$/.test(marker) || /[\da-fA-F+'"]/.test(marker)) {
    throw new SqlError(SqlState.syntaxError, 'invalid Unicode escape character');
  }
  let decoded = '';
  let offset = 0;
  for (let found = body.indexOf(marker); found >= 0; found = body.indexOf(marker, offset)) {
    decoded += body.slice(offset, found);
    if (body[found + 1] === marker) {
      decoded += marker;
      offset = found + 2;
      continue;
    }
    const digits = /^(?:[\da-f]{4}|\+[\da-f]{6})/i.exec(body.slice(found + 1, found + 8));
    if (digits === null) throw new SqlError(SqlState.syntaxError, 'invalid Unicode escape');
    decoded += fromCodePoint(digits[0]);
    offset = found + 1 + digits[0].length;
  }
  return checkSurrogates(decoded + body.slice(offset));
}
