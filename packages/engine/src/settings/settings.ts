import { SqlError, SqlState } from '@minisql/errors';
import type { IsolationLevel } from '@minisql/parser';
import { DEFINITIONS } from './definitions.js';
import { millisecondsOf, namesIn } from './readers.js';

const CUSTOM_NAME = /^[a-z_\P{ASCII}][\w$\P{ASCII}]*(\.[a-z_\P{ASCII}][\w$\P{ASCII}]*)+$/u;

export function unrecognizedSetting(name: string): SqlError {
  return new SqlError(SqlState.undefinedObject, `unrecognized configuration parameter "${name}"`);
}

/** Checks a value, and gives it as SHOW prints it. A name with a dot is the application's own, and takes any text. */
export function canonicalValue(key: string, text: string, current: string): string {
  const definition = DEFINITIONS.get(key);
  if (definition?.read) return definition.read(text, definition.name, current);
  if (definition) throw new SqlError(SqlState.cantChangeRuntimeParam, `parameter "${key}" cannot be changed`);
  if (!key.includes('.')) throw unrecognizedSetting(key);
  if (!CUSTOM_NAME.test(key))
    throw new SqlError(SqlState.invalidName, `invalid configuration parameter name "${key}"`);
  return text;
}

/** The values of all settings. It is immutable, so a rollback only has to put an earlier one back. */
export class Settings {
  static readonly DEFAULT: Settings = new Settings(new Map(), null);

  /** What remains when the transaction commits: the same, less what SET LOCAL gave. */
  readonly lasting: Settings;

  // What every statement reads is worked out once.
  readonly searchPath: string;
  readonly statementTimeout: number;
  readonly lockTimeout: number;
  readonly idleTransactionTimeout: number;
  readonly defaultIsolation: IsolationLevel;
  readonly defaultReadOnly: boolean;
  readonly defaultDeferrable: boolean;
  readonly synchronousCommit: boolean;
  readonly optimizes: boolean;
  readonly isReplica: boolean;

  private constructor(
    private readonly changed: ReadonlyMap<string, string>,
    lasting: Settings | null,
  ) {
    const value = (key: string): string => this.get(key) ?? '';
    this.lasting = lasting ?? this;
    this.searchPath = value('search_path');
    this.statementTimeout = millisecondsOf(value('statement_timeout'));
    this.lockTimeout = millisecondsOf(value('lock_timeout'));
    this.idleTransactionTimeout = millisecondsOf(value('idle_in_transaction_session_timeout'));
    this.defaultIsolation = value('default_transaction_isolation') as IsolationLevel;
    this.defaultReadOnly = value('default_transaction_read_only') === 'on';
    this.defaultDeferrable = value('default_transaction_deferrable') === 'on';
    this.synchronousCommit = value('synchronous_commit') !== 'off';
    this.isReplica = value('session_replication_role') === 'replica';
    this.optimizes = value('minisql.optimizer') === 'on';
  }

  /** By the name in lower case. */
  get(key: string): string | undefined {
    return this.changed.get(key) ?? DEFINITIONS.get(key)?.initial;
  }

  schemaNames(): string[] {
    return namesIn(this.searchPath) ?? [];
  }

  with(name: string, text: string, isLocal: boolean): Settings {
    const key = name.toLowerCase();
    const value = canonicalValue(key, text, this.get(key) ?? '');
    const changed = new Map(this.changed).set(key, value);
    if (isLocal) return new Settings(changed, this.lasting);
    return new Settings(changed, this.lasting === this ? null : this.lasting.with(key, value, false));
  }
}
