/** Errors by name, as RAISE and EXCEPTION give them. */
import { SqlError, SqlState } from '@minisql/errors';
import { OTHER_CONDITIONS } from './other-conditions.js';

export const isSqlState = (text: string): boolean => /^[0-9A-Z]{5}$/.test(text);

export function codeOfCondition(name: string): string {
  const key = name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
  if (name === name.toLowerCase() && Object.hasOwn(SqlState, key))
    return SqlState[key as keyof typeof SqlState];
  if (Object.hasOwn(OTHER_CONDITIONS, name)) return OTHER_CONDITIONS[name];
  throw new SqlError(SqlState.undefinedObject, `unrecognized exception condition "${name}"`);
}

/** A code that ends in 000 stands for its whole class. */
export function conditionCovers(condition: string, code: string): boolean {
  if (condition === 'others') return code !== SqlState.queryCanceled && code !== SqlState.assertFailure;
  return condition === code || condition === `${code.slice(0, 2)}000`;
}
