import { invalidParameter, SqlError, SqlState } from '@minisql/errors';
import { BOOLEAN, INT4, TEXT, upperText } from '@minisql/types';
import { defineScalar, type SqlFunction } from '../definition.js';

const MAX_CODE_POINT = 0x10ffff;
const UNICODE_ESCAPE = /\\(?:\\|u?([\dA-Fa-f]{4})|\+([\dA-Fa-f]{6})|U([\dA-Fa-f]{8}))?/g;

function characterOf(code: number): string {
  if (code < 0) throw invalidParameter('character number must be positive');
  const refuse = (message: string): SqlError => new SqlError(SqlState.programLimitExceeded, message);
  if (code === 0) throw refuse('null character not permitted');
  if (code > MAX_CODE_POINT) throw refuse(`requested character too large for encoding: ${code}`);
  if (code >= 0xd800 && code <= 0xdfff) throw refuse(`requested character not valid for encoding: ${code}`);
  return String.fromCodePoint(code);
}

function normalize(text: string, form: string): string {
  if (/^NFK?[CD]$/i.test(form)) return text.normalize(upperText(form));
  throw invalidParameter(`invalid normalization form: ${form}`);
}

function readUnicodeEscapes(text: string): string {
  const result = text.replace(UNICODE_ESCAPE, (written, four?: string, six?: string, eight?: string) => {
    if (written === '\\\\') return '\\';
    const digits = four ?? six ?? eight;
    if (digits === undefined) {
      throw new SqlError(SqlState.syntaxError, 'invalid Unicode escape', {
        hint: 'Unicode escapes must be \\XXXX, \\+XXXXXX, \\uXXXX, or \\UXXXXXXXX.',
      });
    }
    const code = Number.parseInt(digits, 16);
    if (code > 0 && code <= MAX_CODE_POINT) return String.fromCodePoint(code);
    const shown = code.toString(16).toUpperCase().padStart(4, '0');
    throw invalidParameter(`invalid Unicode code point: ${shown}`);
  });
  if (/\p{Surrogate}/u.test(result))
    throw new SqlError(SqlState.syntaxError, 'invalid Unicode surrogate pair');
  return result;
}

export const unicodeFunctions: readonly SqlFunction[] = [
  defineScalar({ name: 'ascii', parameters: [TEXT], returns: INT4, run: (text) => text.codePointAt(0) ?? 0 }),
  defineScalar({ name: 'chr', parameters: [INT4], returns: TEXT, run: characterOf }),
  defineScalar({ name: 'unistr', parameters: [TEXT], returns: TEXT, run: readUnicodeEscapes }),
  defineScalar({
    name: 'normalize',
    parameters: [TEXT, TEXT],
    defaults: ['NFC'],
    returns: TEXT,
    run: normalize,
  }),
  defineScalar({
    name: 'is_normalized',
    parameters: [TEXT, TEXT],
    defaults: ['NFC'],
    returns: BOOLEAN,
    run: (text, form) => normalize(text, form) === text,
  }),
];
