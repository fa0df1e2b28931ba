/** Functions that join, fill and shorten arrays. */
import { SqlError, SqlState } from '@minisql/errors';
import {
  ANYARRAY,
  ANYCOMPATIBLE,
  ANYCOMPATIBLEARRAY,
  ANYELEMENT,
  arrayOf,
  arrayShapeError,
  arraySlice,
  elementCountOf,
  INT4,
  SqlArray,
  sameDimensions,
  shapedArray,
  type Value,
} from '@minisql/types';
import { defineScalar, type SqlFunction } from '../definition.js';

const INT4_ARRAY = arrayOf(INT4);

/** Either way, the lower bound stays as it was. */
function withOneMore(array: SqlArray | null, value: Value, end: 'front' | 'back'): SqlArray {
  if (array === null || array.dimensions.length === 0) return SqlArray.of([value]);
  if (array.dimensions.length > 1) {
    throw new SqlError(SqlState.dataException, 'argument must be empty or one-dimensional array');
  }
  const elements = end === 'front' ? [value, ...array.elements] : [...array.elements, value];
  return shapedArray(elements, [{ lowerBound: array.dimensions[0].lowerBound, length: elements.length }]);
}

/** An array with one dimension fewer than the other joins it as one more row. */
function concatenate(left: SqlArray | null, right: SqlArray | null): SqlArray | null {
  if (left === null || right === null) return left ?? right;
  if (left.dimensions.length === 0) return right;
  if (right.dimensions.length === 0) return left;
  const [larger, smaller] = left.dimensions.length < right.dimensions.length ? [right, left] : [left, right];
  const [outer, ...inner] = larger.dimensions;
  const isRow = smaller.dimensions.length < larger.dimensions.length;
  if (!sameDimensions(inner, isRow ? smaller.dimensions : smaller.dimensions.slice(1))) {
    throw arrayShapeError(
      'cannot concatenate incompatible arrays',
      'Arrays with differing dimensions are not compatible for concatenation.',
    );
  }
  const length = outer.length + (isRow ? 1 : smaller.dimensions[0].length);
  return shapedArray(left.elements.concat(right.elements), [
    { lowerBound: outer.lowerBound, length },
    ...inner,
  ]);
}

function dimensionValues(list: SqlArray | null): readonly number[] {
  if (list === null) {
    throw new SqlError(SqlState.nullValueNotAllowed, 'dimension array or low bound array cannot be null');
  }
  if (list.dimensions.length > 1) {
    throw arrayShapeError('wrong number of array subscripts', 'Dimension array must be one dimensional.');
  }
  if (list.elements.includes(null))
    throw new SqlError(SqlState.nullValueNotAllowed, 'dimension values cannot be null');
  return list.elements as readonly number[];
}

function fill(
  value: Value,
  lengths: readonly number[],
  lowerBounds: readonly number[] = lengths.map(() => 1),
): SqlArray {
  if (lowerBounds.length !== lengths.length) {
    throw arrayShapeError(
      'wrong number of array subscripts',
      'Low bound array has different size than dimensions array.',
    );
  }
  const dimensions = lengths.map((length, axis) => ({ lowerBound: lowerBounds[axis], length }));
  return shapedArray(new Array<Value>(elementCountOf(dimensions)).fill(value), dimensions);
}

function trim(array: SqlArray, count: number): SqlArray {
  const { lowerBound, length } = array.dimensions[0] ?? { lowerBound: 1, length: 0 };
  if (count < 0 || count > length)
    throw arrayShapeError(`number of elements to trim must be between 0 and ${length}`);
  return arraySlice(array, [{ lower: null, upper: lowerBound + length - count - 1 }]);
}

const joining = { returns: ANYCOMPATIBLEARRAY, strict: false } as const;

export const arrayBuilders: readonly SqlFunction[] = [
  ...['array_append', '||'].map((name) =>
    defineScalar({
      ...joining,
      name,
      parameters: [ANYCOMPATIBLEARRAY, ANYCOMPATIBLE],
      run: (array, value) => withOneMore(array, value, 'back'),
    }),
  ),
  ...['array_prepend', '||'].map((name) =>
    defineScalar({
      ...joining,
      name,
      parameters: [ANYCOMPATIBLE, ANYCOMPATIBLEARRAY],
      run: (value, array) => withOneMore(array, value, 'front'),
    }),
  ),
  ...['array_cat', '||'].map((name) =>
    defineScalar({
      ...joining,
      name,
      parameters: [ANYCOMPATIBLEARRAY, ANYCOMPATIBLEARRAY],
      run: concatenate,
    }),
  ),
  defineScalar({
    name: 'array_fill',
    parameters: [ANYELEMENT, INT4_ARRAY],
    returns: ANYARRAY,
    strict: false,
    run: (value, lengths) => fill(value, dimensionValues(lengths)),
  }),
  defineScalar({
    name: 'array_fill',
    parameters: [ANYELEMENT, INT4_ARRAY, INT4_ARRAY],
    returns: ANYARRAY,
    strict: false,
    run: (value, lengths, lowerBounds) => fill(value, dimensionValues(lengths), dimensionValues(lowerBounds)),
  }),
  defineScalar({ name: 'trim_array', parameters: [ANYARRAY, INT4], returns: ANYARRAY, run: trim }),
];
