import type { CopyChannel } from '@minisql/engine/internal';
import { SqlError, SqlState } from '@minisql/errors';
import { protocolViolation } from '@minisql/pgwire';
import type { Task, Value } from '@minisql/types';
import { BATCH_BYTES } from '../limits.js';
import type { Wire } from './wire.js';

/** The client's end of one COPY. */
export class WireCopy implements CopyChannel {
  #isSending = false;
  #isOver = false;

  constructor(private readonly wire: Wire) {}

  /** Once the statement has ended, the client's messages are no longer this COPY's to take. */
  async during(run: () => void | Promise<void>): Promise<void> {
    try {
      await run();
      if (this.#isSending) this.wire.writer.signal('copyDone');
    } finally {
      this.#isOver = true;
    }
  }

  startSending(columnCount: number, isBinary: boolean): void {
    this.#isSending = true;
    this.wire.writer.copyResponse('out', isBinary ? 'binary' : 'text', columnCount);
  }

  *writeLines(lines: readonly Value[][]): Task {
    const { wire } = this;
    for (const [line] of lines) {
      wire.writer.copyData(line as string | Uint8Array);
      if (wire.writer.length < BATCH_BYTES) continue;
      wire.flush();
      yield wire.peer.drained();
    }
  }

  async *receive(columnCount: number, isBinary: boolean): AsyncIterable<Uint8Array> {
    this.wire.writer.copyResponse('in', isBinary ? 'binary' : 'text', columnCount);
    while (!this.#isOver) {
      const pieces: Uint8Array[] = [];
      const isDone = this.#takeArrived(pieces);
      // Many clients send a message for each line, and the engine works best on many lines at once.
      if (pieces.length > 0) yield pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
      if (isDone) return;
      if (pieces.length === 0) await this.wire.moreInput();
    }
  }

  /** Says whether the data has ended. */
  #takeArrived(pieces: Uint8Array[]): boolean {
    const { reader } = this.wire;
    for (let message = reader.next(); message !== null; message = reader.next()) {
      if (message.kind === 'copyDone') return true;
      if (message.kind === 'copyFail')
        throw new SqlError(SqlState.queryCanceled, `COPY from stdin failed: ${message.reason}`);
      if (message.kind === 'copyData') pieces.push(message.data);
      else if (message.kind !== 'sync' && message.kind !== 'flush') {
        const error = protocolViolation(`unexpected ${message.kind} message during COPY from stdin`);
        this.wire.end(error);
        throw error;
      }
    }
    return false;
  }
}
