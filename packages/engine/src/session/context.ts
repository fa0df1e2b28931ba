import type { Catalog, Routine, SearchPath, Table } from '@minisql/catalog';
import { SqlState } from '@minisql/errors';
import type { Firing } from '@minisql/executor';
import { quoteIdentifier } from '@minisql/parser';
import {
  type AdvisoryLock,
  type Builtins,
  builtins,
  type CursorContext,
  type CursorEntry,
  type DatabaseInfo,
  type LockEntry,
  type PreparedEntry,
  type RoleInfo,
  type RoutineContext,
  type SessionActivity,
  type SessionContext,
  type SettingEntry,
} from '@minisql/planner/internal';
import type { Integer, ObjectNames, Task, Value } from '@minisql/types';
import { listActivity, signalSession } from '../cluster/activity.js';
import { visibleUsers } from '../cluster/rights.js';
import type { RoutineCall } from '../routines/routines.js';
import { changeSetting, listSettings, readSetting } from '../settings/session-settings.js';
import { currentRowOf } from '../statements/cursor.js';
import { Sequences } from './sequences.js';
import type { Session } from './session.js';

const ESTIMATED_BYTES_PER_VALUE = 12;

const ADVISORY_PREFIX = 'advisory ';

const lockKey = ({ key }: AdvisoryLock): string => ADVISORY_PREFIX + key;

/** The session, as running SQL sees it. There is one for as long as the session lasts. */
export class Context implements SessionContext, CursorContext, RoutineContext {
  readonly sequences: Sequences;

  constructor(private readonly session: Session) {
    this.sequences = new Sequences(session);
  }

  get builtins(): Builtins {
    return this.session.engine.builtins;
  }

  get catalog(): Catalog {
    return this.session.catalog;
  }

  get searchPath(): SearchPath {
    return this.session.searchPath;
  }

  get objectNames(): ObjectNames {
    return builtins.objectNames(this.catalog, this.searchPath, this);
  }

  get user(): string {
    return this.session.user;
  }

  get databaseName(): string {
    return this.session.engine.name;
  }

  get processId(): number {
    return this.session.id;
  }

  get transactionTime(): Integer {
    return this.session.transactions.current?.startTime ?? this.session.statementTime;
  }

  get statementTime(): Integer {
    return this.session.statementTime;
  }

  roles(): RoleInfo[] {
    return visibleUsers(this.session);
  }

  databases(): DatabaseInfo[] {
    return this.session.engine.cluster.databases.list();
  }

  tableSize({ storageId, columns }: Table): Readonly<{ rowCount: number; bytes: number }> {
    const rowCount = this.session.engine.store.findTable(storageId)?.rowCount ?? 0;
    return { rowCount, bytes: rowCount * columns.length * ESTIMATED_BYTES_PER_VALUE };
  }

  callRoutine(routine: Routine, args: readonly Value[], call: RoutineCall): Task<readonly Value[]> {
    return this.session.routines.callFunction(routine, args, call);
  }

  get triggerDepth(): number {
    return this.session.routines.triggerDepth;
  }

  /** Of the trigger whose function is running. */
  get transition(): Firing['transition'] {
    return this.session.routines.stack.calls.at(-1)?.firing?.transition ?? null;
  }

  currentRowOf(cursor: string, table: number): number {
    return currentRowOf(this.session, cursor, this.catalog.get('table', table));
  }

  clockTime(): Integer {
    return this.session.engine.clock();
  }

  transactionId(): number {
    const transaction = this.session.transactions.active;
    transaction.id ??= this.session.engine.allocateTransactionId();
    return transaction.id;
  }

  notice(message: string): void {
    this.session.notice({ severity: 'NOTICE', code: SqlState.successfulCompletion, message });
  }

  quoteIdentifier(name: string): string {
    return quoteIdentifier(name);
  }

  setting(name: string): string {
    return this.session.settings.get(name) ?? '';
  }

  readSetting(name: string, mayBeMissing: boolean): string | null {
    return readSetting(this.session, name, mayBeMissing);
  }

  changeSetting(name: string, value: string | null, isLocal: boolean): void {
    changeSetting(this.session, name, value, isLocal);
  }

  allSettings(): SettingEntry[] {
    return listSettings(this.session);
  }

  preparedStatements(): PreparedEntry[] {
    return [...this.session.prepared]
      .filter(([name]) => name !== '')
      .map(([name, { statement, parameterTypes, prepareTime, isFromSql }]) => ({
        name,
        sql: statement.sql,
        prepareTime,
        parameterTypes: parameterTypes.map(({ oid }) => oid),
        isFromSql,
      }));
  }

  cursors(): CursorEntry[] {
    return [...this.session.cursors].map(([name, { sql, isHeld, options, creationTime }]) => ({
      name,
      sql,
      isHeld,
      canScroll: options.scroll !== false,
      creationTime,
    }));
  }

  notify(channel: string, payload: string): void {
    this.session.mailbox.notify(channel, payload);
  }

  listeningChannels(): string[] {
    return [...this.session.mailbox.channels];
  }

  tryLock(lock: AdvisoryLock): boolean {
    const { engine, locker, transactions } = this.session;
    if (lock.scope === 'session') return engine.store.locks.tryLockSession(locker, lockKey(lock), lock.mode);
    return transactions.active.storage.tryLock(lockKey(lock), lock.mode);
  }

  lock(lock: AdvisoryLock): Task {
    const { engine, locker, transactions } = this.session;
    if (lock.scope === 'session') return engine.store.locks.lockSession(locker, lockKey(lock), lock.mode);
    return transactions.active.storage.lock(lockKey(lock), lock.mode);
  }

  unlock(lock: AdvisoryLock): boolean {
    const wasHeld = this.session.engine.store.locks.unlockSession(
      this.session.locker,
      lockKey(lock),
      lock.mode,
    );
    const name = lock.mode === 'share' ? 'ShareLock' : 'ExclusiveLock';
    if (!wasHeld) this.session.warn(SqlState.warning, `you don't own a lock of type ${name}`);
    return wasHeld;
  }

  unlockAll(): void {
    this.session.engine.store.locks.unlockAllOfSession(this.session.locker);
  }

  locks(): LockEntry[] {
    const { sessions, store } = this.session.engine;
    const processIds = new Map([...sessions].map(({ locker, id }) => [locker, id]));
    return store.locks.list().flatMap(({ key, locker, mode, isGranted }) => {
      const lock = { processId: processIds.get(locker) ?? 0, mode, isGranted };
      if (typeof key === 'number') return { ...lock, key };
      return key.startsWith(ADVISORY_PREFIX) ? { ...lock, key: key.slice(ADVISORY_PREFIX.length) } : [];
    });
  }

  sessions(): SessionActivity[] {
    return listActivity(this.session);
  }

  signalSession(processId: number, signal: 'cancel' | 'terminate'): boolean {
    return signalSession(this.session, processId, signal);
  }
}
