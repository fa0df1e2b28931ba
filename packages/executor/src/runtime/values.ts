/** Small operations on values that generated code calls. */
import { SqlError, SqlState } from '@minisql/errors';
import {
  announceSize,
  arraySlice,
  compareValues,
  type Datum,
  hashValue,
  type Integer,
  type SqlArray,
  type SqlRecord,
  type SqlType,
  type Value,
} from '@minisql/types';

export function fail(code: string, message: string): never {
  throw new SqlError(code, message);
}

export const allFieldsAre = (record: SqlRecord, wantsNull: boolean): boolean =>
  record.every((field) => (field === null) === wantsNull);

/** A bound that was left out is `undefined`. */
export function sliceOf(array: SqlArray, bounds: readonly (readonly (number | null | undefined)[])[]): Value {
  if (bounds.some((pair) => pair.includes(null))) return null;
  return arraySlice(
    array,
    bounds.map(([lower, upper]) => ({ lower: lower ?? null, upper: upper ?? null })),
  );
}

/** A count for LIMIT or OFFSET. Null means that there is none. */
export function rowAmount(value: Integer | null, clause: 'LIMIT' | 'OFFSET'): number {
  if (value === null) return clause === 'LIMIT' ? Infinity : 0;
  if (value >= 0) return Number(value);
  const code =
    clause === 'LIMIT' ? SqlState.invalidRowCountInLimitClause : SqlState.invalidRowCountInResultOffsetClause;
  throw new SqlError(code, `${clause} must not be negative`);
}

/** The sum of two floats whose sum is not finite, which is an error if they both are. */
export function unboundedFloatSum(left: number, right: number): number {
  if (!Number.isFinite(left) || !Number.isFinite(right)) return left + right;
  throw new SqlError(SqlState.numericValueOutOfRange, 'value out of range: overflow');
}

/** The distinct values of an array in ascending order, as an index's keys. */
export function sortedKeys(array: SqlArray | null, { comparisonKey }: SqlType): Datum[] {
  const values = array?.elements.filter((value) => value !== null) ?? [];
  const keys = (comparisonKey ? values.map(comparisonKey) : values).sort(compareValues);
  return keys.filter((key, index) => index === 0 || compareValues(keys[index - 1], key) !== 0);
}

const BYTES_PER_MEMBER = 16;

/** The right side of IN. */
export class ValueSet {
  isEmpty = true;
  hasNull = false;
  /** Primitives are their own keys. Objects are listed under their hashes. */
  readonly #primitives = new Set<Datum>();
  readonly #objects = new Map<number, Datum[]>();

  static of(array: SqlArray | null, { comparisonKey }: SqlType): ValueSet | null {
    if (array === null) return null;
    const set = new ValueSet();
    for (const value of array.elements)
      set.add(value === null || !comparisonKey ? value : comparisonKey(value));
    return set;
  }

  add(key: Value): void {
    this.isEmpty = false;
    if (key === null) {
      this.hasNull = true;
    } else if (typeof key !== 'object') {
      announceSize(this.#primitives.add(key).size * BYTES_PER_MEMBER);
    } else if (!this.has(key)) {
      announceSize(this.#objects.size * BYTES_PER_MEMBER);
      const hash = hashValue(key);
      this.#objects.set(hash, [...(this.#objects.get(hash) ?? []), key]);
    }
  }

  has(key: Datum): boolean {
    if (typeof key !== 'object') return this.#primitives.has(key);
    return this.#objects.get(hashValue(key))?.some((other) => compareValues(other, key) === 0) ?? false;
  }

  /** `key IN (…)`, which is null if it might be true. */
  includes(key: Value): boolean | null {
    if (key === null) return this.isEmpty ? false : null;
    return this.has(key) || (this.hasNull ? null : false);
  }
}
