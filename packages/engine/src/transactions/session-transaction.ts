/**
 * A transaction as a session has it: storage's, with the catalog and the settings that roll back along with it.
 *
 * Invariant: `catalog` is `base`, a committed catalog, with this transaction's own changes. Moving on to a later
 * base applies those changes again, and locks keep them from clashing with anyone else's.
 */
import { type Catalog, type CatalogObject, committedCatalog, type Table } from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import { DeferredChecks, type DeferredMark, type ExecutionHost, type Firing } from '@minisql/executor';
import type { IsolationLevel } from '@minisql/parser';
import type { Environment } from '@minisql/planner/internal';
import type {
  Isolation,
  LockKey,
  LockMode,
  Savepoint,
  Table as StoredTable,
  Transaction,
} from '@minisql/storage';
import type { Integer, SqlRecord, Task } from '@minisql/types';
import type { UserChange } from '../cluster/users.js';
import { writeSchemaRecords } from '../schema/index.js';
import type { Context } from '../session/context.js';
import type { ChannelAction } from '../session/mailbox.js';
import type { Session } from '../session/session.js';
import type { Settings } from '../settings/settings.js';
import { environmentOf } from '../statements/environment.js';

const ISOLATIONS: Readonly<Record<IsolationLevel, Isolation>> = {
  'read uncommitted': 'readCommitted',
  'read committed': 'readCommitted',
  'repeatable read': 'repeatableRead',
  serializable: 'serializable',
};

/** A cursor or a portal, which ends with the transaction, or with a rollback to before it was opened. */
export interface Reader {
  lose(): void;
}

/** A point that the transaction can roll back to, any number of times. */
export interface Mark {
  readonly storage: Savepoint;
  readonly base: Catalog;
  readonly catalog: Catalog;
  readonly settings: Settings;
  readonly isReadOnly: boolean;
  readonly deferred: DeferredMark;
  readonly channelActionCount: number;
  readonly userChangeCount: number;
  readonly number: number;
}

const concurrentChange = (table: Table): SqlError =>
  new SqlError(SqlState.serializationFailure, 'could not serialize access due to concurrent update', {
    detail: `Table "${table.name}" was truncated, altered or dropped by a concurrent transaction.`,
  });

/** Makes the changes that led from `base` to `changed` again, on a later catalog. */
function rebased(changed: Catalog, base: Catalog, later: Catalog): Catalog {
  if (base === later) return changed;
  return changed === base ? later : later.apply(changed.changesSince(base));
}

export class SessionTransaction implements ExecutionHost {
  readonly storage: Transaction;
  readonly startTime: Integer;
  /** Whether BEGIN has been given. */
  isExplicit = false;
  hasFailed = false;
  isReadOnly: boolean;
  isDeferrable: boolean;
  /** Given out when `txid_current()` first asks. */
  id: number | undefined;
  catalog: Catalog;
  readonly savepoints: Readonly<{ name: string; mark: Mark }>[] = [];
  readonly channelActions: ChannelAction[] = [];
  readonly userChanges: UserChange[] = [];
  #base: Catalog;
  /** Null unless the transaction has moved on to a catalog that is newer than its fixed snapshot. */
  #catalogOfSnapshot: Catalog | null = null;
  #isolation: IsolationLevel;
  #deferred: DeferredChecks | null = null;
  #markCount = 0;
  /** Each with the number of marks that there were when it was opened. */
  #readers: Map<Reader, number> | null = null;
  readonly #startSettings: Settings;

  constructor(private readonly session: Session) {
    const { engine, settings } = session;
    this.storage = engine.store.begin(ISOLATIONS[settings.defaultIsolation], session.locker);
    this.startTime = session.statementTime;
    this.isReadOnly = settings.defaultReadOnly;
    this.isDeferrable = settings.defaultDeferrable;
    this.catalog = engine.catalog;
    this.#base = engine.catalog;
    this.#isolation = settings.defaultIsolation;
    this.#startSettings = settings;
  }

  get transaction(): Transaction {
    return this.storage;
  }

  get context(): Context {
    return this.session.context;
  }

  get deferred(): DeferredChecks {
    this.#deferred ??= new DeferredChecks();
    return this.#deferred;
  }

  get hasDeferredChecks(): boolean {
    return this.#deferred?.isEmpty === false;
  }

  get isolation(): IsolationLevel {
    return this.#isolation;
  }

  set isolation(level: IsolationLevel) {
    this.#isolation = level;
    this.storage.isolation = ISOLATIONS[level];
  }

  get isReplica(): boolean {
    return this.session.settings.isReplica;
  }

  callTrigger(firing: Firing): Task<SqlRecord | null> {
    return this.session.routines.callTrigger(firing);
  }

  environment(): Environment {
    return environmentOf(this.session);
  }

  storedTable(table: Table): StoredTable {
    return this.session.engine.store.table(table.storageId);
  }

  /** Locks a table that a running statement reaches through a foreign key. */
  *lockTable(table: Table, mode: LockMode): Task {
    if (!this.storage.tryLock(table.oid, mode)) yield* this.storage.lock(table.oid, mode);
    this.refreshCatalog();
    const current = this.catalog.get('table', table.oid);
    this.#checkStorageKept(current);
    this.checkReadable(current);
  }

