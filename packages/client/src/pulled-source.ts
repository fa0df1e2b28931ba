import type { SqlError } from '@minisql/errors';
import {
  type Batch,
  type BatchSource,
  type Completion,
  errorFromWire,
  type Field,
  Mailbox,
  malformed,
  type QueryOptions,
} from '@minisql/protocol';
import type { Link } from './link.js';
import { completionOf, RowDecoder } from './output.js';
import type { Exchange, Reply } from './router.js';

/** One batch travels while the reader works through another. */
export const BATCHES_AHEAD = 2;

/** The rows of a stream or the data of a COPY. The server may send one more batch for each that is taken. */
export class PulledSource<Item> implements BatchSource<Item>, Exchange {
  readonly #batches = new Mailbox<Batch<Item>>();
  readonly #decoder: RowDecoder;
  #isFinished = false;

  /** `started` and `refused` report the first reply. Later calls of either must do nothing. */
  constructor(
    private readonly link: Link,
    private readonly request: number,
    private readonly started: (source: BatchSource<Item>) => void,
    private readonly refused: (error: SqlError) => void,
    options?: QueryOptions,
  ) {
    this.#decoder = new RowDecoder(options);
  }

  get fields(): Field[] {
    return this.#decoder.fields;
  }

  async next(): Promise<Batch<Item>> {
    const batch = await this.#batches.take();
    if (!this.#isFinished) this.link.send({ type: 'pull', request: this.request, batches: 1 });
    return batch;
  }

  async close(): Promise<Completion> {
    if (!this.#isFinished) this.link.send({ type: 'stop', request: this.request });
    for (;;) {
      const { completion } = await this.#batches.take();
      if (completion !== null) return completion;
    }
  }

  reply(reply: Reply): void {
    if (reply.type === 'copyPull' || reply.type === 'result')
      throw malformed(`a stream got a ${reply.type} message`);
    if (reply.type === 'error') {
      this.lost(errorFromWire(reply.error));
      return;
    }
    const items = reply.type === 'copyData' ? [new Uint8Array(reply.data)] : this.#decoder.decode(reply, []);
    this.#isFinished = reply.type === 'done';
    this.#batches.put({
      items: items as Item[],
      completion: reply.type === 'done' ? completionOf(reply) : null,
    });
    this.started(this);
  }

  lost(error: SqlError): void {
    this.#isFinished = true;
    this.#batches.fail(error);
    this.refused(error);
  }
}
