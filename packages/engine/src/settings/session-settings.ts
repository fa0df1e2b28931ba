/** Settings as SQL reads and changes them, which includes those that stand for the transaction and the user. */
import { notSupported, SqlError, SqlState } from '@minisql/errors';
import type { IsolationLevel } from '@minisql/parser';
import type { SettingEntry } from '@minisql/planner/internal';
import { isSuperuser } from '../cluster/rights.js';
import type { Session } from '../session/session.js';
import type { SessionTransaction } from '../transactions/session-transaction.js';
import { DEFINITIONS } from './definitions.js';
import { amountOf } from './readers.js';
import { canonicalValue, unrecognizedSetting } from './settings.js';

const onOrOff = (flag: boolean): string => (flag ? 'on' : 'off');

function currentValue(session: Session, key: string): string | undefined {
  const transaction = session.transactions.current;
  switch (key) {
    case 'transaction_isolation':
      return transaction?.isolation ?? session.settings.defaultIsolation;
    case 'transaction_read_only':
      return onOrOff(transaction?.isReadOnly ?? session.settings.defaultReadOnly);
    case 'transaction_deferrable':
      return onOrOff(transaction?.isDeferrable ?? session.settings.defaultDeferrable);
    case 'session_authorization':
      return session.user;
    case 'is_superuser':
      return onOrOff(isSuperuser(session));
    case 'max_connections':
      return session.engine.cluster.maxConnections?.toString() ?? session.settings.get(key);
    case 'role':
      return 'none';
    default:
      // A custom setting that was ever set stays known, though its value is rolled back or reset.
      return session.settings.get(key) ?? (session.customSettingNames.has(key) ? '' : undefined);
  }
}

export function readSetting(session: Session, name: string, mayBeMissing: boolean): string | null {
  const value = currentValue(session, name.toLowerCase());
  if (value === undefined && !mayBeMissing) throw unrecognizedSetting(name);
  return value ?? null;
}

export function listSettings(session: Session): SettingEntry[] {
  return [...DEFINITIONS]
    .sort(([left], [right]) => (left < right ? -1 : 1))
    .map(([key, { name, initial, read }]) => {
      const { type = 'string', choices, units = {} } = read ?? {};
      const unit = Object.keys(units).find((each) => units[each] === 1);
      return {
        name,
        value: currentValue(session, key) ?? initial,
        initial,
        resetValue: session.defaultSettings.get(key) ?? initial,
        isReadOnly: read === null,
        type,
        choices,
        unit,
        inUnit: (value) => (unit === undefined ? value : String(amountOf(value, name, units))),
      };
    });
}

function checkNotBegun(transaction: SessionTransaction, action: string): void {
  const refuse = (rule: string): SqlError => new SqlError(SqlState.activeSqlTransaction, `${action} ${rule}`);
  if (transaction.storage.hasTakenSnapshot) throw refuse('must be called before any query');
  if (transaction.savepoints.length > 0) throw refuse('must not be called in a subtransaction');
}

function changeTransactionMode(transaction: SessionTransaction, key: string, value: string): void {
  if (key === 'transaction_isolation') {
    if (value !== transaction.isolation) checkNotBegun(transaction, 'SET TRANSACTION ISOLATION LEVEL');
    transaction.isolation = value as IsolationLevel;
  } else if (key === 'transaction_read_only') {
    if (value === 'off' && transaction.isReadOnly) checkNotBegun(transaction, 'SET TRANSACTION READ WRITE');
    transaction.isReadOnly = value === 'on';
  } else {
    checkNotBegun(transaction, 'SET TRANSACTION [NOT] DEFERRABLE');
    transaction.isDeferrable = value === 'on';
  }
}

/** A null value resets the setting. */
export function changeSetting(session: Session, name: string, value: string | null, isLocal: boolean): void {
  const key = name.toLowerCase();
  if (key === 'role' || key === 'session_authorization') {
    if (value !== null && value !== 'none' && value !== session.user)
      throw notSupported('acting as another role');
    return;
  }
  const text = value ?? session.defaultSettings.get(key) ?? '';
  if (key.startsWith('transaction_') && DEFINITIONS.has(key)) {
    changeTransactionMode(session.transactions.active, key, canonicalValue(key, text, ''));
    return;
  }
  session.settings = session.settings.with(key, text, isLocal);
  if (!DEFINITIONS.has(key)) session.customSettingNames.add(key);
}
