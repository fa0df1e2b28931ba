import type { Task } from '@minisql/types';
import type { Index } from '../indexes/table-index.js';
import type { Table } from '../rows/table.js';
import type { SequenceState } from '../sequences.js';
import type { RowList } from './row-list.js';

export type SchemaChange =
  | Readonly<{ kind: 'createTable' | 'dropTable'; table: Table }>
  | Readonly<{ kind: 'createIndex' | 'dropIndex'; index: Index }>
  | Readonly<{ kind: 'createSequence' | 'dropSequence'; id: number }>
  | Readonly<{ kind: 'setRecord'; id: string; text: string | null }>;

/** All that a transaction did. */
export interface Effects {
  readonly schemaChanges: readonly SchemaChange[];
  readonly inserted: RowList;
  readonly deleted: RowList;
  readonly usedSequences: boolean;
  /** What `CommitLog.encodeRows` gave, if it was asked. */
  readonly encodedRows: Uint8Array | null;
}

/** The ordered stream of commits that makes a store durable. */
export interface CommitLog {
  /** Does most of the work of `append` ahead of it, with pauses. */
  encodeRows(effects: Effects): Task<Uint8Array>;
  /** Whether a write or a sync has failed, after which every commit is refused. */
  readonly hasFailed: boolean;
  /**
   * Calls `publish` at the instant that the commit may be seen: before returning if there is nothing to
   * wait for, and otherwise before the promise resolves. After a throw or a rejection it is never called.
   */
  append(effects: Effects, waitsForSync: boolean, publish: () => void): Promise<void> | undefined;
  /** Records where a sequence resumes after a crash. */
  markSequence(id: number, state: SequenceState): void;
  checkpoint(): Promise<void>;
  close(): Promise<void>;
}
