import { BOOLEAN, BPCHAR, BYTEA, NAME, type SqlType, TEXT } from '@minisql/types';
import { fromLatin1, toLatin1 } from '../bytea/bytes.js';
import { defineScalar, type SqlFunction } from '../definition.js';
import { compileRegex } from '../regex/regex.js';
import { likeEscape, similarToRegex } from './escapes.js';
import { compileLike } from './like.js';
import { cached } from './pattern-cache.js';

/** A generated query may try thousands of patterns on each row. */
const KEPT_LIKE_PATTERNS = 8192;

const exactLike = cached((pattern) => compileLike(pattern, false), KEPT_LIKE_PATTERNS);
const foldedLike = cached((pattern) => compileLike(pattern, true), KEPT_LIKE_PATTERNS);

type Matches = (text: string, pattern: string) => boolean;

const like: Matches = (text, pattern) => exactLike(pattern)(text);
const ilike: Matches = (text, pattern) => foldedLike(pattern)(text);
const regex: Matches = (text, pattern) => compileRegex(pattern, '').test(text);
const iregex: Matches = (text, pattern) => compileRegex(pattern, 'i').test(text);

/** The LIKE and regular expression operators of a type, with their negations. */
export function patternOperators(
  parameters: readonly [SqlType<string>, SqlType<string>],
  alwaysIgnoreCase: boolean,
): SqlFunction[] {
  const operators: Record<string, Matches> = {
    '~~': alwaysIgnoreCase ? ilike : like,
    '~~*': ilike,
    '~': alwaysIgnoreCase ? iregex : regex,
    '~*': iregex,
  };
  const signature = { parameters, returns: BOOLEAN, neverNull: true };
  return Object.entries(operators).flatMap(([name, matches]) => [
    defineScalar({ ...signature, name, run: matches }),
    defineScalar({ ...signature, name: `!${name}`, run: (text, pattern) => !matches(text, pattern) }),
  ]);
}

const bytesLike = (bytes: Uint8Array, pattern: Uint8Array): boolean =>
  like(toLatin1(bytes), toLatin1(pattern));

/** The first group if the pattern has one, and otherwise the whole match. */
function matchedPart(text: string, pattern: string): string | null {
  const compiled = compileRegex(pattern, '');
  const [match] = compiled.matches(text, 0, true);
  return match?.group(Math.min(compiled.groupCount, 1)) ?? null;
}

export const patternFunctions: readonly SqlFunction[] = [
  ...[TEXT, BPCHAR, NAME].flatMap((type) => patternOperators([type, TEXT], false)),
  defineScalar({ name: '~~', parameters: [BYTEA, BYTEA], returns: BOOLEAN, run: bytesLike }),
  defineScalar({
    name: '!~~',
    parameters: [BYTEA, BYTEA],
    returns: BOOLEAN,
    run: (bytes, pattern) => !bytesLike(bytes, pattern),
  }),
  defineScalar({ name: 'like_escape', parameters: [TEXT, TEXT], returns: TEXT, run: likeEscape }),
  defineScalar({
    name: 'like_escape',
    parameters: [BYTEA, BYTEA],
    returns: BYTEA,
    run: (pattern, escapeByte) => fromLatin1(likeEscape(toLatin1(pattern), toLatin1(escapeByte))),
  }),
  defineScalar({
    name: 'similar_to_escape',
    parameters: [TEXT, TEXT],
    defaults: ['\\'],
    returns: TEXT,
    run: similarToRegex,
  }),
  defineScalar({ name: 'substring', parameters: [TEXT, TEXT], returns: TEXT, run: matchedPart }),
  defineScalar({
    name: 'substring',
    parameters: [TEXT, TEXT, TEXT],
    returns: TEXT,
    run: (text, pattern, escapeCharacter) => matchedPart(text, similarToRegex(pattern, escapeCharacter)),
  }),
];
