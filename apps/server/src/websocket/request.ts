import { canceled, type Session } from '@minisql/engine/internal';
import { SqlError, SqlState } from '@minisql/errors';
import { type ClientMessage, Mailbox, malformed } from '@minisql/protocol';
import type { Channel } from './channel.js';

export type RequestMessage = Extract<ClientMessage, { connection: number }>;
export type FlowMessage = Exclude<Extract<ClientMessage, { request: number }>, RequestMessage>;

/** How much COPY data a client may send ahead. */
const COPY_WINDOW_BYTES = 1 << 20;

/** A request from its arrival to its last reply, with what the client says about it meanwhile. */
export class Request {
  readonly id: number;
  isStopped = false;
  #isCanceled = false;
  /** Set while the request has its session's turn. */
  #session: Session | null = null;
  #cancellation: AbortController | null = null;
  /** How many more batches may be sent. */
  #credit: number;
  #wake: (() => void) | null = null;
  /** Null marks the end of the data. */
  #copyData: Mailbox<Uint8Array | null> | null = null;
  #copyAllowance = 0;

  constructor(
    readonly message: RequestMessage,
    /** What it counts for among the requests that wait. */
    readonly weight: number,
  ) {
    this.id = message.request;
    this.#credit = 'batches' in message ? (message.batches ?? Infinity) : Infinity;
  }

  /** For work that spans several statements or turns. It is made on demand, as a plain query does without. */
  get signal(): AbortSignal {
    this.#cancellation ??= new AbortController();
    return this.#cancellation.signal;
  }

  start(session: Session): void {
    if (this.#isCanceled) throw canceled();
    this.#session = session;
  }

  leave(): void {
    this.#session = null;
  }

  hear(message: FlowMessage): void {
    if (message.type === 'pull') this.#credit += message.batches;
    else if (message.type === 'stop') this.isStopped = true;
    else if (message.type === 'cancel') this.cancel();
    else this.#hearOfCopy(message);
    this.#wake?.();
  }

  cancel(): void {
    this.#isCanceled = true;
    this.#session?.cancel();
    this.#cancellation?.abort();
    this.#wake?.();
  }

  /** Waits until one more batch may be sent. A request that is ending needs no credit for what it has left. */
  async takeCredit(): Promise<void> {
    while (this.#credit <= 0 && !this.isStopped && !this.#isCanceled) {
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
    this.#credit--;
  }

  /** Asks for the data of COPY FROM, and for more as it is taken. */
  async *receiveCopyData(channel: Channel): AsyncIterable<Uint8Array> {
    const grant = (bytes: number): void => {
      this.#copyAllowance += bytes;
      channel.send({ type: 'copyPull', request: this.id, bytes });
    };
    const inbox = new Mailbox<Uint8Array | null>();
    this.#copyData = inbox;
    grant(COPY_WINDOW_BYTES);
    let takenBytes = 0;
    for (let data = await inbox.take(); data !== null; data = await inbox.take()) {
      yield data;
      takenBytes += data.length;
      if (takenBytes < COPY_WINDOW_BYTES / 4) continue;
      grant(takenBytes);
      takenBytes = 0;
    }
  }

  #hearOfCopy(message: Extract<FlowMessage, { type: `copy${string}` }>): void {
    const inbox = this.#copyData;
    if (inbox === null) throw malformed(`a ${message.type} message came before any copyPull`);
    if (message.type === 'copyDone') inbox.put(null);
    else if (message.type === 'copyFail')
      inbox.fail(new SqlError(SqlState.queryCanceled, `COPY from stdin failed: ${message.reason}`));
    else if (message.data.length > this.#copyAllowance)
      throw malformed('it has more COPY data than was asked for');
    else if (message.data.length > 0) {
      this.#copyAllowance -= message.data.length;
      inbox.put(message.data);
    }
  }
}
