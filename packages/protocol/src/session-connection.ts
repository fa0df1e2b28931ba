import { SqlError, SqlState } from '@minisql/errors';
import type { Connection, Notice, QueryOptions, Result, RowStream, TransactionStatus } from './connection.js';
import { BatchStream } from './row-stream.js';
import type { BatchSource, SessionDriver } from './session-driver.js';

type Listener<Event> = (event: Event) => void;

const ignore = (): void => {};
const quoted = (channel: string): string => `"${channel.replaceAll('"', '""')}"`;

/** The name under which the database knows a channel: like any name, it is cut to 63 bytes. */
function channelName(channel: string): string {
  return channel.slice(0, new TextEncoder().encodeInto(channel, new Uint8Array(63)).read);
}

/** A listener's exception is the program's own, and must not fail the statement that was running. */
function tell<Event>(listeners: Iterable<Listener<Event>>, event: Event): void {
  for (const listener of [...listeners]) {
    try {
      listener(event);
    } catch (error) {
      queueMicrotask(() => {
        throw error;
      });
    }
  }
}

/** A `Connection` over a driver: all that is the same embedded and remote. */
export class SessionConnection implements Connection {
  readonly #driver: SessionDriver;
  /** Of the connection that `transaction()` hands to its work: the one on which that was called. */
  readonly #outer: SessionConnection | null;
  readonly #noticeListeners = new Set<Listener<Notice>>();
  readonly #channels = new Map<string, Set<Listener<string>>>();
  #savepointCount = 0;

  constructor(driver: SessionDriver, outer: SessionConnection | null = null) {
    this.#driver = driver;
    this.#outer = outer;
    driver.listener = {
      notice: (notice) => {
        tell(this.#noticeListeners, notice);
        if (outer !== null) tell(outer.#noticeListeners, notice);
      },
      notification: (channel, payload) => tell(this.#channels.get(channel) ?? [], payload),
    };
  }

  get transactionStatus(): TransactionStatus {
    return this.#driver.transactionStatus;
  }

  query<Row = Record<string, unknown>>(
    sql: string,
    params?: unknown[],
    options?: QueryOptions,
  ): Promise<Result<Row>> {
    return this.#driver.query(sql, params, options) as Promise<Result<Row>>;
  }

  sql<Row = Record<string, unknown>>(text: TemplateStringsArray, ...params: unknown[]): Promise<Result<Row>> {
    if (!Array.isArray(text?.raw) || text.some((part) => part === undefined)) {
      const hint = 'Write sql`SELECT …` with valid JavaScript escapes, or call query().';
      return Promise.reject(
        new SqlError(SqlState.invalidParameterValue, 'sql takes a template literal', { hint }),
      );
    }
    return this.query(
      text.reduce((sql, part, index) => `${sql}$${index}${part}`),
      params,
    );
  }

  exec(script: string): Promise<Result[]> {
    return this.#driver.exec(script);
  }

  stream<Row = Record<string, unknown>>(
    sql: string,
    params?: unknown[],
    options?: QueryOptions,
  ): RowStream<Row> {
    return new BatchStream(this.#driver.stream(sql, params, options) as Promise<BatchSource<Row>>);
  }

  copyFrom(sql: string, data: AsyncIterable<Uint8Array | string>): Promise<Result> {
    return this.#driver.copyFrom(sql, data);
  }

  copyTo(sql: string): AsyncIterable<Uint8Array> {
    return new BatchStream(this.#driver.copyTo(sql));
  }

  onNotice(listener: Listener<Notice>): () => void {
    const entry: Listener<Notice> = (notice) => listener(notice);
    this.#noticeListeners.add(entry);
    return () => void this.#noticeListeners.delete(entry);
  }

  async listen(channel: string, listener: Listener<string>): Promise<() => Promise<void>> {
    if (this.#outer !== null) return this.#outer.listen(channel, listener);
    const name = channelName(channel);
    const entry: Listener<string> = (payload) => listener(payload);
    const listeners = this.#channels.get(name) ?? new Set();
    this.#channels.set(name, listeners.add(entry));
    const removeWasLast = (): boolean =>
      listeners.delete(entry) && listeners.size === 0 && this.#channels.delete(name);
    try {
      await this.query(`LISTEN ${quoted(name)}`);
    } catch (error) {
      removeWasLast();
      throw error;
    }
    return async () => {
      // If this fails, as on a closed connection, the listener hears nothing more all the same.
      if (removeWasLast()) await this.query(`UNLISTEN ${quoted(name)}`).catch(ignore);
    };
  }

  async transaction<T>(work: (tx: Connection) => Promise<T>): Promise<T> {
    if (this.#outer !== null) return this.#inSavepoint(work);
    if (this.transactionStatus !== 'idle') {
      throw new SqlError(
        SqlState.activeSqlTransaction,
        'transaction() cannot run inside a transaction block',
        {
          hint: 'End the block that BEGIN opened, or use SAVEPOINT.',
        },
      );
    }
    const tx = new SessionConnection(await this.#driver.openSibling(), this);
    try {
      await tx.query('BEGIN');
      const result = await work(tx);
      const { tag } = await tx.query('COMMIT');
      if (tag === 'COMMIT') return result;
      throw new SqlError(
        SqlState.inFailedSqlTransaction,
        'the transaction was rolled back, because one of its statements failed',
        {
          hint: 'To go on after an error, run the statement inside tx.transaction().',
        },
      );
    } finally {
      await tx.close();
    }
  }

  close(): Promise<void> {
    return this.#driver.close();
  }

  async #inSavepoint<T>(work: (tx: Connection) => Promise<T>): Promise<T> {
    const name = `minisql_${++this.#savepointCount}`;
    await this.query(`SAVEPOINT ${name}`);
    try {
      const result = await work(this);
      await this.query(`RELEASE ${name}`);
      return result;
    } catch (error) {
      // If this fails too, so has the whole transaction, and the first error says why.
      await this.exec(`ROLLBACK TO ${name}; RELEASE ${name}`).catch(ignore);
      throw error;
    }
  }
}
