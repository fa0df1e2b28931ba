import { SqlError, SqlState } from '@minisql/errors';
import { jsonTextString } from '../json/index.js';

export type PathToken = Readonly<{
  kind: 'symbol' | 'number' | 'string' | 'variable' | 'word' | 'end';
  /** Without quotes and escapes. */
  text: string;
}>;

const BLANK = /\s+|\/\*.*?\*\//sy;
const NUMBER = /(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/iy;
const WORD = /[^?%$.[\]{}()|&!=<>@#,*:\-+/"\s]+/y;
const SYMBOL = /&&|\|\||\*\*|[=!<>]=|<>|[?%$.[\]{}()!<>@,*\-+/]/y;
const ESCAPE =
  /\\(?:x([\da-fA-F]{2})|u\{([\da-fA-F]{1,6})\}|((?:u[\da-fA-F]{4}(?:\\(?=u[\da-fA-F]{4}))?)+|[bfnrt])|(.?))/gs;

/** `near` is empty at the end of the path. */
export function pathSyntaxError(near: string): SqlError {
  const place = near === '' ? 'at end' : `at or near "${near}"`;
  return new SqlError(SqlState.syntaxError, `syntax error ${place} of jsonpath input`);
}

/** JSON's escapes, with JavaScript's `\x41`, `\u{41}` and `\v`. Any other character stands for itself. */
function resolveEscapes(text: string): string {
  return text.replace(
    ESCAPE,
    (sequence, byte?: string, codePoint?: string, json?: string, other?: string) => {
      if (json !== undefined) return jsonTextString(`"${sequence}"`);
      if (other === '' || other === 'u' || other === 'x') throw pathSyntaxError(sequence);
      if (other !== undefined) return other === 'v' ? '\v' : other;
      const code = Number.parseInt(byte ?? codePoint ?? '', 16);
      if (code > 0x10ffff) throw pathSyntaxError(sequence);
      // Reading it back as JSON refuses NUL and half of a surrogate pair.
      return jsonTextString(JSON.stringify(String.fromCodePoint(code)));
    },
  );
}

export function tokenizePath(source: string): PathToken[] {
  let offset = 0;

  function take(pattern: RegExp): string | undefined {
    pattern.lastIndex = offset;
    const text = pattern.exec(source)?.[0];
    offset += text?.length ?? 0;
    return text;
  }

  function takeString(): string | undefined {
    if (source[offset] !== '"') return undefined;
    const start = ++offset;
    while (source[offset] !== '"') {
      if (offset >= source.length) throw pathSyntaxError('');
      offset += source[offset] === '\\' ? 2 : 1;
    }
    return resolveEscapes(source.slice(start, offset++));
  }

  function next(): PathToken {
    const number = take(NUMBER);
    const word = take(WORD);
    if (number !== undefined && word !== undefined) throw pathSyntaxError(number + word);
    if (number !== undefined) return { kind: 'number', text: number };
    if (word !== undefined) return { kind: 'word', text: resolveEscapes(word) };
    const string = takeString();
    if (string !== undefined) return { kind: 'string', text: string };
    if (source.startsWith('/*', offset)) throw pathSyntaxError('');
    const symbol = take(SYMBOL);
    if (symbol === undefined) throw pathSyntaxError(source[offset]);
    const name = symbol === '$' ? (takeString() ?? take(WORD)) : undefined;
    if (name !== undefined) return { kind: 'variable', text: name };
    return { kind: 'symbol', text: symbol === '<>' ? '!=' : symbol };
  }

  const tokens: PathToken[] = [];
  while (offset < source.length) {
    if (take(BLANK) === undefined) tokens.push(next());
  }
  return [...tokens, { kind: 'end', text: '' }];
}
