import { SqlError, SqlState, toSqlError } from '@minisql/errors';
import {
  type ClientMessage,
  type Codec,
  checkPlainMessagePack,
  errorFromWire,
  MAX_MESSAGE_BYTES,
  malformed,
  type ServerMessage,
} from '@minisql/protocol';
import { openTransport } from '#platform';
import type { Transport } from './transport.js';

export interface LinkListener {
  message(message: ServerMessage): void;
  /** Called once, unless this side closed the link. */
  lost(error: SqlError): void;
}

/** A smaller frame cannot hold too many values. */
const CHECKED_FRAME_BYTES = 1 << 20;

/** A socket that carries messages. It says `greeting` as soon as it is open. */
export class Link {
  readonly #codec: Codec;
  readonly #transport: Transport;
  #state: 'opening' | 'open' | 'closed' = 'opening';

  constructor(
    codec: Codec,
    { url, ca }: Readonly<{ url: string; ca?: string | Uint8Array }>,
    greeting: ClientMessage,
    public listener: LinkListener,
  ) {
    this.#codec = codec;
    this.#transport = openTransport(url, ca, {
      open: () => {
        this.#state = 'open';
        this.send(greeting);
      },
      frame: (frame) => this.#receive(frame),
      closed: (cause) => {
        const [code, what] =
          this.#state === 'opening'
            ? [SqlState.sqlclientUnableToEstablishSqlconnection, 'could not connect to']
            : [SqlState.connectionFailure, 'lost the connection to'];
        this.fail(new SqlError(code, `${what} ${url}: ${cause}`));
      },
    });
  }

  /** Refuses a message past the server's limits, which would cost every connection on the socket. */
  send(message: ClientMessage): void {
    if (this.#state !== 'open') return;
    const frame = this.#codec.encode(message);
    if (frame.length > MAX_MESSAGE_BYTES) {
      throw new SqlError(
        SqlState.programLimitExceeded,
        `message of ${frame.length} bytes is larger than the limit of ${MAX_MESSAGE_BYTES}`,
      );
    }
    if (frame.length > CHECKED_FRAME_BYTES) checkPlainMessagePack(frame);
    this.#transport.send(frame);
  }

  close(): void {
    this.#state = 'closed';
    this.#transport.close();
  }

  fail(error: SqlError): void {
    if (this.#state === 'closed') return;
    this.close();
    this.listener.lost(error);
  }

  #receive(frame: Uint8Array | null): void {
    if (this.#state === 'closed') return;
    try {
      if (frame === null) throw malformed('it is a text frame');
      const message = this.#codec.decodeFromServer(frame);
      if (message.type === 'goodbye') throw errorFromWire(message.error);
      this.listener.message(message);
    } catch (error) {
      this.fail(toSqlError(error));
    }
  }
}
