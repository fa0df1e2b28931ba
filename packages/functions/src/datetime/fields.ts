/** The names that `extract` and `date_trunc` take. */
import { invalidParameter, SqlError, SqlState } from '@minisql/errors';
import { findTimeUnit, type SqlType, type TimeUnit } from '@minisql/types';

const DERIVED_FIELDS = ['dow', 'doy', 'epoch', 'isodow', 'isoyear', 'julian'] as const;
const ALIASES: ReadonlyMap<string, Field> = new Map([
  ['j', 'julian'],
  ['jd', 'julian'],
  ['mm', 'minute'],
]);
const MAX_REMEMBERED_NAMES = 100;

export type Field = TimeUnit | (typeof DERIVED_FIELDS)[number];

function findField(word: string): Field | undefined {
  return findTimeUnit(word) ?? DERIVED_FIELDS.find((field) => field === word) ?? ALIASES.get(word);
}

/** Gives a look-up by a field's name as written. It runs for every row, so it remembers its answers. */
export function fieldLookup<Entry>(
  type: SqlType,
  entryFor: (field: Field) => Entry | undefined,
  recognize: (word: string) => Field | undefined = findField,
): (name: string) => Entry {
  const remembered = new Map<string, Entry>();
  const resolve = (name: string): Entry => {
    const word = name.toLowerCase();
    const field = recognize(word);
    if (field === undefined) {
      throw invalidParameter(`unit "${word}" not recognized for type ${type.displayName}`);
    }
    const entry = entryFor(field);
    if (entry === undefined) {
      throw new SqlError(
        SqlState.featureNotSupported,
        `unit "${word}" not supported for type ${type.displayName}`,
      );
    }
    if (remembered.size < MAX_REMEMBERED_NAMES) remembered.set(name, entry);
    return entry;
  };
  return (name) => remembered.get(name) ?? resolve(name);
}

/** There is no year 0: the year before 1 is -1. */
export function signedYear(year: number): number {
  return year > 0 ? year : year - 1;
}

/** Centuries and millennia begin in a year that ends in 1, and are numbered like years. */
export function periodNumber(year: number, length: number): number {
  return signedYear(Math.ceil(year / length));
}
