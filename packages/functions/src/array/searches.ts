/** Functions that look for elements by equality. */
import { SqlError, SqlState } from '@minisql/errors';
import {
  ANYARRAY,
  ANYCOMPATIBLE,
  ANYCOMPATIBLEARRAY,
  arrayOf,
  BOOLEAN,
  compareValues,
  type Datum,
  hashValue,
  INT4,
  SqlArray,
  type SqlType,
  shapedArray,
  type Value,
} from '@minisql/types';
import type { Call } from '../context.js';
import { defineScalar, type SqlFunction } from '../definition.js';
import { elementType } from './inspectors.js';

/** Up to this many comparisons, scanning is quicker than building a hash table. */
const SCAN_LIMIT = 256;

type Test = (element: Value) => boolean;

function comparableElementType(call: Call): SqlType {
  const type = elementType(call);
  if (type.ordering !== 'none') return type;
  throw new SqlError(
    SqlState.undefinedFunction,
    `could not identify an equality operator for type ${type.displayName}`,
  );
}

function keyOf(type: SqlType, value: Datum): Datum {
  return type.comparisonKey === undefined ? value : type.comparisonKey(value);
}

/** Tests for `IS NOT DISTINCT FROM wanted`. */
function matching(type: SqlType, wanted: Value): Test {
  if (wanted === null) return (element) => element === null;
  const key = keyOf(type, wanted);
  return (element) => element !== null && compareValues(keyOf(type, element), key) === 0;
}

/** Tests whether the array has an element. It never has a null. */
function memberOf(type: SqlType, { elements }: SqlArray, lookupCount: number): Test {
  if (elements.length * lookupCount <= SCAN_LIMIT || lookupCount === 1) {
    return (wanted) => wanted !== null && elements.some(matching(type, wanted));
  }
  const buckets = new Map<number, Datum[]>();
  for (const element of elements) {
    if (element === null) continue;
    const hash = hashValue(keyOf(type, element));
    const bucket = buckets.get(hash);
    if (bucket === undefined) buckets.set(hash, [element]);
    else bucket.push(element);
  }
  return (wanted) =>
    wanted !== null && (buckets.get(hashValue(keyOf(type, wanted)))?.some(matching(type, wanted)) ?? false);
}

function contains(call: Call, whole: SqlArray, part: SqlArray): boolean {
  return part.elements.every(memberOf(comparableElementType(call), whole, part.elements.length));
}

function overlaps(call: Call, left: SqlArray, right: SqlArray): boolean {
  return right.elements.some(memberOf(comparableElementType(call), left, right.elements.length));
}

function relation(
  names: readonly string[],
  holds: (call: Call, left: SqlArray, right: SqlArray) => boolean,
): SqlFunction[] {
  return names.map((name) =>
    defineScalar({
      name,
      parameters: [ANYARRAY, ANYARRAY],
      returns: BOOLEAN,
      neverNull: true,
      runWith: holds,
    }),
  );
}

/** The lower bound of an array that must not have several dimensions. */
function listStart({ dimensions }: SqlArray, action: string): number {
  if (dimensions.length <= 1) return dimensions[0]?.lowerBound ?? 1;
  throw new SqlError(SqlState.featureNotSupported, `${action} multidimensional arrays is not supported`);
}

function positions(call: Call, array: SqlArray, wanted: Value): number[] {
  const lowerBound = listStart(array, 'searching for elements in');
  const matches = matching(comparableElementType(call), wanted);
  const found: number[] = [];
  for (let index = 0; index < array.elements.length; index++) {
    if (matches(array.elements[index])) found.push(lowerBound + index);
  }
  return found;
}

function firstPosition(
  call: Call,
  array: SqlArray | null,
  wanted: Value,
  start: number | null,
): number | null {
  if (array === null || array.elements.length === 0) return null;
  const lowerBound = listStart(array, 'searching for elements in');
  if (start === null) throw new SqlError(SqlState.nullValueNotAllowed, 'initial position must not be null');
  const matches = matching(comparableElementType(call), wanted);
  const found = array.elements.findIndex((element, index) => lowerBound + index >= start && matches(element));
  return found < 0 ? null : lowerBound + found;
}

export const arraySearches: readonly SqlFunction[] = [
  ...relation(['@>', 'arraycontains'], contains),
  ...relation(['<@', 'arraycontained'], (call, part, whole) => contains(call, whole, part)),
  ...relation(['&&', 'arrayoverlap'], overlaps),
  defineScalar({
    name: 'array_position',
    parameters: [ANYCOMPATIBLEARRAY, ANYCOMPATIBLE],
    returns: INT4,
    strict: false,
    runWith: (call, array, wanted) => firstPosition(call, array, wanted, -Infinity),
  }),
  defineScalar({
    name: 'array_position',
    parameters: [ANYCOMPATIBLEARRAY, ANYCOMPATIBLE, INT4],
    returns: INT4,
    strict: false,
    runWith: firstPosition,
  }),
  defineScalar({
    name: 'array_positions',
    parameters: [ANYCOMPATIBLEARRAY, ANYCOMPATIBLE],
    returns: arrayOf(INT4),
    strict: false,
    runWith: (call, array, wanted) => array && SqlArray.of(positions(call, array, wanted)),
  }),
  defineScalar({
    name: 'array_remove',
    parameters: [ANYCOMPATIBLEARRAY, ANYCOMPATIBLE],
    returns: ANYCOMPATIBLEARRAY,
    strict: false,
    runWith(call, array, unwanted) {
      if (array === null) return null;
      const lowerBound = listStart(array, 'removing elements from');
      const matches = matching(comparableElementType(call), unwanted);
      const kept = array.elements.filter((element) => !matches(element));
      return shapedArray(kept, [{ lowerBound, length: kept.length }]);
    },
  }),
  defineScalar({
    name: 'array_replace',
    parameters: [ANYCOMPATIBLEARRAY, ANYCOMPATIBLE, ANYCOMPATIBLE],
    returns: ANYCOMPATIBLEARRAY,
    strict: false,
    runWith(call, array, unwanted, replacement) {
      if (array === null) return null;
      const matches = matching(comparableElementType(call), unwanted);
      const elements = array.elements.map((element) => (matches(element) ? replacement : element));
      return new SqlArray(elements, array.dimensions);
    },
  }),
];
