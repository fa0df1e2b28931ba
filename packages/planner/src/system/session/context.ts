import type { TableLockMode } from '@minisql/parser';
import type { Integer, Task } from '@minisql/types';
import type { SystemContext } from '../context.js';

/** Sequences are named by their OIDs. */
export interface SessionSequences {
  next(oid: number): Integer;
  set(oid: number, value: Integer, isCalled: boolean): void;
  /** The value that this session was last given. */
  current(oid: number): Integer;
  last(): Integer;
  /** Until `isCalled`, `value` is the next to be given. From then on it is the last one given. */
  state(oid: number): Readonly<{ value: Integer; isCalled: boolean }>;
}

export type AdvisoryLock = Readonly<{
  key: string;
  mode: 'share' | 'exclusive';
  scope: 'session' | 'transaction';
}>;

export interface SettingEntry {
  readonly name: string;
  /** As SHOW prints it. */
  readonly value: string;
  readonly initial: string;
  /** What RESET would give. */
  readonly resetValue: string;
  readonly isReadOnly: boolean;
  readonly type: 'bool' | 'enum' | 'integer' | 'real' | 'string';
  readonly unit?: string;
  readonly choices?: readonly string[];
  /** Writes a value without a suffix, as a number of `unit`. */
  inUnit(value: string): string;
}

export type PreparedEntry = Readonly<{
  name: string;
  sql: string;
  prepareTime: Integer;
  parameterTypes: readonly number[];
  isFromSql: boolean;
}>;

export type CursorEntry = Readonly<{
  name: string;
  sql: string;
  isHeld: boolean;
  canScroll: boolean;
  creationTime: Integer;
}>;

/** A lock that is held or waited for: on an object by its OID, or an advisory one by its key. */
export type LockEntry = Readonly<{
  key: number | string;
  processId: number;
  mode: TableLockMode;
  isGranted: boolean;
}>;

export interface SessionActivity {
  readonly processId: number;
  readonly user: string;
  readonly userOid: number | undefined;
  /** Null for a session in the database's own process. */
  readonly client: Readonly<{ address: string; port: number | undefined }> | null;
  readonly databaseName: string;
  readonly applicationName: string;
  readonly state: 'active' | 'idle' | 'idle in transaction' | 'idle in transaction (aborted)';
  readonly isWaitingForLock: boolean;
  /** Of the statement that is running, or else the last. */
  readonly sql: string;
  readonly startTime: Integer;
  readonly transactionTime: Integer | null;
  readonly statementTime: Integer;
  readonly stateTime: Integer;
}

/** The session, as the functions and relations that are about it see it. */
export interface SessionContext extends SystemContext {
  readonly processId: number;
  readonly sequences: SessionSequences;
  /** How many triggers are running. */
  readonly triggerDepth: number;
  transactionId(): number;
  readSetting(name: string, mayBeMissing: boolean): string | null;
  /** A null value resets the setting. */
  changeSetting(name: string, value: string | null, isLocal: boolean): void;
  allSettings(): readonly SettingEntry[];
  preparedStatements(): readonly PreparedEntry[];
  cursors(): readonly CursorEntry[];
  notify(channel: string, payload: string): void;
  listeningChannels(): readonly string[];
  tryLock(lock: AdvisoryLock): boolean;
  lock(lock: AdvisoryLock): Task;
  /** Says whether the lock was held. */
  unlock(lock: AdvisoryLock): boolean;
  unlockAll(): void;
  /** Those of every session of this database. */
  locks(): readonly LockEntry[];
  /** Those of all the server's databases. */
  sessions(): readonly SessionActivity[];
  /** Says whether there is such a session. */
  signalSession(processId: number, signal: 'cancel' | 'terminate'): boolean;
}
