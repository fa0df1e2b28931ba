import type { Catalog, Table } from '@minisql/catalog';
import type { Statement, TableLockMode } from '@minisql/parser';
import type { DdlContext, Environment } from '@minisql/planner/internal';
import type { Store, Transaction } from '@minisql/storage';
import type { Task, Value } from '@minisql/types';

/** What DDL needs of the session in which it runs. */
export interface SchemaHost
  extends Pick<
    DdlContext,
    | 'databaseName'
    | 'inTransactionBlock'
    | 'allocateOid'
    | 'describePrepared'
    | 'hasPendingChecks'
    | 'isInUse'
  > {
  /** The transaction's own. If a statement fails, it is for the session to put the earlier one back. */
  catalog: Catalog;
  readonly store: Store;
  readonly transaction: Transaction;
  environment(): Environment;
  indexEnvironment(): Environment;
  /** Holds the lock until the transaction ends. Afterwards `catalog` includes whatever was committed meanwhile. */
  lock(key: number | string, mode: TableLockMode): Task;
  /** With `latest`, the statement sees every commit so far, whatever the isolation level. */
  run(statement: Statement, latest: boolean): Task<Readonly<{ rows: readonly (readonly Value[])[] }>>;
  fireTruncateTriggers(tables: readonly Table[], timing: 'before' | 'after'): Task;
  notice(message: string, code: string, detail?: string): void;
}
