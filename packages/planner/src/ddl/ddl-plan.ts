/** What a DDL statement comes to. Stored tables, indexes and counters follow from the catalogs' difference. */
import type { Catalog, Table } from '@minisql/catalog';
import type { SqlError } from '@minisql/errors';
import type { Execute, Query, TableLockMode } from '@minisql/parser';
import type { Integer, Value } from '@minisql/types';
import type { Environment } from '../environment.js';
import type { Column } from '../plan/expression.js';

/** A number is an object's OID, and a string is a name that is being taken. */
export type SchemaLock = Readonly<{ key: number | string; mode: TableLockMode }>;

export interface DdlContext {
  readonly environment: Environment;
  /** Null where any name is to be taken for the database's. */
  readonly databaseName: string | null;
  readonly inTransactionBlock: boolean;
  allocateOid(): number;
  /** Locks are reported as they are found, since even a refusal holds only once they have been granted. */
  needLock(lock: SchemaLock): void;
  describePrepared(name: string): readonly Pick<Column, 'name' | 'type' | 'modifier'>[];
  /** Whether deferred constraints or triggers are still to be run for a table, or a statement is still using it. */
  hasPendingChecks(table: number): boolean;
  /** Whether a cursor or a running statement of this session is using a table. */
  isInUse(table: number): boolean;
}

export type SchemaNotice = Readonly<{ message: string; code: string; detail?: string }>;

/** Moves rows into new layouts. In its catalog both versions of each table exist, without constraints. */
export interface Rewrite {
  readonly catalog: Catalog;
  readonly copies: readonly Readonly<{ source: Table; sql: string }>[];
}

/** A query, to be run before the change, whose rows fill a new stored table. */
export interface Contents {
  readonly table: Table;
  readonly query: Query | Execute;
  /** Whether it is the user's own query, whose rows the command's tag counts. */
  readonly counted: boolean;
  convert?(row: readonly Value[]): readonly Value[];
}

/** A query, to be run after the change, that finds a row of `table` which breaks a new rule. */
export interface Verification {
  /** As the query must see it. A scan would never look for a null in a column that is NOT NULL. */
  readonly table: Table;
  readonly sql: string;
  violation(row: readonly Value[]): SqlError;
}

export interface DdlPlan {
  readonly catalog: Catalog;
  /** The tables whose layout changes, as they were. Only if one has rows is there a need to plan the move. */
  readonly rewritten: readonly Table[];
  planRewrite(): Rewrite;
  readonly contents: readonly Contents[];
  /** The first values of new counters by storage id, where that is not the sequence's start. */
  readonly restarts: ReadonlyMap<number, Integer>;
  readonly verifications: readonly Verification[];
  /** The tables whose TRUNCATE triggers fire. */
  readonly truncated: readonly Table[];
  readonly notices: readonly SchemaNotice[];
}
