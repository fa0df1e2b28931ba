import type { Statement } from '@minisql/parser';
import { isPlannable } from '@minisql/planner/internal';
import { type SqlType, TEXT } from '@minisql/types';
import { plannedCallOf } from '../routines/procedure-call.js';
import type { Session } from '../session/session.js';
import { showColumns } from '../settings/setting-statements.js';
import { explainColumns } from './explain.js';
import type { ResultColumn } from './outcome.js';
import { planOf } from './plans.js';
import { findPrepared } from './prepared.js';
import { ParsedStatement } from './statement-cache.js';

export interface Description {
  readonly parameterTypes: readonly SqlType[];
  /** Null for a statement that gives no rows. */
  readonly columns: readonly ResultColumn[] | null;
}

/** The part of a utility statement in which parameters may stand. */
function innerStatement(ast: Statement | null): Statement | null {
  if (ast?.kind === 'explain') return ast.statement;
  return ast?.kind === 'declareCursor' || ast?.kind === 'createTableAs' ? ast.query : null;
}

function utilityColumns(session: Session, ast: Statement | null): readonly ResultColumn[] | null {
  switch (ast?.kind) {
    case 'show':
      return showColumns(ast);
    case 'explain':
      return explainColumns(ast);
    case 'execute':
      return findPrepared(session, ast.name).columns;
    case 'fetch':
      return ast.move ? null : (session.cursors.get(ast.cursor)?.columns ?? null);
    default:
      return null;
  }
}

export function describeStatement(
  session: Session,
  statement: ParsedStatement,
  types: readonly (SqlType | undefined)[],
): Description {
  const { ast, sql } = statement;
  if (ast !== null && isPlannable(ast)) {
    const { planned, columns } = planOf(session, statement, { types });
    return { parameterTypes: planned.parameterTypes, columns };
  }
  if (ast?.kind === 'callProcedure') {
    const { plan, columns } = plannedCallOf(session, ast, { types });
    return { parameterTypes: plan.planned.parameterTypes, columns };
  }
  const inner = innerStatement(ast);
  const parameterTypes = inner
    ? describeStatement(session, new ParsedStatement(sql, inner), types).parameterTypes
    : types.map((type) => type ?? TEXT);
  return { parameterTypes, columns: utilityColumns(session, ast) };
}