  /** Takes a lock for DDL, which must then see whatever was committed. */
  *lockAndRefresh(key: LockKey, mode: LockMode): Task {
    if (!this.storage.tryLock(key, mode)) yield* this.storage.lock(key, mode);
    this.#rebase();
  }

  checkWritable(action: string): void {
    if (this.isReadOnly)
      throw new SqlError(
        SqlState.readOnlySqlTransaction,
        `cannot execute ${action} in a read-only transaction`,
      );
  }

  /** Takes in the schema changes committed so far, unless the isolation level has fixed what is seen. */
  refreshCatalog(): void {
    if (this.#base !== this.session.engine.catalog && !this.storage.hasFixedSnapshot) this.#rebase();
  }

  /** A writer must obey a table's latest definition, even if its snapshot is older. */
  refreshForWriting(table: Table): void {
    const latest = this.session.engine.catalog;
    if (this.#base === latest) return;
    if (this.storage.hasFixedSnapshot) {
      this.#checkStorageKept(table);
      const [before, after] = [this.#base, latest].map((each) => [
        each.object(table.oid),
        ...each.dependentsOf(table.oid),
      ]);
      if (before.length === after.length && before.every((object, index) => object === after[index])) return;
    }
    this.#rebase();
  }

  /** Once the catalog is newer than the snapshot, a table's definition may not fit the rows that are seen. */
  checkReadable(table: Table): void {
    const then = this.#catalogOfSnapshot?.object(table.oid);
    if (then?.kind !== 'table' || then === table) return;
    const committed = this.#base.object(table.oid);
    if (committed?.kind !== 'table' || committed.storageId !== table.storageId) return;
    const gainedNotNull = committed.columns.some(({ notNull }, at) => notNull && !then.columns[at]?.notNull);
    if (then.storageId !== committed.storageId || gainedNotNull) throw concurrentChange(table);
  }

  /** An object as this transaction has changed it, or else as it was last committed. */
  latestObject(oid: number): CatalogObject | undefined {
    const own = this.catalog.object(oid);
    const latest = this.session.engine.catalog;
    return this.#base === latest || own !== this.#base.object(oid) ? own : latest.object(oid);
  }

  track(reader: Reader): void {
    this.#readers ??= new Map();
    this.#readers.set(reader, this.#markCount);
  }

  untrack(reader: Reader): void {
    this.#readers?.delete(reader);
  }

  mark(): Mark {
    return {
      storage: this.storage.savepoint(),
      base: this.#base,
      catalog: this.catalog,
      settings: this.session.settings,
      isReadOnly: this.isReadOnly,
      deferred: this.deferred.mark(),
      channelActionCount: this.channelActions.length,
      userChangeCount: this.userChanges.length,
      number: ++this.#markCount,
    };
  }

  rollBackTo(mark: Mark): void {
    this.#loseReadersSince(mark.number);
    this.storage.rollbackTo(mark.storage);
    // The base stays, since a snapshot that was fixed meanwhile may not have the tables of the older one.
    this.catalog = rebased(mark.catalog, mark.base, this.#base);
    this.session.settings = mark.settings;
    this.isReadOnly = mark.isReadOnly;
    this.deferred.rollBackTo(mark.deferred);
    this.channelActions.length = mark.channelActionCount;
    this.userChanges.length = mark.userChangeCount;
  }

  rollBack(): void {
    this.#loseReadersSince(0);
    this.storage.rollback();
    this.catalog = this.#base;
    this.session.settings = this.#startSettings;
  }

  /** Gives a promise only when there is a sync to wait for. */
  commit(): Promise<void> | undefined {
    this.#loseReadersSince(0);
    const { engine, settings } = this.session;
    const synchronous = settings.synchronousCommit;
    if (this.catalog === this.#base) return this.storage.commit(synchronous ? undefined : { synchronous });
    this.catalog = committedCatalog(this.#base, this.catalog);
    writeSchemaRecords(this.storage, this.#base, this.catalog);
    const onVisible = (): void => {
      this.#rebase();
      engine.catalog = this.catalog;
    };
    return this.storage.commit({ synchronous, onVisible });
  }

  #checkStorageKept(table: Table): void {
    if (this.#base === this.session.engine.catalog && this.catalog.object(table.oid) === table) return;
    const latest = this.latestObject(table.oid);
    if (latest?.kind !== 'table' || latest.storageId !== table.storageId) throw concurrentChange(table);
  }

  #rebase(): void {
    const latest = this.session.engine.catalog;
    if (this.#base === latest) return;
    if (this.storage.hasFixedSnapshot) this.#catalogOfSnapshot ??= this.#base;
    this.catalog = rebased(this.catalog, this.#base, latest);
    this.#base = latest;
  }

  #loseReadersSince(markNumber: number): void {
    if (this.#readers === null) return;
    for (const [reader, markCount] of this.#readers) {
      if (markCount < markNumber) continue;
      this.#readers.delete(reader);
      reader.lose();
    }
  }
}
