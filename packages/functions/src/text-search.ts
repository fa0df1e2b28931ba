/** These can stand in a GIN or GiST index, which is never computed. Evaluating one is refused. */
import { notSupported } from '@minisql/errors';
import { CHAR, JSONB, REGCONFIG, type SqlType, TEXT, TSVECTOR } from '@minisql/types';
import type { ScalarFunction, SqlFunction } from './definition.js';

function refuse(): never {
  throw notSupported('full-text search');
}

function refused(name: string, parameters: readonly SqlType[]): ScalarFunction {
  return { kind: 'scalar', name, parameters, returns: TSVECTOR, run: refuse };
}

export const textSearchFunctions: readonly SqlFunction[] = [
  { ...refused('to_tsvector', [TEXT]), volatility: 'stable' },
  refused('to_tsvector', [REGCONFIG, TEXT]),
  refused('to_tsvector', [REGCONFIG, JSONB]),
  refused('setweight', [TSVECTOR, CHAR]),
  refused('||', [TSVECTOR, TSVECTOR]),
];
