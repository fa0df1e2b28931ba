import { SqlError, SqlState, toSqlError } from '@minisql/errors';
import {
  type BatchSource,
  type ClientMessage,
  type ClientMessageOf,
  checkQueryOptions,
  parameterToWire,
  type QueryOptions,
  type Result,
  type SessionDriver,
  type SessionListener,
  type TransactionStatus,
} from '@minisql/protocol';
import { Collector } from './collector.js';
import { CopySender } from './copy-sender.js';
import { BATCHES_AHEAD, PulledSource } from './pulled-source.js';
import type { Endpoint, Exchange, Router } from './router.js';

type Request = Extract<ClientMessage, { connection: number }>;

const ignore = (): void => {};

type Start<Value> = (resolve: (value: Value) => void, reject: (error: unknown) => void) => void;

/** One connection of a socket. Requests are sent at once, and the server runs them in order. */
export class RemoteDriver implements SessionDriver, Endpoint {
  transactionStatus: TransactionStatus = 'idle';
  listener: SessionListener | null = null;
  #endReason: SqlError | null = null;
  /** Why the server ended the connection, which says more than the loss of the socket that may follow. */
  #termination: SqlError | null = null;
  #closing: Promise<void> | null = null;

  constructor(
    private readonly router: Router,
    private readonly connection: number,
  ) {
    router.attach(connection, this);
  }

  query(sql: string, params?: unknown[], options?: QueryOptions): Promise<Result<unknown>> {
    return this.#attempt((resolve, reject) => {
      this.#send(
        this.#queryOf(sql, params, options, undefined),
        new Collector(resolve, reject, options),
        options?.signal,
      );
    });
  }

  exec(script: string): Promise<Result[]> {
    return this.#attempt((resolve, reject) => {
      const collector: Collector = new Collector(() => resolve(collector.results as Result[]), reject);
      this.#send({ type: 'script', ...this.#newAddress(), sql: script }, collector);
    });
  }

  stream(sql: string, params?: unknown[], options?: QueryOptions): Promise<BatchSource<unknown>> {
    return this.#attempt((resolve, reject) => {
      const message = this.#queryOf(sql, params, options, BATCHES_AHEAD);
      this.#send(
        message,
        new PulledSource(this.router.link, message.request, resolve, reject, options),
        options?.signal,
      );
    });
  }

  copyFrom(sql: string, data: AsyncIterable<Uint8Array | string>): Promise<Result> {
    return this.#attempt<Result<unknown>>((resolve, reject) => {
      const address = this.#newAddress();
      const outcome = new Collector(resolve, (error) => reject(sender.sourceFailure ?? error));
      const sender: CopySender = new CopySender(this.router.link, address.request, outcome);
      this.#send({ type: 'copyFrom', ...address, sql }, sender);
      void sender.send(data);
    }) as Promise<Result>;
  }

  copyTo(sql: string): Promise<BatchSource<Uint8Array>> {
    return this.#attempt((resolve, reject) => {
      const address = this.#newAddress();
      const source = new PulledSource(this.router.link, address.request, resolve, reject);
      this.#send({ type: 'copyTo', ...address, sql, batches: BATCHES_AHEAD }, source);
    });
  }

  openSibling(): Promise<SessionDriver> {
    return this.#attempt((resolve, reject) => {
      const newConnection = this.router.nextId();
      const opened = new Collector(() => resolve(new RemoteDriver(this.router, newConnection)), reject);
      this.#send({ type: 'open', ...this.#newAddress(), newConnection }, opened);
    });
  }

  close(): Promise<void> {
    if (this.#closing !== null) return this.#closing;
    // A connection that is already lost is as closed as it can be.
    this.#closing = new Promise((resolve, reject) => {
      this.#send({ type: 'close', ...this.#newAddress() }, new Collector(resolve, reject));
    })
      .catch(ignore)
      .then(() => this.router.detach(this.connection));
    this.#endReason ??= new SqlError(SqlState.connectionDoesNotExist, 'the connection is closed');
    return this.#closing;
  }

  ended(reason: SqlError): void {
    this.#endReason ??= reason;
    this.#termination ??= reason;
    this.transactionStatus = 'idle';
    this.router.detach(this.connection);
  }

  /** A call that is refused before it is sent fails its transaction all the same, as it does embedded. */
  #attempt<Value>(start: Start<Value>): Promise<Value> {
    return new Promise((resolve, reject) => {
      try {
        start(resolve, reject);
      } catch (thrown) {
        const refuse = (): void => reject(toSqlError(thrown));
        if (this.#endReason !== null) refuse();
        else this.#send({ type: 'fail', ...this.#newAddress() }, new Collector(refuse, refuse));
      }
    });
  }

  #newAddress(): { request: number; connection: number } {
    return { request: this.router.nextId(), connection: this.connection };
  }

  #queryOf(
    sql: string,
    params: unknown[] | undefined,
    options: QueryOptions | undefined,
    batches: number | undefined,
  ): ClientMessageOf<'query'> {
    if (options) checkQueryOptions(options);
    if (params !== undefined && params !== null && !Array.isArray(params)) {
      throw new SqlError(SqlState.invalidParameterValue, 'the parameters must be an array');
    }
    return {
      type: 'query',
      request: this.router.nextId(),
      connection: this.connection,
      sql,
      params: params && [...params].map(parameterToWire),
      format: options?.format === 'text' ? 'text' : undefined,
      batches,
    };
  }

  #send(message: Request, exchange: Exchange, signal?: AbortSignal): void {
    if (this.#endReason !== null) throw new SqlError(this.#endReason.code, this.#endReason.message);
    if ('sql' in message && typeof message.sql !== 'string') {
      throw new SqlError(SqlState.invalidParameterValue, 'the SQL must be a string');
    }
    if (signal?.aborted)
      throw new SqlError(SqlState.queryCanceled, 'canceling statement due to user request');
    const { link } = this.router;
    const { request } = message;
    const cancel = (): void => link.send({ type: 'cancel', request });
    link.send(message);
    this.router.expect(request, {
      reply: (reply) => {
        if (reply.type === 'done' || reply.type === 'error') {
          this.transactionStatus = reply.status;
          signal?.removeEventListener('abort', cancel);
        }
        exchange.reply(reply);
      },
      lost: (error) => {
        signal?.removeEventListener('abort', cancel);
        exchange.lost(this.#termination ?? error);
      },
    });
    signal?.addEventListener('abort', cancel);
  }
}
