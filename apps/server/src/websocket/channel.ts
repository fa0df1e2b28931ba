import { type SqlError, toSqlError } from '@minisql/errors';
import {
  type ClientMessage,
  type Codec,
  errorToWire,
  malformed,
  type ServerMessage,
} from '@minisql/protocol';
import type { WebSocket } from 'ws';
import type { Peer } from '../sockets/peer.js';
import { TimeSlice } from '../sockets/time-slice.js';

const GOING_AWAY = 1001;

export interface ChannelListener {
  /** What it throws ends the socket. */
  message(message: ClientMessage, byteCount: number): void;
  /** Called once. `reason` is given if it is the server that ends the socket. */
  ended(reason?: SqlError): void;
}

/** A client's WebSocket, as messages. */
export class Channel {
  listener: ChannelListener | null = null;
  readonly slice = new TimeSlice();
  isEnded = false;
  #hasAnswered = false;

  constructor(
    readonly peer: Peer,
    readonly webSocket: WebSocket,
    private readonly codec: Codec,
  ) {
    webSocket.on('message', (frame: Buffer, isBinary) => this.#receive(frame, isBinary));
    // The library has then begun to close the socket, with a code that says why.
    webSocket.on('error', (error) => this.#finish(malformed(error.message)));
    webSocket.on('close', () => this.#finish());
    peer.socket.prependListener('data', () => {
      this.slice.reset();
      this.#hasAnswered = false;
    });
    peer.dismiss = (reason) => this.end(reason);
    peer.limitLoginBytes();
  }

  /** The first answer goes at once, and those that follow it in one go share a write. Gives the message's size. */
  send(message: ServerMessage): number {
    if (this.isEnded) return 0;
    const frame = this.codec.encode(message);
    const { socket } = this.peer;
    if (this.#hasAnswered && socket.writableCorked === 0) {
      socket.cork();
      process.nextTick(() => socket.uncork());
    }
    this.#hasAnswered = true;
    this.webSocket.send(frame);
    return frame.length;
  }

  /** Sends a notice or a notification. */
  announce(message: ServerMessage): void {
    this.peer.countEvent(this.send(message));
  }

  end(reason: SqlError): void {
    if (this.isEnded) return;
    this.send({ type: 'goodbye', error: errorToWire(reason) });
    this.webSocket.resume();
    this.webSocket.close(GOING_AWAY);
    this.#finish(reason);
  }

  /** Ends a socket whose work is done. */
  close(): void {
    this.webSocket.close();
    this.#finish();
  }

  #receive(frame: Buffer, isBinary: boolean): void {
    if (this.isEnded) return;
    try {
      if (!isBinary) throw malformed('it is a text frame');
      this.listener?.message(this.codec.decodeFromClient(frame), frame.length);
    } catch (error) {
      this.end(toSqlError(error));
    }
  }

  #finish(reason?: SqlError): void {
    if (this.isEnded) return;
    this.isEnded = true;
    this.peer.destroySoon();
    this.listener?.ended(reason);
  }
}
