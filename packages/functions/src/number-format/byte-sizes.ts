import { SqlError, SqlState } from '@minisql/errors';
import {
  absoluteInteger,
  checkInt8,
  formatNumeric,
  type Integer,
  isFiniteNumeric,
  multiplyNumerics,
  Numeric,
  parseNumeric,
  roundedQuotient,
  roundNumeric,
  truncateNumeric,
} from '@minisql/types';

const UNITS = ['bytes', 'kB', 'MB', 'GB', 'TB', 'PB'];
const UNIT_FACTOR = 1024;
/** A count is shown in the next unit once it is ten of those. */
const COUNT_LIMIT = 10 * UNIT_FACTOR;
const SIZE_SYNTAX = /^\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(.*?)\s*$/is;

export function prettySize(size: Numeric): string {
  if (!isFiniteNumeric(size)) return `${formatNumeric(size)} ${UNITS.at(-1)}`;
  const bytes = truncateNumeric(size, 0).digits;
  if (absoluteInteger(bytes) < COUNT_LIMIT) return `${formatNumeric(size)} bytes`;
  for (let power = 1; ; power++) {
    const count = roundedQuotient(bytes, UNIT_FACTOR ** power);
    if (absoluteInteger(count) < COUNT_LIMIT || power === UNITS.length - 1) return `${count} ${UNITS[power]}`;
  }
}

export function sizeInBytes(text: string): Integer {
  const [, count, unit = ''] = SIZE_SYNTAX.exec(text) ?? [];
  const power = unit === '' ? 0 : UNITS.findIndex((name) => name.toLowerCase() === unit.toLowerCase());
  if (count === undefined || power < 0) {
    throw new SqlError(SqlState.invalidParameterValue, `invalid size: "${text}"`, {
      hint: power < 0 ? `Valid units are ${UNITS.join(', ')}.` : undefined,
    });
  }
  const bytes = multiplyNumerics(parseNumeric(count), new Numeric(UNIT_FACTOR ** power, 0));
  return checkInt8(roundNumeric(bytes, 0).digits);
}
