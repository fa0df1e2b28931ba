import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import type { SecureContext } from 'node:tls';
import { SqlError, SqlState } from '@minisql/errors';
import { MAX_STRANGERS } from '../limits.js';
import type { Log } from '../log.js';
import { Peer } from './peer.js';

/** PostgreSQL's first message starts with its length in four bytes. HTTP starts with a letter. */
const POSTGRES_FIRST_BYTE = 0;
const TLS_FIRST_BYTE = 0x16;

const KEEP_ALIVE_DELAY_MS = 60_000;

const LISTEN_FAILURES: Readonly<Record<string, readonly [code: string, reason: string, hint?: string]>> = {
  EADDRINUSE: [
    SqlState.objectInUse,
    'the port is already in use',
    'Stop what listens there, or choose another port.',
  ],
  EACCES: [SqlState.insufficientPrivilege, 'permission denied'],
  EADDRNOTAVAIL: [SqlState.invalidParameterValue, "the address is not one of this machine's"],
};

export interface ListenerOptions {
  readonly secureContext: SecureContext | null;
  readonly loginTimeoutMs: number;
  readonly log: Log;
  /** These get a paused socket with its first bytes still unread. */
  servePostgres(peer: Peer): void;
  serveHttp(peer: Peer): void;
}

/** One port for both protocols, with or without TLS. A socket's first byte says which it speaks. */
export class Listener {
  readonly #server = createServer({
    noDelay: true,
    keepAlive: true,
    keepAliveInitialDelay: KEEP_ALIVE_DELAY_MS,
  });
  readonly #peers = new Set<Peer>();
  /** Those that have not logged in, the oldest first. */
  readonly #strangers = new Set<Peer>();

  constructor(private readonly options: ListenerOptions) {
    this.#server.on('connection', (socket) => this.#accept(socket));
  }

  /** Gives the port. */
  async listen(host: string, port: number): Promise<number> {
    try {
      await once(this.#server.listen({ host, port, backlog: MAX_STRANGERS }), 'listening');
    } catch (error) {
      const { code = '', message } = error as NodeJS.ErrnoException;
      const [state, reason, hint] = LISTEN_FAILURES[code] ?? [SqlState.ioError, message];
      throw new SqlError(state, `could not listen on ${host}:${port}: ${reason}`, { hint });
    }
    this.#server.on('error', ({ message }) =>
      this.options.log.write('error', 'could not accept', { error: message }),
    );
    return (this.#server.address() as AddressInfo).port;
  }

  /** Resolves once every socket has closed. */
  close(reason: SqlError): Promise<void> {
    const closed = new Promise<void>((resolve) => this.#server.close(() => resolve()));
    for (const peer of this.#peers) peer.dismiss(reason);
    return closed;
  }

  #accept(socket: Socket): void {
    const peer: Peer = new Peer(socket, this.options.loginTimeoutMs, () => this.#strangers.delete(peer));
    this.#peers.add(peer);
    this.#strangers.add(peer);
    peer.closed.addEventListener('abort', () => {
      this.#peers.delete(peer);
      this.#strangers.delete(peer);
    });
    if (this.#strangers.size > MAX_STRANGERS) {
      const [oldest] = this.#strangers;
      this.#strangers.delete(oldest);
      oldest.destroy();
    }
    this.#route(peer);
  }

  #route(peer: Peer): void {
    const { socket } = peer;
    socket.once('data', (chunk: Buffer) => {
      socket.pause().unshift(chunk);
      if (chunk[0] === POSTGRES_FIRST_BYTE) this.options.servePostgres(peer);
      else if (chunk[0] === TLS_FIRST_BYTE) this.#routeInsideTls(peer);
      else this.options.serveHttp(peer);
    });
  }

  #routeInsideTls(peer: Peer): void {
    const { secureContext, log } = this.options;
    if (secureContext === null || peer.isEncrypted) {
      log.refusal(peer.address, new SqlError(SqlState.protocolViolation, 'TLS is not on offer'));
      peer.destroy();
      return;
    }
    peer.startTls(secureContext);
    this.#route(peer);
  }
}
