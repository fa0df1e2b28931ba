/** Functions that give an array's shape or its elements. */

import { assert } from '@minisql/errors';
import {
  ANYARRAY,
  ANYELEMENT,
  BOOLEAN,
  checkValueLength,
  type Dimension,
  formatDimensions,
  INT4,
  type SqlArray,
  type SqlType,
  TEXT,
  upperBound,
} from '@minisql/types';
import type { Call } from '../context.js';
import { defineScalar, defineSet, type SqlFunction } from '../definition.js';

/** The element type of a call's first argument. */
export function elementType(call: Call): SqlType {
  const { element } = call.argumentTypes[0];
  assert(element !== undefined, 'an array as the first argument');
  return element;
}

function dimensionProperty(name: string, read: (dimension: Dimension) => number): SqlFunction {
  return defineScalar({
    name,
    parameters: [ANYARRAY, INT4],
    returns: INT4,
    run({ dimensions }, axis) {
      const dimension = dimensions[axis - 1];
      return dimension === undefined ? null : read(dimension);
    },
  });
}

function subscripts({ dimensions }: SqlArray, axis: number): number[] {
  const { lowerBound, length } = dimensions[axis - 1] ?? { lowerBound: 1, length: 0 };
  return Array.from({ length }, (_, index) => lowerBound + index);
}

/** Without `nullText`, null elements are left out. */
function joinElements(call: Call, array: SqlArray, delimiter: string, nullText: string | null): string {
  const type = elementType(call);
  const parts: string[] = [];
  let length = 0;
  for (const element of array.elements) {
    const part = element === null ? nullText : type.format(element, call.context);
    if (part === null) continue;
    length += part.length + delimiter.length;
    parts.push(part);
  }
  checkValueLength(length);
  return parts.join(delimiter);
}

export const arrayInspectors: readonly SqlFunction[] = [
  dimensionProperty('array_length', ({ length }) => length),
  dimensionProperty('array_lower', ({ lowerBound }) => lowerBound),
  dimensionProperty('array_upper', upperBound),
  defineScalar({
    name: 'array_ndims',
    parameters: [ANYARRAY],
    returns: INT4,
    run: ({ dimensions }) => dimensions.length || null,
  }),
  defineScalar({
    name: 'array_dims',
    parameters: [ANYARRAY],
    returns: TEXT,
    run: ({ dimensions }) => formatDimensions(dimensions) || null,
  }),
  defineScalar({
    name: 'cardinality',
    parameters: [ANYARRAY],
    returns: INT4,
    neverNull: true,
    run: ({ elements }) => elements.length,
  }),
  defineScalar({
    name: 'array_to_string',
    parameters: [ANYARRAY, TEXT],
    returns: TEXT,
    volatility: 'stable',
    runWith: (call, array, delimiter) => joinElements(call, array, delimiter, null),
  }),
  defineScalar({
    name: 'array_to_string',
    parameters: [ANYARRAY, TEXT, TEXT],
    returns: TEXT,
    volatility: 'stable',
    strict: false,
    runWith: (call, array, delimiter, nullText) =>
      array === null || delimiter === null ? null : joinElements(call, array, delimiter, nullText),
  }),
  defineSet({
    name: 'unnest',
    parameters: [ANYARRAY],
    returns: ANYELEMENT,
    rows: (_, array) => array.elements,
  }),
  defineSet({
    name: 'generate_subscripts',
    parameters: [ANYARRAY, INT4],
    returns: INT4,
    rows: (_, array, axis) => subscripts(array, axis),
  }),
  defineSet({
    name: 'generate_subscripts',
    parameters: [ANYARRAY, INT4, BOOLEAN],
    returns: INT4,
    rows: (_, array, axis, reverse) =>
      reverse ? subscripts(array, axis).reverse() : subscripts(array, axis),
  }),
];
