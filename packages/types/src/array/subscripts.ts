/** Reading and replacing parts of an array: `a[1][2]` and `a[1:2]`. */
import { SqlError, SqlState } from '@minisql/errors';
import { type Dimension, SqlArray, type Value } from '../value.js';
import { arrayShapeError, EMPTY_ARRAY, elementCountOf, shapedArray, upperBound } from './shape.js';

/** Both ends are included. An end that was left out is null. */
export type SliceBound = Readonly<{ lower: number | null; upper: number | null }>;

export function arrayElement(
  { elements, dimensions }: SqlArray,
  subscripts: readonly (number | null)[],
): Value {
  if (subscripts.length !== dimensions.length) return null;
  let position = 0;
  for (let axis = 0; axis < dimensions.length; axis++) {
    const subscript = subscripts[axis];
    const { lowerBound, length } = dimensions[axis];
    if (subscript === null || subscript < lowerBound || subscript >= lowerBound + length) return null;
    position = position * length + subscript - lowerBound;
  }
  return elements[position];
}

/** The part of the array within the bounds, with subscripts that start from 1. */
export function arraySlice(array: SqlArray, bounds: readonly SliceBound[]): SqlArray {
  if (bounds.length > array.dimensions.length) return EMPTY_ARRAY;
  const region = regionOf(array.dimensions, bounds).map((wanted, axis) =>
    overlap(wanted, array.dimensions[axis]),
  );
  if (region.some(({ length }) => length <= 0)) return EMPTY_ARRAY;
  return new SqlArray(
    positionsIn(array.dimensions, region).map((position) => array.elements[position]),
    region.map(({ length }) => ({ lowerBound: 1, length })),
  );
}

export function withArrayElement(
  array: SqlArray | null,
  subscripts: readonly (number | null)[],
  value: Value,
): SqlArray {
  if (subscripts.includes(null)) {
    throw new SqlError(SqlState.nullValueNotAllowed, 'array subscript in assignment must not be null');
  }
  if (array !== null && array.dimensions.length > subscripts.length) throw wrongSubscriptCount();
  const bounds = subscripts.map((subscript) => ({ lower: subscript, upper: subscript }));
  return withArraySlice(array ?? EMPTY_ARRAY, bounds, SqlArray.of([value]));
}

/** Only an array of one dimension grows to take the slice. A null source changes nothing. */
export function withArraySlice(
  array: SqlArray | null,
  bounds: readonly SliceBound[],
  source: SqlArray,
): SqlArray;
export function withArraySlice(
  array: SqlArray | null,
  bounds: readonly SliceBound[],
  source: SqlArray | null,
): SqlArray | null;
export function withArraySlice(
  array: SqlArray | null,
  bounds: readonly SliceBound[],
  source: SqlArray | null,
): SqlArray | null {
  if (source === null) return array;
  if (array === null || array.elements.length === 0) {
    const dimensions = bounds.map(explicitDimension);
    return shapedArray(leadingElements(source, elementCountOf(dimensions)), dimensions);
  }
  if (bounds.length > array.dimensions.length) throw wrongSubscriptCount();
  const region = regionOf(array.dimensions, bounds);
  if (region.some(({ length }) => length <= 0))
    throw arrayShapeError('upper bound cannot be less than lower bound');
  const dimensions = region.length === 1 ? [span(region[0], array.dimensions[0])] : array.dimensions;
  if (region.some((wanted, axis) => overlap(wanted, dimensions[axis]).length !== wanted.length)) {
    throw arrayShapeError('array subscript out of range');
  }

  const elements = new Array<Value>(elementCountOf(dimensions)).fill(null);
  const shift = array.dimensions[0].lowerBound - dimensions[0].lowerBound;
  for (let index = 0; index < array.elements.length; index++) elements[shift + index] = array.elements[index];
  const positions = positionsIn(dimensions, region);
  for (const [index, value] of leadingElements(source, positions.length).entries())
    elements[positions[index]] = value;
  return new SqlArray(elements, dimensions);
}

function wrongSubscriptCount(): SqlError {
  return arrayShapeError('wrong number of array subscripts');
}

function leadingElements(source: SqlArray, count: number): readonly Value[] {
  if (source.elements.length < count) throw arrayShapeError('source array too small');
  return source.elements.slice(0, count);
}

function between(lower: number, upper: number): Dimension {
  return { lowerBound: lower, length: upper - lower + 1 };
}

function explicitDimension({ lower, upper }: SliceBound): Dimension {
  if (lower !== null && upper !== null) return between(lower, upper);
  throw arrayShapeError(
    'array slice subscript must provide both boundaries',
    'When assigning to a slice of an empty array value, slice boundaries must be fully specified.',
  );
}

function overlap(left: Dimension, right: Dimension): Dimension {
  return between(Math.max(left.lowerBound, right.lowerBound), Math.min(upperBound(left), upperBound(right)));
}

function span(left: Dimension, right: Dimension): Dimension {
  return between(Math.min(left.lowerBound, right.lowerBound), Math.max(upperBound(left), upperBound(right)));
}

function regionOf(dimensions: readonly Dimension[], bounds: readonly SliceBound[]): Dimension[] {
  return dimensions.map((dimension, axis) =>
    between(bounds[axis]?.lower ?? dimension.lowerBound, bounds[axis]?.upper ?? upperBound(dimension)),
  );
}

/** Where in `elements` each element of the region is, in row-major order. */
function positionsIn(dimensions: readonly Dimension[], region: readonly Dimension[]): number[] {
  let positions = [0];
  for (const [axis, { lowerBound, length }] of dimensions.entries()) {
    const inner: number[] = [];
    for (const outer of positions) {
      const first = outer * length + region[axis].lowerBound - lowerBound;
      for (let step = 0; step < region[axis].length; step++) inner.push(first + step);
    }
    positions = inner;
  }
  return positions;
}
