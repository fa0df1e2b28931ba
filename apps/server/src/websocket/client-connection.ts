import {
  EmbeddedDriver,
  type Outcome,
  type Portal,
  parametersFromJs,
  runStatements,
  type Session,
} from '@minisql/engine/internal';
import {
  type BatchSource,
  type ClientMessageOf,
  type Completion,
  type ServerMessageOf,
  type TransactionStatus,
  valueFromWire,
} from '@minisql/protocol';
import type { Task, Value } from '@minisql/types';
import type { SlowQueryLog } from '../slow-queries.js';
import type { Channel } from './channel.js';
import type { Request } from './request.js';
import { type RowBatch, RowEncoder } from './row-encoder.js';

export type Done = ServerMessageOf<'done'>;

type Query = ClientMessageOf<'query'>;
type StatementMessage = ClientMessageOf<'query' | 'script' | 'copyFrom' | 'copyTo'>;

/** One connection of a WebSocket. Its driver runs the requests in turn, exactly as an embedded one would. */
export class ClientConnection {
  readonly #driver: EmbeddedDriver;

  constructor(
    private readonly channel: Channel,
    readonly session: Session,
    private readonly slowQueries: SlowQueryLog,
  ) {
    this.#driver = new EmbeddedDriver(session);
  }

  get status(): TransactionStatus {
    return this.session.transactions.status;
  }

  /** Sends all replies but the last, which it gives. */
  run(request: Request, message: StatementMessage): Promise<Done> {
    switch (message.type) {
      case 'query':
        if (typeof message.batches === 'number') return this.#stream(request, message);
        return this.#inTurn(request, message, () => this.#query(request, message));
      case 'script':
        return this.#inTurn(request, message, () => this.#script(request, message.sql));
      case 'copyFrom':
        return this.#inTurn(request, message, () => this.#copyFrom(request, message.sql));
      case 'copyTo':
        return this.#copyTo(request, message);
    }
  }

  fail(request: Request): Promise<Done> {
    return this.#driver.inTurn(() => {
      this.session.transactions.fail();
      return { type: 'done', request: request.id, status: this.status };
    });
  }

  close(): Promise<void> {
    return this.#driver.close();
  }

  #inTurn<Given>(request: Request, { sql }: StatementMessage, job: () => Promise<Given>): Promise<Given> {
    const { channel, session, slowQueries } = this;
    return this.#driver.inTurn(async () => {
      const pause = channel.peer.drained() ?? channel.slice.pause();
      if (pause) await pause;
      const startTime = slowQueries.start();
      try {
        request.start(session);
        return await job();
      } catch (error) {
        throw session.fail(error);
      } finally {
        request.leave();
        slowQueries.finish(startTime, session, sql);
      }
    });
  }

  #done(request: Request, { tag, rowCount }: Completion, batch?: RowBatch): Done {
    return {
      type: 'done',
      request: request.id,
      status: this.status,
      fields: batch?.fields,
      rows: batch?.rows,
      tag,
      rowCount,
    };
  }

  #openPortal({ sql, params }: Query): Portal {
    return this.session.openPortal(this.session.parse(sql), parametersFromJs(params?.map(valueFromWire)));
  }

  /** Sends the batches that are full, and leaves the rest in the encoder. */
  *#sendRows(request: Request, encoder: RowEncoder, rows: readonly Value[][]): Task {
    for (let index = encoder.add(rows, 0); index < rows.length; index = encoder.add(rows, index)) {
      this.channel.send({ type: 'rows', request: request.id, ...encoder.take() });
      yield this.channel.peer.drained();
    }
  }

  async #query(request: Request, message: Query): Promise<Done> {
    const portal = this.#openPortal(message);
    let encoder: RowEncoder | undefined;
    const sending = portal.send(Infinity, (rows) => {
      encoder ??= new RowEncoder(portal.columns ?? [], message.format ?? 'js', this.session.context);
      return this.#sendRows(request, encoder, rows);
    });
    if (sending) await sending;
    return this.#done(request, portal.completion as Completion, encoder?.take());
  }

  async #script(request: Request, script: string): Promise<Done> {
    const { channel, session } = this;
    const report = async ({ columns, rows, tag, rowCount }: Outcome): Promise<void> => {
      const encoder = new RowEncoder(columns ?? [], 'js', session.context);
      for (const pause of this.#sendRows(request, encoder, rows)) await (pause ?? channel.slice.pause());
      channel.send({ type: 'result', request: request.id, ...encoder.take(), tag, rowCount });
      await channel.peer.drained();
    };
    await runStatements(session, script, report, request.signal);
    return { type: 'done', request: request.id, status: this.status };
  }

  async #copyFrom(request: Request, sql: string): Promise<Done> {
    return this.#done(request, await this.#driver.runCopyFrom(sql, request.receiveCopyData(this.channel)));
  }

  /** Gives how the statement ended. `send` gets each batch once there is credit for it. */
  async #pump<Item>(
    request: Request,
    source: BatchSource<Item>,
    send: (item: Item) => void,
  ): Promise<Completion> {
    while (!request.isStopped) {
      const { items, completion } = await source.next();
      for (const item of items) {
        await request.takeCredit();
        if (request.isStopped) break;
        send(item);
        await (this.channel.peer.drained() ?? this.channel.slice.pause());
      }
      if (completion !== null) return completion;
    }
    return source.close();
  }

  async #stream(request: Request, message: Query): Promise<Done> {
    let last: RowBatch | undefined;
    const source = await this.#inTurn(request, message, () => {
      const portal = this.#openPortal(message);
      let encoder: RowEncoder | undefined;
      const toBatches = (rows: Value[][]): RowBatch[] => {
        encoder ??= new RowEncoder(portal.columns ?? [], message.format ?? 'js', this.session.context);
        const batches = encoder.cut(rows);
        if (portal.completion !== null) last = batches.pop();
        return batches;
      };
      return this.#driver.startStream(portal, toBatches, request.signal);
    });
    const completion = await this.#pump(request, source, (batch) =>
      this.channel.send({ type: 'rows', request: request.id, ...batch }),
    );
    return this.#done(request, completion, request.isStopped ? undefined : last);
  }

  async #copyTo(request: Request, message: ClientMessageOf<'copyTo'>): Promise<Done> {
    const source = await this.#inTurn(request, message, () =>
      this.#driver.startCopyTo(message.sql, request.signal),
    );
    const completion = await this.#pump(request, source, (data) =>
      this.channel.send({ type: 'copyData', request: request.id, data }),
    );
    return this.#done(request, completion);
  }
}
