/** TABLESAMPLE. There are no pages to pick, so SYSTEM samples row by row, as BERNOULLI does. */
import { SqlError, SqlState } from '@minisql/errors';
import { defineScalar } from '@minisql/functions';
import type * as ast from '@minisql/parser';
import { BOOLEAN, FLOAT4, FLOAT8, INT4 } from '@minisql/types';
import { reference } from '../../plan/build.js';
import type { Expr } from '../../plan/expression.js';
import type { TableSource } from '../../plan/plan.js';
import { errorAt } from '../errors.js';
import { builtinCall } from '../expression/resolve-call.js';
import { bind, inClause, type Scope } from '../scope.js';
import { coerceArgument } from '../types/coerce.js';

/** A number in [0, 1) that looks random, and depends only on the row and the seed. */
function draw(rowId: number, seed: number): number {
  let mixed = Math.imul(rowId + 1, 0x9e3779b1) ^ Math.trunc(seed) ^ ((seed % 1) * 2 ** 31);
  mixed = Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
}

const isSampled = defineScalar({
  name: 'is_sampled',
  parameters: [INT4, FLOAT4, FLOAT8],
  returns: BOOLEAN,
  strict: false,
  run(rowId, percent, seed) {
    if (percent === null || !(percent >= 0 && percent <= 100)) {
      throw new SqlError(SqlState.invalidTablesampleArgument, 'sample percentage must be between 0 and 100');
    }
    if (seed === null)
      throw new SqlError(
        SqlState.invalidTablesampleRepeat,
        'TABLESAMPLE REPEATABLE parameter cannot be null',
      );
    return draw(rowId ?? 0, seed) * 100 < percent;
  },
});

/** The condition that the sampled rows meet. */
export function bindSample(
  { method, args, seed, span }: ast.TableSample,
  source: TableSource,
  outer: Scope,
): Expr {
  if (method.name !== 'system' && method.name !== 'bernoulli') {
    throw errorAt(SqlState.undefinedObject, `tablesample method ${method.name} does not exist`, method.span);
  }
  if (args.length !== 1) {
    throw errorAt(
      SqlState.invalidTablesampleArgument,
      `tablesample method ${method.name} requires 1 argument, not ${args.length}`,
      span,
    );
  }
  const scope = inClause(outer, 'TABLESAMPLE');
  const percent = coerceArgument(bind(args[0], scope), FLOAT4, 'TABLESAMPLE', scope);
  const chance = seed
    ? coerceArgument(bind(seed, scope), FLOAT8, 'REPEATABLE', scope)
    : builtinCall('random', [], span, scope);
  return { kind: 'call', type: BOOLEAN, callee: isSampled, args: [reference(source.rowId), percent, chance] };
}
