import { SqlError, SqlState } from '@minisql/errors';
import { BOOLEAN } from '../boolean/index.js';
import { INT4 } from '../integer/types.js';
import { type Cast, type CastContext, defineCast, type SqlType } from '../sql-type.js';
import { byteToChar, CHAR, charToByte, formatChar, parseChar } from './single-byte.js';
import { BPCHAR, CITEXT, clipName, NAME, TEXT, VARCHAR, withoutPadding } from './strings.js';

function stringCast(
  source: SqlType<string>,
  target: SqlType<string>,
  context: CastContext,
  convert?: (value: string) => string,
): Cast {
  return defineCast({ source, target, context, convert });
}

/** As a number, "char" is signed. */
function integerToChar(value: number): string {
  if (value >= -128 && value <= 127) return byteToChar(value & 0xff);
  throw new SqlError(SqlState.numericValueOutOfRange, '"char" out of range');
}

export const textCasts: readonly Cast[] = [
  stringCast(TEXT, BPCHAR, 'implicit'),
  stringCast(TEXT, VARCHAR, 'implicit'),
  stringCast(TEXT, NAME, 'implicit', clipName),
  stringCast(VARCHAR, TEXT, 'implicit'),
  stringCast(VARCHAR, BPCHAR, 'implicit'),
  stringCast(VARCHAR, NAME, 'implicit', clipName),
  stringCast(BPCHAR, TEXT, 'implicit', withoutPadding),
  stringCast(BPCHAR, VARCHAR, 'implicit', withoutPadding),
  stringCast(BPCHAR, NAME, 'implicit', (value) => withoutPadding(clipName(value))),
  stringCast(NAME, TEXT, 'implicit'),
  stringCast(NAME, BPCHAR, 'assignment'),
  stringCast(NAME, VARCHAR, 'assignment'),
  stringCast(CHAR, TEXT, 'implicit', formatChar),
  stringCast(CHAR, BPCHAR, 'assignment', formatChar),
  stringCast(CHAR, VARCHAR, 'assignment', formatChar),
  ...[TEXT, BPCHAR, VARCHAR].map((source) => stringCast(source, CHAR, 'assignment', parseChar)),
  defineCast({
    source: CHAR,
    target: INT4,
    context: 'explicit',
    convert: (value) => (charToByte(value) << 24) >> 24,
  }),
  defineCast({ source: INT4, target: CHAR, context: 'explicit', convert: integerToChar }),
  stringCast(CITEXT, TEXT, 'implicit'),
  stringCast(CITEXT, VARCHAR, 'implicit'),
  stringCast(CITEXT, BPCHAR, 'assignment'),
  stringCast(TEXT, CITEXT, 'assignment'),
  stringCast(VARCHAR, CITEXT, 'assignment'),
  stringCast(BPCHAR, CITEXT, 'assignment', withoutPadding),
  ...[TEXT, BPCHAR, VARCHAR, CITEXT].map((target) =>
    defineCast({ source: BOOLEAN, target, context: 'assignment', convert: (value): string => String(value) }),
  ),
];
