/** PostgreSQL has no u32 or u8, so a dump writes their base types, and checks the range where SQL can. */
import { tokenize } from '@minisql/lexer';

const UNSIGNED_TYPES = new Map([
  ['u32', { base: 'bigint', largest: 4294967295 }],
  ['u8', { base: 'smallint', largest: 255 }],
]);

export interface PortableType {
  readonly type: string;
  readonly check: string | null;
}

/** Gives the type to write for a column or a domain, and the CHECK that `subject` then needs. */
export type TypeWriter = (type: string, subject: string) => PortableType;

export function portableType(type: string, subject: string): PortableType {
  const isArray = type.endsWith('[]');
  const unsigned = UNSIGNED_TYPES.get(isArray ? type.slice(0, -2) : type);
  if (unsigned === undefined) return { type, check: null };
  const { base, largest } = unsigned;
  return isArray
    ? { type: `${base}[]`, check: `CHECK (0 <= ALL (${subject}) AND ${largest} >= ALL (${subject}))` }
    : { type: base, check: `CHECK (${subject} BETWEEN 0 AND ${largest})` };
}

/** What can follow a type in a routine's signature. After a parameter's name comes its type. */
const AFTER_TYPE = [',', ')', '[', 'default', 'language'];

const ABOUT_ROUTINE = /^(?:CREATE OR REPLACE|COMMENT ON) (?:FUNCTION|PROCEDURE) /;

/** Writes base types in a statement's casts, and in a routine's signature. */
export function withBaseTypes(sql: string): string {
  if (!/\bu(?:32|8)\b/.test(sql)) return sql;
  const tokens = tokenize(sql, { tolerant: true });
  let inSignature = ABOUT_ROUTINE.test(sql);
  let written = '';
  let offset = 0;
  for (const [index, token] of tokens.entries()) {
    const [before, after] = [tokens[index - 1]?.symbol, tokens[index + 1]?.symbol];
    // LANGUAGE starts the line after the signature.
    inSignature &&= token.symbol !== 'language' || !/\n ?$/.test(sql.slice(0, token.start));
    const unsigned = token.kind === 'word' ? UNSIGNED_TYPES.get(token.value) : undefined;
    const isType = before === '::' || (inSignature && before !== '.' && AFTER_TYPE.includes(after ?? ''));
    if (unsigned === undefined || !isType) continue;
    written += sql.slice(offset, token.start) + unsigned.base;
    offset = token.end;
  }
  return written + sql.slice(offset);
}
