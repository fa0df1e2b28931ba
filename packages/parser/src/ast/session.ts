/** Statements that control a connection and its transaction, and those that run other statements. */
import type { NodeOf, Option, QualifiedName, TypeName } from './common.js';
import type { Expr, FunctionCall } from './expression.js';
import type { Query } from './query.js';
import type { Statement } from './statement.js';
import type { WriteStatement } from './write.js';

export type SessionStatement =
  | TransactionStatement
  | SetVariable
  | Show
  | Discard
  | SetConstraints
  | DeclareCursor
  | Fetch
  | CloseCursor
  | Prepare
  | Execute
  | Deallocate
  | Copy
  | Explain
  | Lock
  | Listen
  | Unlisten
  | Notify
  | DoBlock
  | CallProcedure
  | Maintenance;

export type IsolationLevel = 'read uncommitted' | 'read committed' | 'repeatable read' | 'serializable';

/** A mode that was not written is null. */
export type TransactionModes = Readonly<{
  isolation: IsolationLevel | null;
  readOnly: boolean | null;
  deferrable: boolean | null;
}>;

export type TransactionStatement =
  /** BEGIN, or START TRANSACTION when `start` */
  | NodeOf<'begin', TransactionModes & { start: boolean }>
  | NodeOf<'commit', { chain: boolean }>
  | NodeOf<'rollback', { chain: boolean }>
  | NodeOf<'savepoint', { name: string }>
  | NodeOf<'release', { name: string }>
  | NodeOf<'rollbackTo', { name: string }>
  /** SET TRANSACTION, or SET SESSION CHARACTERISTICS AS TRANSACTION when `session` */
  | NodeOf<'setTransaction', TransactionModes & { session: boolean }>;

/**
 * `SET [LOCAL] name TO values`. Special forms are given under their setting's name: `timezone`, `search_path`,
 * `client_encoding`, `role`, `session_authorization`. A zone written as an interval is `interval '…'`.
 */
export type SetVariable =
  /** `values` is null for DEFAULT, and empty for FROM CURRENT. */
  | NodeOf<'set', { name: string; local: boolean; values: readonly string[] | null }>
  /** `name` is null for ALL. */
  | NodeOf<'reset', { name: string | null }>;

/** `name` is null for ALL, here and in CLOSE and DEALLOCATE. */
export type Show = NodeOf<'show', { name: string | null }>;

export type Discard = NodeOf<'discard', { target: 'all' | 'plans' | 'sequences' | 'temp' }>;

/** `names` is empty for ALL. */
export type SetConstraints = NodeOf<'setConstraints', { names: readonly QualifiedName[]; deferred: boolean }>;

export type DeclareCursor = NodeOf<
  'declareCursor',
  { name: string; binary: boolean; scroll: boolean | null; hold: boolean; query: Query }
>;

/** FETCH or MOVE. NEXT is forward 1, FIRST absolute 1, and LAST absolute -1. */
export type Fetch = NodeOf<
  'fetch',
  {
    move: boolean;
    cursor: string;
    direction: 'forward' | 'backward' | 'absolute' | 'relative';
    count: number | 'all';
  }
>;

export type CloseCursor = NodeOf<'closeCursor', { name: string | null }>;

export type Prepare = NodeOf<
  'prepare',
  { name: string; parameterTypes: readonly TypeName[]; statement: Query | WriteStatement }
>;

export type Execute = NodeOf<'execute', { name: string; args: readonly Expr[] }>;

export type Deallocate = NodeOf<'deallocate', { name: string | null }>;

/** The old option syntax is given as the new: `CSV HEADER` is `format` = `csv` and a bare `header`. */
export type Copy = NodeOf<
  'copy',
  {
    /** The table that is read or written, or the statement whose rows are copied out. */
    relation: QualifiedName | Query | WriteStatement;
    columns: readonly string[];
    direction: 'from' | 'to';
    /** Null for STDIN and STDOUT. */
    path: string | null;
    options: readonly Option[];
    where: Expr | null;
  }
>;

export type Explain = NodeOf<'explain', { options: readonly Option[]; statement: Statement }>;

export type TableLockMode =
  | 'access share'
  | 'row share'
  | 'row exclusive'
  | 'share update exclusive'
  | 'share'
  | 'share row exclusive'
  | 'exclusive'
  | 'access exclusive';

export type Lock = NodeOf<'lock', { tables: readonly QualifiedName[]; mode: TableLockMode; nowait: boolean }>;

export type Listen = NodeOf<'listen', { channel: string }>;
/** `channel` is null for `*`. */
export type Unlisten = NodeOf<'unlisten', { channel: string | null }>;
export type Notify = NodeOf<'notify', { channel: string; payload: string | null }>;

export type DoBlock = NodeOf<'do', { language: string | null; body: string }>;

export type CallProcedure = NodeOf<'callProcedure', { call: FunctionCall }>;

export type MaintenanceTarget = NodeOf<
  'maintenanceTarget',
  { name: QualifiedName; columns: readonly string[] }
>;

export type Maintenance =
  | NodeOf<'vacuum' | 'analyze', { options: readonly Option[]; targets: readonly MaintenanceTarget[] }>
  | NodeOf<
      'reindex',
      {
        objectType: 'index' | 'table' | 'schema' | 'database' | 'system';
        name: QualifiedName;
        options: readonly Option[];
      }
    >
  | NodeOf<'checkpoint'>;
