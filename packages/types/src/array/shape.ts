/** The dimensions of arrays, and their limits. */
import { SqlError, SqlState } from '@minisql/errors';
import { type Dimension, SqlArray, type Value } from '../value.js';
import { announceSize } from '../values/large-values.js';

const MAX_ARRAY_DIMENSIONS = 6;
const MAX_ARRAY_ELEMENTS = 2 ** 24;
const BYTES_PER_ELEMENT = 8;
const MAX_SUBSCRIPT = 2 ** 31 - 2;

export const EMPTY_ARRAY: SqlArray = SqlArray.of([]);

export function arrayShapeError(message: string, detail?: string): SqlError {
  return new SqlError(SqlState.arraySubscriptError, message, { detail });
}

export function upperBound({ lowerBound, length }: Dimension): number {
  return lowerBound + length - 1;
}

export function checkDimensionCount(count: number): void {
  if (count <= MAX_ARRAY_DIMENSIONS) return;
  throw new SqlError(
    SqlState.programLimitExceeded,
    `number of array dimensions (${count}) exceeds the maximum allowed (${MAX_ARRAY_DIMENSIONS})`,
  );
}

export function checkElementCount(count: number): void {
  if (count <= MAX_ARRAY_ELEMENTS) {
    announceSize(count * BYTES_PER_ELEMENT);
    return;
  }
  throw new SqlError(
    SqlState.programLimitExceeded,
    `array size exceeds the maximum allowed (${MAX_ARRAY_ELEMENTS})`,
  );
}

/** How many elements an array of these dimensions has. Refuses dimensions that pass a limit. */
export function elementCountOf(dimensions: readonly Dimension[]): number {
  checkDimensionCount(dimensions.length);
  let count = dimensions.length === 0 ? 0 : 1;
  for (const dimension of dimensions) {
    count *= dimension.length;
    checkElementCount(dimension.length < 0 ? Infinity : count);
    if (upperBound(dimension) > MAX_SUBSCRIPT) {
      throw new SqlError(
        SqlState.programLimitExceeded,
        `array lower bound is too large: ${dimension.lowerBound}`,
      );
    }
  }
  return count;
}

/** An array within the limits, which has no dimensions if it has no elements. */
export function shapedArray(elements: readonly Value[], dimensions: readonly Dimension[]): SqlArray {
  return elementCountOf(dimensions) === 0 ? EMPTY_ARRAY : new SqlArray(elements, dimensions);
}

export function sameDimensions(left: readonly Dimension[], right: readonly Dimension[]): boolean {
  return (
    left.length === right.length &&
    left.every(
      ({ lowerBound, length }, axis) =>
        lowerBound === right[axis].lowerBound && length === right[axis].length,
    )
  );
}

/** Converts each element that is not null, and keeps the shape. */
export function mapArray<From, To>(
  array: SqlArray<From>,
  convert: (element: NonNullable<From>) => To | null,
): SqlArray<To> {
  const elements = array.elements.map((element) =>
    element === null ? null : convert(element as NonNullable<From>),
  );
  return new SqlArray(elements, array.dimensions);
}

/** Joins elements into rows, rows into planes and so on, until one thing is left. */
export function foldDimensions<Item>(
  elements: readonly Item[],
  dimensions: readonly Dimension[],
  join: (items: readonly Item[], axis: number) => Item,
): Item {
  let items = elements;
  for (let axis = dimensions.length - 1; axis > 0; axis--) {
    const { length } = dimensions[axis];
    const groups: Item[] = [];
    for (let start = 0; start < items.length; start += length)
      groups.push(join(items.slice(start, start + length), axis));
    items = groups;
  }
  return join(items, 0);
}

/** The reverse of `foldDimensions`, for nested lists. Gives null if they are ragged. */
export function flattenNested<Item>(
  outer: readonly Item[],
  childrenOf: (item: Item) => readonly Item[] | null,
): SqlArray<Item> | null {
  const dimensions: Dimension[] = [{ lowerBound: 1, length: outer.length }];
  let items = outer;
  while (items.length > 0) {
    const length = childrenOf(items[0])?.length;
    if (length === undefined) break;
    dimensions.push({ lowerBound: 1, length });
    elementCountOf(dimensions);
    const rows = items.map(childrenOf);
    if (rows.some((row) => row?.length !== length)) return null;
    items = rows.flatMap((row) => row ?? []);
  }
  return new SqlArray(items, elementCountOf(dimensions) === 0 ? [] : dimensions);
}

/** `ARRAY[a, b]` where `a` and `b` are arrays. A null one counts as empty. */
export function stackArrays(arrays: readonly (SqlArray | null)[]): SqlArray {
  const inner = arrays[0]?.dimensions ?? [];
  if (!arrays.every((array) => sameDimensions(array?.dimensions ?? [], inner))) {
    throw arrayShapeError('multidimensional arrays must have array expressions with matching dimensions');
  }
  if (inner.length === 0) return EMPTY_ARRAY;
  const dimensions = [{ lowerBound: 1, length: arrays.length }, ...inner];
  elementCountOf(dimensions);
  return new SqlArray(
    arrays.flatMap((array) => array?.elements ?? []),
    dimensions,
  );
}
