import { notSupported } from '@minisql/errors';
import { type Call, defineScalar } from '@minisql/functions';
import type * as ast from '@minisql/parser';
import { INT4, OID, REFCURSOR, TEXT } from '@minisql/types';
import { compare, constant, ONE_ROW, reference } from '../../plan/build.js';
import type { Expr } from '../../plan/expression.js';
import type { Scope } from '../scope.js';
import type { WriteTarget } from './target.js';

export interface CursorContext {
  /** The id of the visible version of the table's row on which a cursor stands, or -1 if it is gone. */
  currentRowOf(cursor: string, table: number): number;
}

const currentRow = defineScalar({
  name: 'current_row',
  parameters: [TEXT, OID],
  returns: INT4,
  volatility: 'stable',
  runWith: ({ context }: Call<CursorContext>, cursor, table) => context.currentRowOf(cursor, table),
});

export function bindCurrentOf(
  { cursor, span }: ast.CurrentOf,
  { source, item }: WriteTarget,
  { binder }: Scope,
): Expr {
  if (item.relation?.kind === 'view') throw notSupported('WHERE CURRENT OF on a view', span);
  const variable = binder.environment.variables?.find([cursor]);
  const name: Expr =
    variable?.type === REFCURSOR
      ? { kind: 'parameter', type: TEXT, index: variable.index }
      : constant(TEXT, cursor);
  const value: Expr = {
    kind: 'call',
    type: INT4,
    callee: currentRow,
    args: [name, constant(OID, source.table.oid)],
  };
  // As a subquery it is computed once, before the statement changes the row.
  return compare('=', reference(source.rowId), {
    kind: 'subquery',
    type: INT4,
    mode: 'scalar',
    plan: ONE_ROW,
    value,
  });
}
