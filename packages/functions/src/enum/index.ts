import { SqlError, SqlState } from '@minisql/errors';
import { ANYARRAY, ANYENUM, type EnumLabel, SqlArray, valueOfLabel } from '@minisql/types';
import type { Call } from '../context.js';
import { defineScalar, type SqlFunction } from '../definition.js';

/** These functions look only at their argument's type, so it may be null. Labels can be added later. */
const byType = { strict: false, volatility: 'stable' } as const;

function enumValues(call: Call, pick: (labels: readonly EnumLabel[]) => readonly EnumLabel[]): number[] {
  const { labels = [], displayName } = call.argumentTypes[0];
  return pick(labels).map((label) => valueOfLabel(label, displayName));
}

function enumEnd(name: string, pick: (labels: readonly EnumLabel[]) => EnumLabel[]): SqlFunction {
  return defineScalar({
    ...byType,
    name,
    parameters: [ANYENUM],
    returns: ANYENUM,
    runWith(call) {
      const [value] = enumValues(call, pick);
      if (value !== undefined) return value;
      throw new SqlError(
        SqlState.objectNotInPrerequisiteState,
        `enum ${call.argumentTypes[0].displayName} contains no values`,
      );
    },
  });
}

export const enumFunctions: readonly SqlFunction[] = [
  enumEnd('enum_first', (labels) => labels.slice(0, 1)),
  enumEnd('enum_last', (labels) => labels.slice(-1)),
  defineScalar({
    ...byType,
    name: 'enum_range',
    parameters: [ANYENUM],
    returns: ANYARRAY,
    runWith: (call) => SqlArray.of(enumValues(call, (labels) => labels)),
  }),
  defineScalar({
    ...byType,
    name: 'enum_range',
    parameters: [ANYENUM, ANYENUM],
    returns: ANYARRAY,
    runWith: (call, first, last) =>
      SqlArray.of(
        enumValues(call, (labels) =>
          labels.filter(({ order }) => order >= (first ?? order) && order <= (last ?? order)),
        ),
      ),
  }),
];
