import type { Session } from '@minisql/engine/internal';
import { SqlError, SqlState, toSqlError } from '@minisql/errors';
import {
  type ClientMessage,
  type ClientMessageOf,
  errorToWire,
  FIRST_CONNECTION,
  malformed,
} from '@minisql/protocol';
import { MAX_WAITING_REQUEST_BYTES } from '../limits.js';
import type { Services } from '../services.js';
import type { Channel, ChannelListener } from './channel.js';
import { ClientConnection, type Done } from './client-connection.js';
import { Request, type RequestMessage } from './request.js';

/** About what a waiting request takes in memory, besides its message. */
const REQUEST_OVERHEAD_BYTES = 1024;

/** No one request weighs so much that its own `cancel` or COPY data would go unread. */
const MAX_WEIGHT = MAX_WAITING_REQUEST_BYTES / 4;

/** Hands each message of a logged-in socket to its connection or request, and sends each request's last reply. */
export class Dispatcher implements ChannelListener {
  readonly #connections = new Map<number, ClientConnection>();
  readonly #requests = new Map<number, Request>();
  #totalWeight = 0;

  constructor(
    private readonly channel: Channel,
    session: Session,
    private readonly services: Services,
  ) {
    this.#add(FIRST_CONNECTION, session);
  }

  message(message: ClientMessage, byteCount: number): void {
    switch (message.type) {
      case 'hello':
      case 'scram':
        throw malformed(`a ${message.type} message came after the login`);
      case 'open':
      case 'close':
      case 'fail':
      case 'query':
      case 'script':
      case 'copyFrom':
      case 'copyTo':
        void this.#serve(this.#accept(message, byteCount));
        break;
      default:
        this.#requests.get(message.request)?.hear(message);
    }
  }

  ended(reason?: SqlError): void {
    if (reason) this.services.log.refusal(this.channel.peer.address, reason);
    for (const request of this.#requests.values()) request.isStopped = true;
    for (const id of this.#connections.keys()) void this.#remove(id);
  }

  #accept(message: RequestMessage, byteCount: number): Request {
    if (this.#requests.has(message.request)) throw malformed('its request id is in use');
    if (message.type === 'open' && this.#connections.has(message.newConnection))
      throw malformed('its connection id is in use');
    const request = new Request(message, Math.min(byteCount + REQUEST_OVERHEAD_BYTES, MAX_WEIGHT));
    this.#requests.set(request.id, request);
    this.#totalWeight += request.weight;
    if (this.#totalWeight > MAX_WAITING_REQUEST_BYTES) this.channel.webSocket.pause();
    return request;
  }

  async #serve(request: Request): Promise<void> {
    const connection = this.#connections.get(request.message.connection);
    try {
      if (connection === undefined)
        throw new SqlError(SqlState.connectionDoesNotExist, 'the connection is closed');
      this.channel.send(await this.#run(connection, request));
    } catch (thrown) {
      const error = toSqlError(thrown);
      this.services.log.failure(error);
      this.channel.send({
        type: 'error',
        request: request.id,
        error: errorToWire(error),
        status: connection?.status ?? 'idle',
      });
    }
    this.#requests.delete(request.id);
    this.#totalWeight -= request.weight;
    const { webSocket } = this.channel;
    if (webSocket.isPaused && this.#totalWeight <= MAX_WAITING_REQUEST_BYTES) webSocket.resume();
    this.#endIfUnused();
  }

  #run(connection: ClientConnection, request: Request): Done | Promise<Done> {
    const { message } = request;
    if (message.type === 'open') return this.#open(connection, message);
    if (message.type === 'close') return this.#close(connection, message);
    if (message.type === 'fail') return connection.fail(request);
    return connection.run(request, message);
  }

  /** It does not wait its turn, so that a transaction can start while its connection is busy. */
  #open(connection: ClientConnection, { request, newConnection }: ClientMessageOf<'open'>): Done {
    this.#add(newConnection, this.services.sessions.openSibling(connection.session));
    return { type: 'done', request, status: connection.status };
  }

  async #close(
    connection: ClientConnection,
    { request, connection: id }: ClientMessageOf<'close'>,
  ): Promise<Done> {
    await connection.close();
    if (this.#connections.get(id) === connection) await this.#remove(id);
    return { type: 'done', request, status: 'idle' };
  }

  #add(id: number, session: Session): void {
    const { channel } = this;
    this.#connections.set(id, new ClientConnection(channel, session, this.services.slowQueries));
    session.events = {
      notice: (notice) => channel.announce({ type: 'notice', connection: id, notice }),
      notification: (name, payload) =>
        channel.announce({ type: 'notification', connection: id, channel: name, payload }),
      terminated: (reason) => {
        channel.send({ type: 'closed', connection: id, error: errorToWire(reason) });
        void this.#remove(id);
      },
    };
  }

  async #remove(id: number): Promise<void> {
    const connection = this.#connections.get(id);
    if (connection === undefined) return;
    this.#connections.delete(id);
    const closing = this.services.sessions.close(connection.session);
    for (const request of this.#requests.values()) if (request.message.connection === id) request.cancel();
    await closing;
    this.#endIfUnused();
  }

  /** A socket counts against the limit only through its connections, so it cannot stay without one. */
  #endIfUnused(): void {
    if (this.#connections.size === 0 && this.#requests.size === 0) this.channel.close();
  }
}
