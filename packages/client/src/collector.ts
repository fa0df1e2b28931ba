import type { SqlError } from '@minisql/errors';
import { errorFromWire, malformed, type QueryOptions, type Result } from '@minisql/protocol';
import { completionOf, RowDecoder } from './output.js';
import type { Exchange, Reply } from './router.js';

/** Gathers whole results, which the server sends without waiting to be asked. */
export class Collector implements Exchange {
  /** Of a script's statements. */
  readonly results: Result<unknown>[] = [];
  #decoder: RowDecoder;
  #rows: unknown[] = [];

  constructor(
    private readonly resolve: (result: Result<unknown>) => void,
    readonly lost: (error: SqlError) => void,
    options?: QueryOptions,
  ) {
    this.#decoder = new RowDecoder(options);
  }

  reply(reply: Reply): void {
    if (reply.type === 'copyData' || reply.type === 'copyPull') throw malformed('COPY data came unasked');
    if (reply.type === 'error') {
      this.lost(errorFromWire(reply.error));
      return;
    }
    const rows = this.#decoder.decode(reply, this.#rows);
    if (reply.type === 'rows') return;
    const { command, tag, rowCount } = completionOf(reply);
    const result = { rows, fields: this.#decoder.fields, command, tag, rowCount };
    if (reply.type === 'done') {
      this.resolve(result);
      return;
    }
    this.results.push(result);
    this.#decoder = new RowDecoder(undefined);
    this.#rows = [];
  }
}
