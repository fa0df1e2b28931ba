import { SqlError, SqlState } from '@minisql/errors';
import type { TransactionModes, TransactionStatement } from '@minisql/parser';
import type { Task } from '@minisql/types';
import type { Session } from '../session/session.js';
import { changeSetting } from '../settings/session-settings.js';
import type { SessionTransaction } from './session-transaction.js';

function applyModes(
  session: Session,
  { isolation, readOnly, deferrable }: TransactionModes,
  prefix: string,
): void {
  const modes = { isolation, read_only: readOnly, deferrable };
  for (const [name, value] of Object.entries(modes)) {
    if (value !== null) changeSetting(session, `${prefix}_${name}`, String(value), false);
  }
}

function requireExplicit(transaction: SessionTransaction, action: string): void {
  if (!transaction.isExplicit)
    throw new SqlError(SqlState.noActiveSqlTransaction, `${action} can only be used in transaction blocks`);
}

function savepointIndex({ savepoints }: SessionTransaction, name: string): number {
  const index = savepoints.findLastIndex((savepoint) => savepoint.name === name);
  if (index < 0)
    throw new SqlError(SqlState.invalidSavepointSpecification, `savepoint "${name}" does not exist`);
  return index;
}

function* end(session: Session, command: 'COMMIT' | 'ROLLBACK', chain: boolean): Task<string> {
  const { transactions } = session;
  const ending = transactions.active;
  if (chain) requireExplicit(ending, `${command} AND CHAIN`);
  if (!ending.isExplicit)
    session.warn(SqlState.noActiveSqlTransaction, 'there is no transaction in progress');
  const commits = command === 'COMMIT' && !ending.hasFailed;
  if (commits) yield* transactions.commit();
  else transactions.rollBack();
  if (chain) {
    const { isolation, isReadOnly, isDeferrable } = ending;
    Object.assign(transactions.startStatement(), { isExplicit: true, isolation, isReadOnly, isDeferrable });
  }
  return commits ? 'COMMIT' : 'ROLLBACK';
}

/** Gives the command's tag. */
export function* runTransactionStatement(session: Session, statement: TransactionStatement): Task<string> {
  const transaction = session.transactions.active;
  switch (statement.kind) {
    case 'begin':
      if (transaction.isExplicit)
        session.warn(SqlState.activeSqlTransaction, 'there is already a transaction in progress');
      transaction.isExplicit = true;
      applyModes(session, statement, 'transaction');
      return statement.start ? 'START TRANSACTION' : 'BEGIN';
    case 'commit':
      return yield* end(session, 'COMMIT', statement.chain);
    case 'rollback':
      return yield* end(session, 'ROLLBACK', statement.chain);
    case 'savepoint':
      requireExplicit(transaction, 'SAVEPOINT');
      transaction.savepoints.push({ name: statement.name, mark: transaction.mark() });
      return 'SAVEPOINT';
    case 'release': {
      requireExplicit(transaction, 'RELEASE SAVEPOINT');
      const [released] = transaction.savepoints.splice(savepointIndex(transaction, statement.name));
      transaction.isReadOnly = released.mark.isReadOnly;
      return 'RELEASE';
    }
    case 'rollbackTo': {
      requireExplicit(transaction, 'ROLLBACK TO SAVEPOINT');
      const index = savepointIndex(transaction, statement.name);
      transaction.savepoints.length = index + 1;
      transaction.rollBackTo(transaction.savepoints[index].mark);
      transaction.hasFailed = false;
      return 'ROLLBACK';
    }
    case 'setTransaction':
      if (!statement.session) session.transactions.warnOutsideBlock('SET TRANSACTION');
      applyModes(session, statement, statement.session ? 'default_transaction' : 'transaction');
      return 'SET';
  }
}
