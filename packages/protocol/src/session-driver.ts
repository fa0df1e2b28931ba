import type { Field, Notice, QueryOptions, Result, TransactionStatus } from './connection.js';

/** How a statement ended. */
export type Completion = Pick<Result, 'command' | 'tag' | 'rowCount'>;

/** The last batch, and only that one, has a `completion`. */
export type Batch<Item> = Readonly<{ items: readonly Item[]; completion: Completion | null }>;

/** A running statement whose output is pulled. Later statements of its session must not wait for the reader. */
export interface BatchSource<Item> {
  readonly fields: Field[];
  next(): Promise<Batch<Item>>;
  /** Ends the statement before its last batch, without failing its transaction. */
  close(): Promise<Completion>;
}

export interface SessionListener {
  notice(notice: Notice): void;
  notification(channel: string, payload: string): void;
}

/**
 * The part of a `Connection` that differs between the engine and the client. Statements run in the order
 * of the calls. No method throws: a failure is a rejection with a `SqlError`.
 */
export interface SessionDriver {
  readonly transactionStatus: TransactionStatus;
  /** Set by the connection that wraps the driver. */
  listener: SessionListener | null;
  query(sql: string, params?: unknown[], options?: QueryOptions): Promise<Result<unknown>>;
  exec(script: string): Promise<Result[]>;
  stream(sql: string, params?: unknown[], options?: QueryOptions): Promise<BatchSource<unknown>>;
  copyFrom(sql: string, data: AsyncIterable<Uint8Array | string>): Promise<Result>;
  copyTo(sql: string): Promise<BatchSource<Uint8Array>>;
  /** Another session of the same user and database, which starts with this one's settings. */
  openSibling(): Promise<SessionDriver>;
  /** Lets the statements already given finish, ends unread streams, and rolls back. It may be called twice. */
  close(): Promise<void>;
}
