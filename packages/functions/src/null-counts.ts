import { ANY, INT4 } from '@minisql/types';
import { defineScalar, type SqlFunction } from './definition.js';

function counter(name: string, countsNulls: boolean): SqlFunction {
  return defineScalar({
    name,
    parameters: [],
    variadic: ANY,
    returns: INT4,
    run: (values) => values?.filter((value) => (value === null) === countsNulls).length ?? null,
  });
}

export const nullCountFunctions: readonly SqlFunction[] = [
  counter('num_nulls', true),
  counter('num_nonnulls', false),
];
