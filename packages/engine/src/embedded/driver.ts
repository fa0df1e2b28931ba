import { SqlError, SqlState } from '@minisql/errors';
import {
  type BatchSource,
  checkQueryOptions,
  copyChunksOf,
  type QueryOptions,
  type Result,
  type SessionDriver,
  type SessionListener,
  type TransactionStatus,
} from '@minisql/protocol';
import type { Value } from '@minisql/types';
import type { Portal } from '../session/portal.js';
import type { Session } from '../session/session.js';
import { bytesOf, type Piece } from '../statements/copy/output.js';
import { type CopyChannel, Outcome } from '../statements/outcome.js';
import { NO_PARAMETERS, type Parameters, parametersFromJs } from '../statements/parameters.js';
import type { ParsedStatement } from '../statements/statement-cache.js';
import { PortalSource } from './portal-source.js';
import { ResultBuilder } from './result-builder.js';
import { shapeOf } from './results.js';
import { runScript } from './script.js';
import { Turns } from './turns.js';

/** A session in this process, behind the interface that a remote one has. */
export class EmbeddedDriver implements SessionDriver {
  listener: SessionListener | null = null;
  readonly #turns = new Turns();
  /** The last stream, whose statement may be unfinished. */
  #stream: PortalSource<unknown> | null = null;

  constructor(readonly session: Session) {
    session.events = {
      notice: (notice) => this.listener?.notice(notice),
      // A listener may start a statement, so it is not called from inside the one that commits.
      notification: (channel, payload) => queueMicrotask(() => this.listener?.notification(channel, payload)),
    };
  }

  get transactionStatus(): TransactionStatus {
    return this.session.transactions.status;
  }

  query(sql: string, params?: unknown[], options?: QueryOptions): Promise<Result<unknown>> {
    return this.inTurn(() =>
      this.#run(this.session.parse(sql), this.#checked(params, options), options, null),
    );
  }

  exec(script: string): Promise<Result[]> {
    return this.inTurn(() => runScript(this.session, script));
  }

  stream(sql: string, params?: unknown[], options?: QueryOptions): Promise<BatchSource<unknown>> {
    return this.inTurn(() => {
      const { session } = this;
      const portal = session.openPortal(session.parse(sql), this.#checked(params, options));
      const convert = (rows: Value[][]): unknown[] =>
        portal.columns ? shapeOf(portal.columns).convert(rows, options, session.context) : rows;
      return this.startStream(portal, convert, options?.signal);
    });
  }

  copyFrom(sql: string, data: AsyncIterable<Uint8Array | string>): Promise<Result> {
    return this.inTurn(() => this.runCopyFrom(sql, data));
  }

  copyTo(sql: string): Promise<BatchSource<Uint8Array>> {
    return this.inTurn(() => this.startCopyTo(sql));
  }

  async openSibling(): Promise<SessionDriver> {
    return new EmbeddedDriver(this.session.openSibling());
  }

  close(): Promise<void> {
    return this.#turns.take(async () => {
      await this.#stream
        ?.abort(new SqlError(SqlState.connectionDoesNotExist, 'the connection is closed'))
        .catch(() => {});
      await this.session.close();
    });
  }

  /** Runs a job once the earlier ones are done. The server builds its requests from this and the next three. */
  inTurn<Given>(job: () => Given | Promise<Given>): Promise<Given> {
    if (this.#stream === null && !this.#turns.isBusy) return this.#turns.take(job);
    return this.#turns.take(() => {
      const stream = this.#stream;
      this.#stream = null;
      return stream?.isRunning ? stream.fetchRest().then(job) : job();
    });
  }

  runCopyFrom(sql: string, data: AsyncIterable<Uint8Array | string>): Result | Promise<Result> {
    const channel: CopyChannel = { receive: () => copyChunksOf(data) };
    return this.#run(this.#parseCopy(sql, 'from'), NO_PARAMETERS, undefined, channel) as
      | Result
      | Promise<Result>;
  }

  startCopyTo(sql: string, signal?: AbortSignal): Promise<BatchSource<Uint8Array>> {
    const portal = this.session.openPortal(this.#parseCopy(sql, 'to'), NO_PARAMETERS, { startSending() {} });
    return this.startStream(
      portal,
      (lines) => (lines.length === 0 ? [] : [bytesOf(lines.map(([piece]) => piece as Piece))]),
      signal,
    );
  }

  async startStream<Item>(
    portal: Portal,
    convert: (rows: Value[][]) => Item[],
    signal: AbortSignal | undefined,
  ): Promise<BatchSource<Item>> {
    const source = new PortalSource(portal, this.#turns, convert, signal);
    await source.fetchBatch();
    source.fields = portal.columns ? shapeOf(portal.columns).fields : [];
    if (source.isRunning) this.#stream = source;
    return source;
  }

  #checked(params: unknown[] | undefined, options: QueryOptions | undefined): Parameters {
    try {
      if (options) checkQueryOptions(options);
      return parametersFromJs(params);
    } catch (error) {
      throw this.session.fail(error);
    }
  }

  #parseCopy(sql: string, direction: 'from' | 'to'): ParsedStatement {
    const statement = this.session.parse(sql);
    const { ast } = statement;
    if (ast?.kind === 'copy' && ast.direction === direction && ast.path === null) return statement;
    const message =
      direction === 'from' ? 'copyFrom() takes COPY … FROM STDIN' : 'copyTo() takes COPY … TO STDOUT';
    throw this.session.fail(new SqlError(SqlState.invalidParameterValue, message));
  }

  #run(
    statement: ParsedStatement,
    parameters: Parameters,
    options: QueryOptions | undefined,
    copy: CopyChannel | null,
  ): Result<unknown> | Promise<Result<unknown>> {
    const { session } = this;
    const outcome = new Outcome(copy);
    const builder = new ResultBuilder(session.context, options);
    const running = session.execute(statement, parameters, outcome, options?.signal, () =>
      builder.takeRowsOf(outcome),
    );
    return running ? running.then(() => builder.finish(outcome)) : builder.finish(outcome);
  }
}
