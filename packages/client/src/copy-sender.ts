import { SqlError, SqlState } from '@minisql/errors';
import { Mailbox } from '@minisql/protocol';
import { encodeUtf8 } from '@minisql/types';
import type { Link } from './link.js';
import type { Exchange, Reply } from './router.js';

const MAX_CHUNK_BYTES = 256 << 10;

/** Sends the data of COPY FROM as fast as the server asks for it, and reads none before it does. */
export class CopySender implements Exchange {
  /** What reading the data threw. The caller gets that, not the server's echo of it. */
  sourceFailure: Readonly<{ error: unknown }> | null = null;
  readonly #grants = new Mailbox<number>();
  #allowedBytes = 0;
  #isFinished = false;

  constructor(
    private readonly link: Link,
    private readonly request: number,
    private readonly outcome: Exchange,
  ) {}

  reply(reply: Reply): void {
    if (reply.type === 'copyPull') {
      this.#grants.put(reply.bytes);
      return;
    }
    this.#finish();
    this.outcome.reply(reply);
  }

  lost(error: SqlError): void {
    this.#finish();
    this.outcome.lost(error);
  }

  async send(data: AsyncIterable<Uint8Array | string>): Promise<void> {
    const { link, request } = this;
    try {
      if (!(await this.#maySend())) return;
      for await (const chunk of data) {
        if (!(await this.#sendChunk(typeof chunk === 'string' ? encodeUtf8(chunk) : chunk))) return;
      }
      link.send({ type: 'copyDone', request });
    } catch (error) {
      this.sourceFailure = { error };
      link.send({ type: 'copyFail', request, reason: 'the client could not read its data' });
    }
  }

  async #sendChunk(bytes: Uint8Array): Promise<boolean> {
    if (!(bytes instanceof Uint8Array)) {
      throw new SqlError(SqlState.invalidParameterValue, 'the data of COPY must be strings or Uint8Arrays');
    }
    for (let offset = 0; offset < bytes.length; ) {
      if (!(await this.#maySend())) return false;
      const data = bytes.subarray(offset, offset + Math.min(this.#allowedBytes, MAX_CHUNK_BYTES));
      this.link.send({ type: 'copyData', request: this.request, data });
      this.#allowedBytes -= data.length;
      offset += data.length;
    }
    return true;
  }

  async #maySend(): Promise<boolean> {
    while (this.#allowedBytes === 0 && !this.#isFinished) this.#allowedBytes += await this.#grants.take();
    return !this.#isFinished;
  }

  #finish(): void {
    this.#isFinished = true;
    this.#grants.put(0);
  }
}
