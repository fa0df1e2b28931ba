/**
 * Storage computes an index's keys whenever it must, outside any session, and forks share the code that does.
 * So a user's function in an index runs in a database of its own, which has the routines and types only.
 */
import type { Catalog } from '@minisql/catalog';
import { notSupported, SqlError, SqlState } from '@minisql/errors';
import type { RoutineContext } from '@minisql/planner/internal';
import { defaultValueContext, type ValueContext } from '@minisql/types';
import type { Session } from '../session/session.js';

const STORED_KINDS: ReadonlySet<string> = new Set(['table', 'view', 'sequence']);

export function indexContextOf(
  catalog: Catalog,
  openSession: (catalog: Catalog) => Session,
): ValueContext & RoutineContext {
  let session: Session | undefined;
  return {
    setting: defaultValueContext.setting,
    transactionTime: defaultValueContext.transactionTime,
    *callRoutine(routine, args, { context, argumentTypes, returnType }) {
      session ??= openSession(
        catalog.without(catalog.objects.filter(({ kind }) => STORED_KINDS.has(kind)).map(({ oid }) => oid)),
      );
      session.transactions.startStatement();
      try {
        return yield* session.routines.callFunction(routine, args, { context, argumentTypes, returnType });
      } catch (error) {
        session.transactions.rollBack();
        const needsTable = error instanceof SqlError && error.code === SqlState.undefinedTable;
        throw needsTable
          ? notSupported(`an index over function ${routine.name}, which uses a table,`)
          : error;
      }
    },
  };
}
