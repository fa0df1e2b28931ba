import { type SqlError, toSqlError } from '@minisql/errors';
import { type CopyChunk, copyChunksOf, Mailbox, nextCopyChunk } from '@minisql/protocol';
import { encodeUtf8 } from '@minisql/types';
import type { Link } from './link.js';
import type { Exchange, Reply } from './router.js';

const MESSAGE_BYTES = 64 << 10;
const HIGH_SURROGATE = /[\ud800-\udbff]/;

/**
 * Sends the data of COPY FROM as fast as the server asks for it, and reads none before it does. Small chunks,
 * such as single lines, share a message.
 */
export class CopySender implements Exchange {
  /** What reading the data threw. The caller gets that, not the server's echo of it. */
  sourceFailure: SqlError | null = null;
  readonly #grants = new Mailbox<number>();
  readonly #buffer = new Uint8Array(MESSAGE_BYTES);
  #bufferedBytes = 0;
  #allowedBytes = 0;
  #flushTimer: ReturnType<typeof setTimeout> | undefined;
  #halfCharacter = '';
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

  async send(data: AsyncIterable<CopyChunk>): Promise<void> {
    const { link, request } = this;
    await this.#waitForGrant();
    const chunks = copyChunksOf(data)[Symbol.asyncIterator]();
    try {
      while (!this.#isFinished) {
        const chunk = await nextCopyChunk(chunks);
        if (chunk === null) break;
        await this.#write(this.#bytesOf(chunk));
      }
      await this.#write(encodeUtf8(this.#halfCharacter));
      this.#flush();
      link.send({ type: 'copyDone', request });
    } catch (error) {
      this.sourceFailure = toSqlError(error);
      link.send({ type: 'copyFail', request, reason: 'the client could not read its data' });
    }
    await chunks.return?.().catch(() => {});
  }

  /** A string may end between the two halves of a character, and the first then waits for the next string. */
  #bytesOf(chunk: CopyChunk): Uint8Array {
    if (typeof chunk !== 'string') return chunk;
    const text = this.#halfCharacter + chunk;
    const end = HIGH_SURROGATE.test(text.slice(-1)) ? text.length - 1 : text.length;
    this.#halfCharacter = text.slice(end);
    return encodeUtf8(text.slice(0, end));
  }

  async #write(bytes: Uint8Array): Promise<void> {
    for (let offset = 0; offset < bytes.length && !this.#isFinished; ) {
      const room = Math.min(this.#allowedBytes, MESSAGE_BYTES - this.#bufferedBytes);
      const piece = bytes.subarray(offset, offset + room);
      this.#buffer.set(piece, this.#bufferedBytes);
      this.#bufferedBytes += piece.length;
      this.#allowedBytes -= piece.length;
      offset += piece.length;
      if (piece.length < room) break;
      this.#flush();
      await this.#waitForGrant();
    }
    // A source that pauses does not hold back what it has given.
    if (this.#bufferedBytes > 0) this.#flushTimer ??= setTimeout(() => this.#flush());
  }

  #flush(): void {
    clearTimeout(this.#flushTimer);
    this.#flushTimer = undefined;
    const data = this.#buffer.subarray(0, this.#bufferedBytes);
    this.#bufferedBytes = 0;
    if (data.length > 0 && !this.#isFinished)
      this.link.send({ type: 'copyData', request: this.request, data });
  }

  async #waitForGrant(): Promise<void> {
    while (this.#allowedBytes === 0 && !this.#isFinished) this.#allowedBytes += await this.#grants.take();
  }

  #finish(): void {
    this.#isFinished = true;
    this.#grants.put(0);
  }
}
