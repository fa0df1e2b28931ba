/** Between bytes and text: `encode` and `decode`, and the character encodings. */
import { fromBase64, toBase64 } from '@minisql/crypto';
import { invalidParameter, notSupported, SqlError, SqlState } from '@minisql/errors';
import {
  BYTEA,
  checkValueLength,
  codePointLength,
  decodeUtf8,
  encodeUtf8,
  formatEscaped,
  formatHex,
  INT4,
  lowerText,
  NAME,
  parseEscaped,
  parseHex,
  refuseNul,
  TEXT,
} from '@minisql/types';
import { defineScalar, type SqlFunction } from '../definition.js';
import { fromLatin1, toLatin1 } from './bytes.js';

interface Codec {
  toText(bytes: Uint8Array): string;
  toBytes(text: string): Uint8Array;
}

const base64: Codec = {
  toText(bytes) {
    checkValueLength((bytes.length * 4) / 3);
    // A line ends after every 19 whole groups.
    return toBase64(bytes).replace(/[^=]{76}/g, '$&\n');
  },
  toBytes(text) {
    const symbols = text.replace(/[ \t\r\n]+/g, '');
    const bytes = fromBase64(symbols);
    if (bytes !== null) return bytes;
    const stray = /[^A-Za-z0-9+/=]/u.exec(symbols)?.[0];
    if (stray === undefined) throw invalidParameter('invalid base64 end sequence');
    throw invalidParameter(`invalid symbol "${stray}" found while decoding base64 sequence`);
  },
};

const BINARY_FORMATS: ReadonlyMap<string, Codec> = new Map([
  ['base64', base64],
  ['hex', { toText: formatHex, toBytes: parseHex }],
  [
    'escape',
    { toText: (bytes) => formatEscaped(bytes, (byte) => byte > 0 && byte < 0x80), toBytes: parseEscaped },
  ],
]);

function binaryFormat(name: string): Codec {
  const codec = BINARY_FORMATS.get(lowerText(name));
  if (codec === undefined) throw invalidParameter(`unrecognized encoding: "${name}"`);
  return codec;
}

const utf8: Codec = { toText: decodeUtf8, toBytes: encodeUtf8 };

const latin1: Codec = {
  toText: (bytes) => refuseNul(toLatin1(bytes)),
  toBytes(text) {
    const foreign = /[\u0100-\u{10ffff}]/u.exec(text)?.[0];
    if (foreign === undefined) return fromLatin1(text);
    throw new SqlError(
      SqlState.untranslatableCharacter,
      `character "${foreign}" has no equivalent in encoding "LATIN1"`,
    );
  },
};

/** The other encodings that PostgreSQL knows. */
const OTHER_ENCODINGS =
  /^(latin\d+|iso8859\d+|(win|windows)\d+|euc\w+|koi8[ru]?|s(hift)?jis\d*|big5|gbk|gb18030|uhc|johab)$/;

function characterEncoding(name: string, role: 'source' | 'destination'): Codec {
  const key = lowerText(name).replace(/[^a-z0-9]/g, '');
  if (['utf8', 'unicode', 'sqlascii'].includes(key)) return utf8;
  if (['latin1', 'iso88591'].includes(key)) return latin1;
  if (OTHER_ENCODINGS.test(key)) throw notSupported(`encoding "${name}"`);
  throw invalidParameter(`invalid ${role} encoding name "${name}"`);
}

const readText = (bytes: Uint8Array, name: string): string => characterEncoding(name, 'source').toText(bytes);
const writeText = (text: string, name: string): Uint8Array =>
  characterEncoding(name, 'destination').toBytes(text);

export const conversionFunctions: readonly SqlFunction[] = [
  defineScalar({
    name: 'encode',
    parameters: [BYTEA, TEXT],
    returns: TEXT,
    run: (bytes, format) => binaryFormat(format).toText(bytes),
  }),
  defineScalar({
    name: 'decode',
    parameters: [TEXT, TEXT],
    returns: BYTEA,
    run: (text, format) => binaryFormat(format).toBytes(text),
  }),
  defineScalar({
    name: 'convert_from',
    parameters: [BYTEA, NAME],
    returns: TEXT,
    volatility: 'stable',
    run: readText,
  }),
  defineScalar({
    name: 'convert_to',
    parameters: [TEXT, NAME],
    returns: BYTEA,
    volatility: 'stable',
    run: writeText,
  }),
  defineScalar({
    name: 'convert',
    parameters: [BYTEA, NAME, NAME],
    returns: BYTEA,
    volatility: 'stable',
    run: (bytes, source, destination) => writeText(readText(bytes, source), destination),
  }),
  defineScalar({
    name: 'length',
    parameters: [BYTEA, NAME],
    returns: INT4,
    volatility: 'stable',
    run: (bytes, encoding) => codePointLength(readText(bytes, encoding)),
  }),
];
