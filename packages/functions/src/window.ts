import { SqlError, SqlState } from '@minisql/errors';
import { ANYCOMPATIBLE, ANYELEMENT, FLOAT8, INT4, INT8, type SqlType, type Value } from '@minisql/types';
import { defineWindow, type SqlFunction, type WindowView } from './definition.js';

function ranking(name: string, returns: SqlType, evaluate: (view: WindowView) => number): SqlFunction {
  return defineWindow({ name, parameters: [], returns, evaluate });
}

/** The rows that do not divide evenly go one each to the first buckets. */
function ntile(view: WindowView): Value {
  const buckets = view.argument(0, 0);
  if (typeof buckets !== 'number') return null;
  if (buckets <= 0) {
    throw new SqlError(
      SqlState.invalidArgumentForNtileFunction,
      'argument of ntile must be greater than zero',
    );
  }
  const smallSize = Math.floor(view.size / buckets);
  const largeCount = view.size % buckets;
  const isInLarge = view.row < largeCount * (smallSize + 1);
  return Math.floor(isInLarge ? view.row / (smallSize + 1) : (view.row - largeCount) / smallSize) + 1;
}

/** lag and lead, which look along the partition and ignore the frame. */
function offsetFunctions(name: string, direction: number): SqlFunction[] {
  const evaluate = (view: WindowView, argumentCount: number): Value => {
    const offset = argumentCount > 1 ? view.argument(1, view.row) : 1;
    if (typeof offset !== 'number') return null;
    const row = view.row + direction * offset;
    if (row >= 0 && row < view.size) return view.argument(0, row);
    return argumentCount > 2 ? view.argument(2, view.row) : null;
  };
  return [
    defineWindow({ name, parameters: [ANYELEMENT], returns: ANYELEMENT, evaluate }),
    defineWindow({ name, parameters: [ANYELEMENT, INT4], returns: ANYELEMENT, evaluate }),
    defineWindow({
      name,
      parameters: [ANYCOMPATIBLE, INT4, ANYCOMPATIBLE],
      returns: ANYCOMPATIBLE,
      evaluate,
    }),
  ];
}

function frameValue(view: WindowView, position: number): Value {
  const row = view.frameRow(position);
  return row < 0 ? null : view.argument(0, row);
}

function nthValue(view: WindowView): Value {
  const place = view.argument(1, view.row);
  if (typeof place !== 'number') return null;
  if (place <= 0) {
    throw new SqlError(
      SqlState.invalidArgumentForNthValueFunction,
      'argument of nth_value must be greater than zero',
    );
  }
  return frameValue(view, place - 1);
}

export const windowFunctions: readonly SqlFunction[] = [
  ranking('row_number', INT8, (view) => view.row + 1),
  ranking('rank', INT8, (view) => view.peerStart + 1),
  ranking('dense_rank', INT8, (view) => view.peerGroup + 1),
  ranking('percent_rank', FLOAT8, (view) => (view.size > 1 ? view.peerStart / (view.size - 1) : 0)),
  ranking('cume_dist', FLOAT8, (view) => view.peerEnd / view.size),
  defineWindow({ name: 'ntile', parameters: [INT4], returns: INT4, evaluate: ntile }),
  ...offsetFunctions('lag', -1),
  ...offsetFunctions('lead', 1),
  defineWindow({
    name: 'first_value',
    parameters: [ANYELEMENT],
    returns: ANYELEMENT,
    evaluate: (view) => frameValue(view, 0),
  }),
  defineWindow({
    name: 'last_value',
    parameters: [ANYELEMENT],
    returns: ANYELEMENT,
    evaluate: (view) => frameValue(view, -1),
  }),
  defineWindow({
    name: 'nth_value',
    parameters: [ANYELEMENT, INT4],
    returns: ANYELEMENT,
    evaluate: nthValue,
  }),
];
