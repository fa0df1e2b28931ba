import { setImmediate } from 'node:timers';
import { SqlError, SqlState } from '@minisql/errors';
import {
  type FrontendMessage,
  type InvalidMessage,
  MessageReader,
  MessageWriter,
  type StartupMessage,
} from '@minisql/pgwire';
import { MAX_LOGIN_BYTES, MAX_WAITING_INPUT_BYTES } from '../limits.js';
import type { Peer } from '../sockets/peer.js';

const TERMINATE = 'X'.charCodeAt(0);

export type Message = FrontendMessage | InvalidMessage;

/**
 * A PostgreSQL client's socket, as messages. What is written goes out when the server has run out of input, so a
 * round trip is one write however many messages it has.
 */
export class Wire {
  readonly reader = new MessageReader(MAX_LOGIN_BYTES);
  readonly writer = new MessageWriter();
  isEnded = false;
  #wake: (() => void) | null = null;
  #isFlushDue = false;

  constructor(readonly peer: Peer) {
    peer.closed.addEventListener('abort', () => this.#stopReading());
    this.attach();
  }

  /** Starts to read the peer's socket. */
  attach(): void {
    this.peer.socket.on('data', this.#receive).resume();
    this.peer.limitLoginBytes();
  }

  detach(): void {
    this.peer.socket.off('data', this.#receive).pause();
  }

  /** Flushes, and waits for more bytes. It rejects if there will be none. */
  moreInput(): Promise<void> {
    if (this.isEnded)
      return Promise.reject(new SqlError(SqlState.connectionFailure, 'the client has hung up'));
    this.flush();
    const { socket } = this.peer;
    if (socket.isPaused()) socket.resume();
    return new Promise((resolve) => {
      // An earlier waiter is a COPY that has failed. It will look again, and see that.
      this.#wake?.();
      this.#wake = resolve;
    });
  }

  nextStartup(): Promise<StartupMessage> {
    return this.#nextOf(() => this.reader.nextStartup());
  }

  next(): Promise<Message> {
    return this.#nextOf(() => this.reader.next());
  }

  flush(): void {
    if (this.writer.length === 0) return;
    const bytes = this.writer.take();
    if (!this.isEnded) this.peer.socket.write(bytes);
  }

  /** Flushes once others have had their turn, in case what comes next takes long. */
  flushSoon(): void {
    if (this.#isFlushDue) return;
    this.#isFlushDue = true;
    setImmediate(() => {
      this.#isFlushDue = false;
      this.flush();
    });
  }

  /** Sends what has been written and then `reason`, and hangs up. */
  end(reason?: SqlError): void {
    if (this.isEnded) return;
    if (reason) this.writer.error('FATAL', reason);
    this.flush();
    this.#stopReading();
    this.#hangUp();
  }

  /**
   * Ends the connection for a reason from outside. A pool that has just been ended has its goodbyes under way,
   * and would throw at an error that crossed them. So the socket is read once more first.
   */
  dismiss(reason: SqlError): void {
    if (this.isEnded) return;
    this.flush();
    this.writer.error('FATAL', reason);
    const farewell = this.writer.take();
    this.#stopReading();
    const { socket } = this.peer;
    let hasLeft = false;
    socket.once('data', (chunk: Buffer) => {
      hasLeft = chunk[0] === TERMINATE;
    });
    // The first turn may be the one whose reads are already over.
    setImmediate(() => setImmediate(() => this.#hangUp(hasLeft ? undefined : farewell)));
  }

  #hangUp(farewell?: Buffer): void {
    const { socket } = this.peer;
    if (farewell && socket.writable) socket.write(farewell);
    socket.end().resume();
    this.peer.destroySoon();
  }

  async #nextOf<Next>(read: () => Next | null): Promise<Next> {
    for (;;) {
      const message = read();
      if (message !== null) return message;
      await this.moreInput();
    }
  }

  readonly #receive = (chunk: Buffer): void => {
    if (this.isEnded) return;
    this.reader.push(chunk);
    if (this.#wake === null && this.reader.bufferedBytes > MAX_WAITING_INPUT_BYTES) this.peer.socket.pause();
    this.#wakeWaiter();
  };

  #stopReading(): void {
    this.isEnded = true;
    this.#wakeWaiter();
  }

  #wakeWaiter(): void {
    const wake = this.#wake;
    this.#wake = null;
    wake?.();
  }
}
