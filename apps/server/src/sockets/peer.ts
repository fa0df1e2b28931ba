import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { type SecureContext, TLSSocket } from 'node:tls';
import type { SqlError } from '@minisql/errors';
import { FAREWELL_MS, MAX_LOGIN_BYTES, MAX_UNREAD_EVENT_BYTES } from '../limits.js';

type Transport = Duplex &
  Pick<Socket, 'bytesRead'> &
  Partial<Pick<Socket, 'remoteAddress' | 'remotePort' | 'localPort'>>;

/** A client's socket, whatever it speaks. Until it has logged in, it gets little time and memory. */
export class Peer {
  readonly address: string;
  readonly port: number | undefined;
  /** Replaced when TLS starts. */
  socket: Transport;
  /** Tells the client in its own protocol why the server ends the socket, and ends it. */
  dismiss: (reason: SqlError) => void = () => this.destroy();
  readonly #closing = new AbortController();
  #isLoggedIn = false;
  #deadline: NodeJS.Timeout | undefined;
  #drained: Promise<void> | null = null;
  #unreadEventBytes = 0;

  constructor(
    socket: Transport,
    loginTimeoutMs: number | null,
    private readonly onLogin?: () => void,
  ) {
    this.socket = socket;
    this.address = socket.remoteAddress ?? 'unknown';
    this.port = socket.remotePort;
    if (loginTimeoutMs !== null) this.#deadline = setTimeout(() => this.destroy(), loginTimeoutMs);
    this.#watch(socket);
  }

  /** Aborts once the socket has closed. */
  get closed(): AbortSignal {
    return this.#closing.signal;
  }

  get isEncrypted(): boolean {
    return this.socket instanceof TLSSocket;
  }

  startTls(secureContext: SecureContext): void {
    this.socket = new TLSSocket(this.socket, { isServer: true, secureContext });
    this.#watch(this.socket);
  }

  /** For the protocol to call once it reads the socket. */
  limitLoginBytes(): void {
    const { socket } = this;
    const check = (): void => {
      if (this.#isLoggedIn) socket.off('data', check);
      else if (socket.bytesRead > MAX_LOGIN_BYTES) this.destroy();
    };
    socket.on('data', check);
  }

  markLoggedIn(): void {
    this.#isLoggedIn = true;
    clearTimeout(this.#deadline);
    this.onLogin?.();
  }

  /** Gives a promise only if the client is behind with reading. It also resolves when the socket closes. */
  drained(): Promise<void> | undefined {
    const { socket } = this;
    if (!socket.writableNeedDrain) return undefined;
    this.#drained ??= new Promise((resolve) => {
      const finish = (): void => {
        socket.off('drain', finish).off('close', finish);
        this.#drained = null;
        resolve();
      };
      socket.on('drain', finish).on('close', finish);
    });
    return this.#drained;
  }

  /** Notices and notifications cannot wait for a slow reader, so there is a limit to them. */
  countEvent(byteCount: number): void {
    this.#unreadEventBytes = this.socket.writableNeedDrain ? this.#unreadEventBytes + byteCount : 0;
    if (this.#unreadEventBytes > MAX_UNREAD_EVENT_BYTES) this.destroy();
  }

  /** Gives the client a moment to read what has been written, and to hang up. */
  destroySoon(): void {
    clearTimeout(this.#deadline);
    if (!this.closed.aborted) this.#deadline = setTimeout(() => this.destroy(), FAREWELL_MS);
  }

  destroy(): void {
    this.socket.destroy();
  }

  #watch(socket: Transport): void {
    socket.on('error', () => socket.destroy());
    socket.on('close', () => {
      clearTimeout(this.#deadline);
      this.#closing.abort();
    });
  }
}
