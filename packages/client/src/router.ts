import type { SqlError } from '@minisql/errors';
import { errorFromWire, malformed, type ServerMessage, type SessionListener } from '@minisql/protocol';
import type { Link, LinkListener } from './link.js';

export type Reply = Extract<ServerMessage, { request: number }>;

/** Gets the replies to one request, the last of which is `done` or `error`. */
export interface Exchange {
  reply(reply: Reply): void;
  lost(error: SqlError): void;
}

export interface Endpoint {
  readonly listener: SessionListener | null;
  ended(error: SqlError): void;
}

/** Hands each message of a socket to the request or the connection that it names. */
export class Router implements LinkListener {
  readonly #exchanges = new Map<number, Exchange>();
  readonly #endpoints = new Map<number, Endpoint>();
  #lastId = 0;

  constructor(readonly link: Link) {
    link.listener = this;
  }

  /** For a request or a connection. */
  nextId(): number {
    return ++this.#lastId;
  }

  expect(request: number, exchange: Exchange): void {
    this.#exchanges.set(request, exchange);
  }

  attach(connection: number, endpoint: Endpoint): void {
    this.#endpoints.set(connection, endpoint);
  }

  detach(connection: number): void {
    this.#endpoints.delete(connection);
    this.#closeIfUnused();
  }

  message(message: ServerMessage): void {
    if ('request' in message) {
      this.#reply(message);
    } else if (message.type === 'notice') {
      const { severity, code, message: text, detail, hint } = message.notice;
      const notice = { severity, code, message: text, ...(detail && { detail }), ...(hint && { hint }) };
      this.#endpoints.get(message.connection)?.listener?.notice(notice);
    } else if (message.type === 'notification') {
      this.#endpoints.get(message.connection)?.listener?.notification(message.channel, message.payload);
    } else if (message.type === 'closed') {
      this.#endpoints.get(message.connection)?.ended(errorFromWire(message.error));
    } else {
      throw malformed(`a ${message.type} message came after the login`);
    }
  }

  lost(error: SqlError): void {
    const exchanges = [...this.#exchanges.values()];
    this.#exchanges.clear();
    for (const endpoint of [...this.#endpoints.values()]) endpoint.ended(error);
    for (const exchange of exchanges) exchange.lost(error);
  }

  #reply(reply: Reply): void {
    const exchange = this.#exchanges.get(reply.request);
    if (exchange === undefined) throw malformed('it answers no request');
    exchange.reply(reply);
    if (reply.type !== 'done' && reply.type !== 'error') return;
    this.#exchanges.delete(reply.request);
    this.#closeIfUnused();
  }

  #closeIfUnused(): void {
    if (this.#endpoints.size === 0 && this.#exchanges.size === 0) this.link.close();
  }
}
