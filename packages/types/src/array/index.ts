import { SqlError, SqlState } from '@minisql/errors';
import { invalidBinary } from '../input-errors.js';
import type { ModifierRules, SqlType, ValueContext } from '../sql-type.js';
import { type Datum, type Dimension, SqlArray, type Value } from '../value.js';
import { valueFromJs, valueToJs } from '../values/js-values.js';
import { NestedReader, NestedWriter } from '../values/nested-binary.js';
import {
  checkDimensionCount,
  elementCountOf,
  flattenNested,
  foldDimensions,
  mapArray,
  shapedArray,
} from './shape.js';
import { joinArrayText, splitArrayText } from './text.js';

export * from './shape.js';
export * from './subscripts.js';
export { formatDimensions } from './text.js';

const arrayTypes = new WeakMap<SqlType, SqlType<SqlArray>>();

/** An array type has any number of dimensions, so the array of an array type is that type itself. */
export function arrayOf(element: SqlType): SqlType<SqlArray> {
  if (element.element !== undefined && element.base === undefined) return element as SqlType<SqlArray>;
  let type = arrayTypes.get(element);
  if (type === undefined) {
    type = createArrayType(element);
    arrayTypes.set(element, type);
  }
  return type;
}

function createArrayType(element: SqlType): SqlType<SqlArray> {
  const { comparisonKey, modifier } = element;
  return {
    oid: element.arrayOid,
    arrayOid: 0,
    name: `_${element.name}`,
    displayName: `${element.displayName}[]`,
    category: 'A',
    size: -1,
    layout: 'object',
    ordering: element.ordering === 'none' ? 'none' : 'general',
    element,
    contextual: element.contextual,
    modifier: modifier && arrayModifier(modifier),
    comparisonKey: comparisonKey && ((array) => mapArray(array, comparisonKey)),
    parse: (text, context, elementModifier) =>
      mapArray(splitArrayText(text), (part) => element.parse(part, context, elementModifier)),
    format: (array, context) => joinArrayText(mapArray(array, (value) => element.format(value, context))),
    toJs(array, context) {
      const items = array.elements.map((value) => valueToJs(element, value, context));
      return foldDimensions<unknown>(items, array.dimensions, (row) => row);
    },
    fromJs: (parameter, context) =>
      Array.isArray(parameter) ? arrayFromJs(element, parameter, context) : undefined,
    toBinary: (array, context) => arrayToBinary(element, array, context),
    fromBinary: (bytes, context) => arrayFromBinary(element, bytes, context),
  };
}

function arrayModifier(rules: ModifierRules<Datum>): ModifierRules<SqlArray> {
  return {
    encode: (args) => rules.encode(args),
    describe: (modifier) => `${rules.describe(modifier)}[]`,
    apply: (array, modifier, explicit) => mapArray(array, (value) => rules.apply(value, modifier, explicit)),
  };
}

function arrayFromJs(element: SqlType, parameter: readonly unknown[], context: ValueContext): SqlArray {
  const items = flattenNested<unknown>(Array.from(parameter), (item) =>
    Array.isArray(item) ? Array.from(item) : null,
  );
  if (items === null) {
    throw new SqlError(
      SqlState.invalidTextRepresentation,
      'multidimensional arrays must have sub-arrays with matching dimensions',
    );
  }
  return new SqlArray(
    items.elements.map((item) => valueFromJs(element, item, context)),
    items.dimensions,
  );
}

function arrayToBinary(element: SqlType, array: SqlArray, context: ValueContext): Uint8Array {
  const writer = new NestedWriter(context);
  writer.writeInteger(array.dimensions.length);
  writer.writeInteger(Number(array.elements.includes(null)));
  writer.writeInteger(element.oid);
  for (const { length, lowerBound } of array.dimensions) {
    writer.writeInteger(length);
    writer.writeInteger(lowerBound);
  }
  for (const value of array.elements) writer.writeValue(element, value);
  return writer.finish();
}

function arrayFromBinary(element: SqlType, bytes: Uint8Array, context: ValueContext): SqlArray {
  const typeName = `${element.displayName}[]`;
  const reader = new NestedReader(bytes, typeName, context);
  const dimensionCount = reader.readInteger();
  const hasNulls = reader.readInteger();
  if (dimensionCount < 0 || (hasNulls !== 0 && hasNulls !== 1)) throw invalidBinary(typeName);
  checkDimensionCount(dimensionCount);
  reader.expectType(element);
  const dimensions: Dimension[] = [];
  while (dimensions.length < dimensionCount) {
    dimensions.push({ length: reader.readInteger(), lowerBound: reader.readInteger() });
  }
  const count = elementCountOf(dimensions);
  const elements: Value[] = [];
  while (elements.length < count) elements.push(reader.readValue(element));
  reader.expectEnd();
  return shapedArray(elements, dimensions);
}
