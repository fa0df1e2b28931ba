import { BOOLEAN, DATE, type SqlType, TIME, TIMESTAMP, TIMESTAMPTZ, UUID } from '@minisql/types';
import type { ImportOptions } from '../options.js';
import { dateNotation } from './dates.js';
import { BOOLEANS, type Family, type Notation, TIMES, UUIDS } from './notation.js';
import { NUMBERS } from './numbers.js';

/** The notations that a file's cells may be in. In a family, each has no more plain texts than the one before. */
export function possibleNotations({ decimal, dateOrder }: ImportOptions): Notation[] {
  const numbers = decimal === undefined ? [NUMBERS['.'], NUMBERS[',']] : [NUMBERS[decimal]];
  const dates =
    dateOrder === undefined
      ? (['dmy', 'mdy', 'ymd'] as const).map((order) => dateNotation(order, false))
      : [dateNotation(dateOrder, true)];
  return [BOOLEANS, ...numbers, ...dates, TIMES, UUIDS];
}

export function familyOfType(type: SqlType | undefined): Family | null {
  if (type?.category === 'N') return 'number';
  if (type === DATE || type === TIMESTAMP || type === TIMESTAMPTZ) return 'date';
  if (type === BOOLEAN) return 'boolean';
  if (type === TIME) return 'time';
  return type === UUID ? 'uuid' : null;
}
