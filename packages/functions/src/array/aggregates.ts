import { SqlError, SqlState } from '@minisql/errors';
import {
  ANYARRAY,
  ANYNONARRAY,
  arrayShapeError,
  checkElementCount,
  SqlArray,
  sameDimensions,
  stackArrays,
  type Value,
} from '@minisql/types';
import { defineAggregate, type SqlFunction } from '../definition.js';

export const arrayAggregates: readonly SqlFunction[] = [
  defineAggregate({
    name: 'array_agg',
    parameters: [ANYNONARRAY],
    returns: ANYARRAY,
    strict: false,
    start() {
      const elements: Value[] = [];
      return {
        add: (value) => checkElementCount(elements.push(value)),
        result: () => (elements.length === 0 ? null : SqlArray.of(elements.slice())),
      };
    },
  }),
  defineAggregate({
    name: 'array_agg',
    parameters: [ANYARRAY],
    returns: ANYARRAY,
    strict: false,
    start() {
      const rows: SqlArray[] = [];
      return {
        add(array) {
          if (array === null)
            throw new SqlError(SqlState.nullValueNotAllowed, 'cannot accumulate null arrays');
          const { dimensions, elements } = rows[0] ?? array;
          if (elements.length === 0) throw arrayShapeError('cannot accumulate empty arrays');
          if (!sameDimensions(dimensions, array.dimensions)) {
            throw arrayShapeError('cannot accumulate arrays of different dimensionality');
          }
          checkElementCount(rows.push(array) * elements.length);
        },
        result: () => (rows.length === 0 ? null : stackArrays(rows)),
      };
    },
  }),
];
