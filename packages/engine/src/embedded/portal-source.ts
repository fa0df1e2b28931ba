import type { Batch, BatchSource, Completion, Field } from '@minisql/protocol';
import type { Value } from '@minisql/types';
import type { Portal, RowSink } from '../session/portal.js';
import type { Turns } from './turns.js';

const copyOf = ({ command, tag, rowCount }: Completion): Completion => ({ command, tag, rowCount });

/**
 * A stream's rows, made as they are pulled. When its session has another statement to run, it is read to its
 * end and kept in memory, so that a loop over a stream can use the same connection.
 */
export class PortalSource<Item> implements BatchSource<Item> {
  fields: Field[] = [];
  #batches: Batch<Item>[] = [];
  #failure: Readonly<{ error: unknown }> | null = null;

  constructor(
    private readonly portal: Portal,
    private readonly turns: Turns,
    private readonly convert: (rows: Value[][]) => Item[],
    private readonly signal: AbortSignal | undefined,
  ) {}

  get isRunning(): boolean {
    return this.portal.completion === null && this.#failure === null;
  }

  /** The methods that fetch are for the holder of the turn. */
  async fetchBatch(): Promise<void> {
    const items = this.convert(await this.portal.fetch(this.signal));
    const { completion } = this.portal;
    this.#batches.push({ items, completion: completion && copyOf(completion) });
  }

  /** It is one run, so that others get their turns meanwhile, and the guard on memory can stop it. */
  async fetchRest(): Promise<void> {
    const keep: RowSink = (rows) => {
      this.#batches.push({ items: this.convert(rows), completion: null });
      return [];
    };
    try {
      await this.portal.send(Infinity, keep, this.signal);
      this.#batches.push({ items: [], completion: this.portal.completion && copyOf(this.portal.completion) });
    } catch (error) {
      this.#failure = { error };
    }
  }

  async abort(error: unknown): Promise<void> {
    if (!this.isRunning) return;
    this.#failure = { error };
    await this.portal.close();
  }

  async next(): Promise<Batch<Item>> {
    const isAwaited = (): boolean => this.#batches.length === 0 && this.#failure === null;
    if (isAwaited()) await this.turns.take(() => (isAwaited() ? this.#fetchOrNoteFailure() : undefined));
    const batch = this.#batches.shift();
    if (batch) return batch;
    throw this.#failure?.error;
  }

  async close(): Promise<Completion> {
    if (this.isRunning) await this.turns.take(() => (this.isRunning ? this.portal.close() : undefined));
    this.#batches = [];
    if (this.portal.completion === null) throw this.#failure?.error;
    return copyOf(this.portal.completion);
  }

  #fetchOrNoteFailure(): Promise<void> {
    return this.fetchBatch().catch((error) => {
      this.#failure = { error };
    });
  }
}
