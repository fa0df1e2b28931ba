import { once } from 'node:events';
import { request } from 'node:http';
import { loadCodec } from '@minisql/protocol';
import { WebSocket } from 'ws';

export const codec = await loadCodec();

type Message = Record<string, unknown> & { type: string };

/** The HTTP status with which the local server answers a request for a WebSocket. */
export function upgradeStatus(port: number, headers: Record<string, string>): Promise<number | undefined> {
  const usual = {
    Connection: 'Upgrade',
    Upgrade: 'websocket',
    'Sec-WebSocket-Version': '13',
    'Sec-WebSocket-Key': Buffer.alloc(16).toString('base64'),
    'Sec-WebSocket-Protocol': 'minisql.v1',
  };
  return new Promise((resolve, reject) => {
    request({ host: '127.0.0.1', port, headers: { ...usual, ...headers } })
      .on('upgrade', ({ statusCode }, socket) => resolve(socket.destroy() && statusCode))
      .on('response', (response) => resolve(response.resume().statusCode))
      .on('error', reject)
      .end();
  });
}

/** The WebSocket protocol, message by message. */
export class RawWebSocket {
  readonly #unread: Message[] = [];
  #wake = () => {};

  private constructor(readonly webSocket: WebSocket) {
    const put = (message: Message) => {
      this.#unread.push(message);
      this.#wake();
    };
    webSocket.on('message', (frame: Buffer) => put(codec.decodeFromServer(frame)));
    webSocket.on('close', () => put({ type: 'hung up' })).on('error', () => {});
  }

  static async open(port: number): Promise<RawWebSocket> {
    const client = new RawWebSocket(new WebSocket(`ws://127.0.0.1:${port}`, 'minisql.v1'));
    await once(client.webSocket, 'open');
    return client;
  }

  static async logIn(port: number): Promise<RawWebSocket> {
    const client = await RawWebSocket.open(port);
    await client.send({ type: 'hello' }).next();
    return client;
  }

  send(...messages: Message[]): this {
    for (const message of messages) this.webSocket.send(codec.encode(message as never));
    return this;
  }

  async next(): Promise<Message> {
    while (this.#unread.length === 0) {
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
    return this.#unread.shift() as Message;
  }

  /** The messages up to the end of a request, or of the socket. */
  async untilEndOf(request: number): Promise<Message[]> {
    const messages: Message[] = [];
    for (;;) {
      const message = await this.next();
      messages.push(message);
      const isLast = message.request === request && (message.type === 'done' || message.type === 'error');
      if (isLast || message.type === 'hung up') return messages;
    }
  }
}
