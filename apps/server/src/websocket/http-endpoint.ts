import { createServer, type IncomingMessage, type ServerResponse, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import type { Engine } from '@minisql/engine/internal';
import { type Codec, MAX_MESSAGE_BYTES, SUBPROTOCOL } from '@minisql/protocol';
import { WebSocketServer } from 'ws';
import type { Origins } from '../access/origins.js';
import type { Services } from '../services.js';
import type { Peer } from '../sockets/peer.js';
import { Channel } from './channel.js';
import { serveWebSocket } from './serve-websocket.js';

function respond(response: ServerResponse, status: number, body: object): void {
  response.writeHead(status, {
    'Content-Type': 'application/json',
    'Cache-Control': 'no-store',
    Connection: 'close',
  });
  response.end(`${JSON.stringify(body)}\n`);
}

function refuseUpgrade(peer: Peer, status: number, reason: string): void {
  const headers = `Connection: close\r\nContent-Type: text/plain\r\nContent-Length: ${reason.length}`;
  peer.socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${headers}\r\n\r\n${reason}`).resume();
  peer.destroySoon();
}

/** Answers HTTP: `GET /health`, and the requests that open WebSockets. */
export class HttpEndpoint {
  readonly #http = createServer();
  readonly #peers = new WeakMap<Duplex, Peer>();
  readonly #upgrader = new WebSocketServer({
    noServer: true,
    clientTracking: false,
    maxPayload: MAX_MESSAGE_BYTES,
    handleProtocols: () => SUBPROTOCOL,
  });

  constructor(
    private readonly services: Services,
    private readonly codec: Codec,
    private readonly origins: Origins,
    private readonly engine: Engine,
  ) {
    this.#http.maxRequestsPerSocket = 1;
    this.#http.on('request', (request, response) => this.#answer(request, response));
    this.#http.on('upgrade', (request, socket, head) => this.#upgrade(request, socket, head));
  }

  accept(peer: Peer): void {
    this.#peers.set(peer.socket, peer);
    this.#http.emit('connection', peer.socket);
    peer.socket.resume();
  }

  #answer({ method, url = '' }: IncomingMessage, response: ServerResponse): void {
    if (url.split('?')[0] !== '/health' || (method !== 'GET' && method !== 'HEAD')) {
      respond(response, 404, {
        error: 'This is a MiniSQL server. Connect by WebSocket or as to PostgreSQL.',
      });
    } else if (this.engine.isHealthy) {
      respond(response, 200, { status: 'ok' });
    } else {
      respond(response, 503, { status: 'unavailable' });
    }
  }

  #upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    const peer = this.#peers.get(socket) as Peer;
    const { headers } = request;
    // Version 8 of the WebSocket handshake has its own name for the header.
    const origin = headers.origin ?? headers['sec-websocket-origin']?.toString();
    if (!this.origins.allows(origin, peer.socket.localPort)) {
      this.services.log.write('warning', 'origin refused', { address: peer.address, origin });
      refuseUpgrade(peer, 403, 'This origin may not connect. Allow it with --allow-origin.\n');
    } else if (!headers['sec-websocket-protocol']?.split(',').some((name) => name.trim() === SUBPROTOCOL)) {
      refuseUpgrade(peer, 400, `Ask for the subprotocol ${SUBPROTOCOL}.\n`);
    } else {
      this.#upgrader.handleUpgrade(request, socket, head, (webSocket) => {
        void serveWebSocket(new Channel(peer, webSocket, this.codec), this.services);
      });
    }
  }
}
