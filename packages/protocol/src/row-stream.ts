import type { Field, Result, RowStream } from './connection.js';
import type { Batch, BatchSource, Completion } from './session-driver.js';

const ignore = (): void => {};

/** Reads a source one batch ahead, so that a small result is `done` whether or not it is read. */
export class BatchStream<Item> implements RowStream<Item> {
  readonly fields: Promise<Field[]>;
  readonly done: Promise<Omit<Result<Item>, 'rows'>>;
  readonly #items: AsyncGenerator<Item>;
  #finish: (completion: Completion) => void = ignore;
  #fail: (error: unknown) => void = ignore;

  constructor(source: Promise<BatchSource<Item>>) {
    const completion = new Promise<Completion>((resolve, reject) => {
      this.#finish = resolve;
      this.#fail = reject;
    });
    this.fields = source.then(({ fields }) => fields);
    this.done = Promise.all([this.fields, completion]).then(([fields, end]) => ({ fields, ...end }));
    const first = source.then((opened) => this.#pull(opened));
    // A failure is reported wherever the caller looks, and it need not look everywhere.
    for (const promise of [this.fields, this.done, first]) promise.catch(ignore);
    this.#items = this.#read(source, first);
  }

  [Symbol.asyncIterator](): AsyncIterator<Item> {
    return this.#items;
  }

  async #pull(source: BatchSource<Item>): Promise<Batch<Item>> {
    try {
      const batch = await source.next();
      if (batch.completion !== null) this.#finish(batch.completion);
      return batch;
    } catch (error) {
      this.#fail(error);
      throw error;
    }
  }

  async *#read(opening: Promise<BatchSource<Item>>, first: Promise<Batch<Item>>): AsyncGenerator<Item> {
    const source = await opening;
    for (let batch = await first; ; batch = await this.#pull(source)) {
      let isAbandoned = true;
      try {
        for (const item of batch.items) yield item;
        isAbandoned = false;
      } finally {
        if (isAbandoned && batch.completion === null) await source.close().then(this.#finish, this.#fail);
      }
      if (batch.completion !== null) return;
    }
  }
}
