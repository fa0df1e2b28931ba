/** Every type with an ordering has the six comparisons, `min` and `max`. */
import {
  ANYARRAY,
  ANYENUM,
  BIT,
  BOOLEAN,
  BYTEA,
  builtinTypes,
  CHAR,
  compareValues,
  type Datum,
  FLOAT4,
  FLOAT8,
  INT4,
  JSONB,
  NAME,
  objectIdTypes,
  RECORD,
  type SqlType,
  UUID,
  VARBIT,
  VARCHAR,
  XID,
} from '@minisql/types';
import { defineAggregate, defineScalar, type ScalarFunction, type SqlFunction } from './definition.js';

export type Comparison = '=' | '<>' | '<' | '<=' | '>' | '>=';

/** Whether each comparison holds, given the sign of the difference. */
export const comparisonHolds: Readonly<Record<Comparison, (order: number) => boolean>> = {
  '=': (order) => order === 0,
  '<>': (order) => order !== 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

export function comparatorFor(type: SqlType): (left: Datum, right: Datum) => number {
  const key = type.comparisonKey;
  return key === undefined ? compareValues : (left, right) => compareValues(key(left), key(right));
}

/** The comparison that a built-in operator is, if any. The compiler writes those out itself. */
export function comparisonOf(operator: ScalarFunction): Comparison | null {
  return Object.hasOwn(comparisonHolds, operator.name) ? (operator.name as Comparison) : null;
}

function comparisons(left: SqlType, right: SqlType): SqlFunction[] {
  return Object.entries(comparisonHolds).map(([name, holds]) =>
    defineScalar({
      name,
      parameters: [left, right],
      returns: BOOLEAN,
      runWith: (call, a, b) => holds(comparatorFor(call.argumentTypes[0])(a, b)),
    }),
  );
}

function extreme(name: string, type: SqlType, replaces: (order: number) => boolean): SqlFunction {
  return defineAggregate({
    name,
    parameters: [type],
    returns: type,
    start(call) {
      const compare = comparatorFor(call.returnType);
      let best: Datum | null = null;
      return {
        add(value) {
          if (best === null || replaces(compare(value, best))) best = value;
        },
        result: () => best,
      };
    },
  });
}

// These have no operators of their own: they are compared as text and as OIDs.
const borrowers: readonly SqlType[] = [VARCHAR, ...objectIdTypes];
const orderedTypes: readonly SqlType[] = builtinTypes.filter(
  (type) =>
    type !== XID &&
    type.ordering !== 'none' &&
    !'APX'.includes(type.category) &&
    !type.base &&
    !borrowers.includes(type),
);
const typesWithoutExtremes: readonly SqlType[] = [BOOLEAN, UUID, JSONB, BYTEA, NAME, CHAR, BIT, VARBIT];

export const comparisonFunctions: readonly SqlFunction[] = [
  ...[...orderedTypes, ANYARRAY, ANYENUM, RECORD].flatMap((type) => comparisons(type, type)),
  // Without these, an integer beside a real would be rounded to a real.
  ...comparisons(FLOAT4, FLOAT8),
  ...comparisons(FLOAT8, FLOAT4),
  // Transaction ids wrap around, so they have no order.
  ...[XID, INT4]
    .flatMap((right) => comparisons(XID, right))
    .filter(({ name }) => name === '=' || name === '<>'),
  ...[...orderedTypes, ANYARRAY, ANYENUM]
    .filter((type) => !typesWithoutExtremes.includes(type))
    .flatMap((type) => [
      extreme('min', type, comparisonHolds['<=']),
      extreme('max', type, comparisonHolds['>=']),
    ]),
];
