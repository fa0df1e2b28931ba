/** Rewrites POSIX's basic and extended syntaxes in the advanced one, which is all that the parser reads. */
import { invalidRegex } from './errors.js';

/** A bracket expression, an escaped character or a plain one. */
const TOKEN = /\[\^?\]?(?:\[([:.=]).*?\1\]|[^\]])*\]?|\\?./gsu;

const BASIC_ESCAPES: ReadonlyMap<string, string> = new Map([
  ['\\(', '('],
  ['\\)', ')'],
  ['\\{', '{'],
  ['\\}', '}'],
  ['\\<', '\\m'],
  ['\\>', '\\M'],
]);

/** Neither syntax has escapes within brackets, or escapes that are letters. */
function fromPosix(token: string): string {
  if (token.startsWith('[')) return token.replaceAll('\\', '\\\\');
  return /^\\[A-Za-z0-9]$/.test(token) ? token[1] : token;
}

export function fromExtended(pattern: string): string {
  const tokens = pattern.match(TOKEN) ?? [];
  const isMisplacedQuestionMark = (token: string, index: number): boolean =>
    token === '?' && /^[(*+?]$/.test(tokens[index - 1] ?? '');
  if (tokens.some(isMisplacedQuestionMark)) throw invalidRegex('quantifier operand invalid');
  let depth = 0;
  const rewritten = tokens.map((token) => {
    // POSIX takes a parenthesis that closes nothing as a plain character.
    if (token === ')' && depth === 0) return '\\)';
    depth += Number(token === '(') - Number(token === ')');
    return fromPosix(token);
  });
  return rewritten.join('');
}

export function fromBasic(pattern: string): string {
  const tokens = pattern.match(TOKEN) ?? [];
  const opensBranch = (index: number): boolean => index === 0 || tokens[index - 1] === '\\(';
  const isLiteral = (token: string, index: number): boolean => {
    if (token === '^') return !opensBranch(index);
    if (token === '$') return index + 1 < tokens.length && tokens[index + 1] !== '\\)';
    if (token === '*') return opensBranch(index) || (tokens[index - 1] === '^' && opensBranch(index - 1));
    return '|+?(){}'.includes(token);
  };
  return tokens
    .map((token, index) => {
      if (/^\\[1-9]$/.test(token)) return `(?:${token})`;
      return isLiteral(token, index) ? `\\${token}` : (BASIC_ESCAPES.get(token) ?? fromPosix(token));
    })
    .join('');
}
