/** Scans everything that stands between quotes. Each function takes the offset where its token starts. */
import { SqlError } from '@minisql/errors';
import { endOfLine, isDigit, isLineBreak, isNameStart, isSpace } from './characters.js';
import { decodeBackslashEscapes, decodeUnicodeEscapes } from './escapes.js';
import { truncateIdentifier } from './names.js';
import { invalidToken, makeToken, type Token } from './token.js';

/** The offset of the quote that closes the one at `open`, or -1. A doubled quote does not close. */
function findClose(source: string, open: number, quote: string): number {
  let close = source.indexOf(quote, open + 1);
  while (close >= 0 && source[close + 1] === quote) close = source.indexOf(quote, close + 2);
  return close;
}

function findCloseAfterEscapes(source: string, open: number): number {
  for (let offset = open + 1; offset < source.length; offset++) {
    if (source[offset] === '\\') offset++;
    else if (source[offset] === "'") {
      if (source[offset + 1] !== "'") return offset;
      offset++;
    }
  }
  return -1;
}

/** A string goes on in a second pair of quotes if only space with a line break lies between them. */
function findContinuation(source: string, from: number): number {
  let sawLineBreak = false;
  let offset = from;
  while (offset < source.length) {
    const unit = source.charCodeAt(offset);
    if (isSpace(unit)) {
      sawLineBreak ||= isLineBreak(unit);
      offset++;
    } else if (source[offset] === '-' && source[offset + 1] === '-') offset = endOfLine(source, offset);
    else return sawLineBreak && source[offset] === "'" ? offset : -1;
  }
  return -1;
}

function decodedToken(token: Token, end: number, decode: () => string): Token {
  try {
    return makeToken(token.kind, token.start, end, decode());
  } catch (error) {
    if (!(error instanceof SqlError)) throw error;
    const problem = { code: error.code, message: error.message };
    return makeToken('invalid', token.start, end, token.value, null, null, problem);
  }
}

/** Scans a string whose first quote is at `open`. With `backslashes`, its escapes are left as written. */
export function scanString(source: string, start: number, open: number, backslashes = false): Token {
  let value = '';
  for (let quote = open; ; ) {
    const close = backslashes ? findCloseAfterEscapes(source, quote) : findClose(source, quote, "'");
    if (close < 0) return invalidToken(source, start, source.length, 'unterminated quoted string');
    const part = source.slice(quote + 1, close);
    value += backslashes || !part.includes("'") ? part : part.replaceAll("''", "'");
    quote = findContinuation(source, close + 1);
    if (quote < 0) return makeToken('string', start, close + 1, value);
  }
}

export function scanEscapeString(source: string, start: number): Token {
  const raw = scanString(source, start, start + 1, true);
  return raw.kind === 'invalid' ? raw : decodedToken(raw, raw.end, () => decodeBackslashEscapes(raw.value));
}

export function scanBitString(source: string, start: number): Token {
  const raw = scanString(source, start, start + 1);
  return raw.kind === 'invalid'
    ? raw
    : makeToken('bitString', start, raw.end, source[start].toLowerCase() + raw.value);
}

function scanWholeName(source: string, start: number, open: number): Token {
  const close = findClose(source, open, '"');
  if (close < 0) return invalidToken(source, start, source.length, 'unterminated quoted identifier');
  if (close === open + 1) return invalidToken(source, start, close + 1, 'zero-length delimited identifier');
  const name = source.slice(open + 1, close);
  return makeToken('quotedName', start, close + 1, name.includes('"') ? name.replaceAll('""', '"') : name);
}

export function scanQuotedName(source: string, start: number): Token {
  const token = scanWholeName(source, start, start);
  const name = truncateIdentifier(token.value);
  return token.kind === 'invalid' || name === token.value
    ? token
    : makeToken('quotedName', start, token.end, name);
}

const UESCAPE = /\s*uescape(?![\w$])\s*(?:'([^']*)')?/iy;

/** `U&'…'` or `U&"…"`, with its UESCAPE clause */
export function scanUnicodeQuoted(source: string, start: number): Token {
  const isName = source[start + 2] === '"';
  const raw = isName ? scanWholeName(source, start, start + 2) : scanString(source, start, start + 2);
  if (raw.kind === 'invalid') return raw;
  UESCAPE.lastIndex = raw.end;
  const clause = UESCAPE.exec(source);
  const end = raw.end + (clause?.[0].length ?? 0);
  if (clause !== null && clause[1] === undefined) {
    return invalidToken(source, start, end, 'UESCAPE must be followed by a simple string literal');
  }
  return decodedToken(raw, end, () => {
    const text = decodeUnicodeEscapes(raw.value, clause?.[1] ?? '\\');
    return isName ? truncateIdentifier(text) : text;
  });
}

/** `$tag$…$tag$` */
export function scanDollarQuoted(source: string, start: number): Token {
  let offset = start + 1;
  while (isNameStart(source.charCodeAt(offset)) || isDigit(source.charCodeAt(offset))) offset++;
  if (source[offset] !== '$') return invalidToken(source, start, start + 1, 'syntax error');
  const delimiter = source.slice(start, offset + 1);
  const close = source.indexOf(delimiter, offset + 1);
  if (close < 0) return invalidToken(source, start, source.length, 'unterminated dollar-quoted string');
  return makeToken('string', start, close + delimiter.length, source.slice(offset + 1, close));
}
