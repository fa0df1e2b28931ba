import { SqlError, SqlState } from '@minisql/errors';
import { ANYARRAY, ANYENUM, SqlArray } from '@minisql/types';
import type { Call } from '../context.js';
import { defineScalar, type SqlFunction } from '../definition.js';

/** These functions look only at their argument's type, so it may be null. Labels can be added later. */
const byType = { strict: false, volatility: 'stable' } as const;

function enumValues(call: Call): number[] {
  return (call.argumentTypes[0].labels ?? []).map(({ order }) => order);
}

function enumEnd(name: string, position: number): SqlFunction {
  return defineScalar({
    ...byType,
    name,
    parameters: [ANYENUM],
    returns: ANYENUM,
    runWith(call) {
      const value = enumValues(call).at(position);
      if (value !== undefined) return value;
      throw new SqlError(
        SqlState.objectNotInPrerequisiteState,
        `enum ${call.argumentTypes[0].displayName} contains no values`,
      );
    },
  });
}

export const enumFunctions: readonly SqlFunction[] = [
  enumEnd('enum_first', 0),
  enumEnd('enum_last', -1),
  defineScalar({
    ...byType,
    name: 'enum_range',
    parameters: [ANYENUM],
    returns: ANYARRAY,
    runWith: (call) => SqlArray.of(enumValues(call)),
  }),
  defineScalar({
    ...byType,
    name: 'enum_range',
    parameters: [ANYENUM, ANYENUM],
    returns: ANYARRAY,
    runWith: (call, first, last) =>
      SqlArray.of(enumValues(call).filter((value) => value >= (first ?? value) && value <= (last ?? value))),
  }),
];
