/** The ESCAPE clauses of LIKE and SIMILAR TO. */
import { SqlError, SqlState } from '@minisql/errors';
import { codePointLength } from '@minisql/types';

function checkEscape(escapeCharacter: string): void {
  if (codePointLength(escapeCharacter) <= 1) return;
  throw new SqlError(SqlState.invalidEscapeSequence, 'invalid escape string', {
    hint: 'Escape string must be empty or one character.',
  });
}

/** Rewrites a LIKE pattern so that its escape character is the backslash. */
export function likeEscape(pattern: string, escapeCharacter: string): string {
  checkEscape(escapeCharacter);
  let rewritten = '';
  let escaped = false;
  for (const character of pattern) {
    const escapes: boolean = !escaped && character === escapeCharacter;
    if (escapes) rewritten += '\\';
    else rewritten += !escaped && character === '\\' ? '\\\\' : character;
    escaped = escapes;
  }
  return rewritten;
}

const SIMILAR_SYMBOLS: ReadonlyMap<string, string> = new Map([
  ['%', '.*'],
  ['_', '.'],
  ['(', '(?:'],
  ['\\', '\\\\'],
  ['.', '\\.'],
  ['^', '\\^'],
  ['$', '\\$'],
]);

/** Around the part that SUBSTRING gives. What comes before it takes as little as it can. */
const SEPARATORS = ['){1,1}?(', '){1,1}(?:'];

function separator(index: number): string {
  if (index < SEPARATORS.length) return SEPARATORS[index];
  throw new SqlError(
    SqlState.invalidUseOfEscapeCharacter,
    'SQL regular expression may not contain more than two escape-double-quote separators',
  );
}

/** Rewrites a SIMILAR TO pattern as a regular expression. */
export function similarToRegex(pattern: string, escapeCharacter: string): string {
  checkEscape(escapeCharacter);
  let regex = '';
  let escaped = false;
  let separatorCount = 0;
  let bracketDepth = 0;
  let bracketContent = '';
  for (const character of pattern) {
    if (escaped) {
      regex += character === '"' && bracketDepth === 0 ? separator(separatorCount++) : `\\${character}`;
      bracketContent += '\\';
      escaped = false;
    } else if (character === escapeCharacter) {
      escaped = true;
    } else if (bracketDepth > 0) {
      regex += character === '\\' ? '\\\\' : character;
      // A closing bracket that comes first is a member of the set.
      if (character === ']' && bracketContent !== '' && bracketContent !== '^') bracketDepth--;
      if (character === '[') bracketDepth++;
      bracketContent += character;
    } else {
      regex += SIMILAR_SYMBOLS.get(character) ?? character;
      if (character === '[') bracketDepth = 1;
      bracketContent = '';
    }
  }
  return `^(?:${regex})$`;
}
