import type { Socket } from 'node:net';
import { SUBPROTOCOL } from '@minisql/protocol';
import { WebSocket } from 'ws';
import type { OpenTransport } from '../transport.js';

/** A failure to reach a name with several addresses has no message of its own. */
function causeOf(error: Error): string {
  return error instanceof AggregateError ? error.errors.map(causeOf).join('; ') : error.message;
}

export const openTransport: OpenTransport = (url, ca, events) => {
  const socket = new WebSocket(url, SUBPROTOCOL, {
    ca: ca === undefined ? undefined : Buffer.from(ca),
    perMessageDeflate: false,
    maxPayload: 0,
  });
  let stream: Socket | undefined;
  let hasSentSinceReply = false;
  socket.on('upgrade', (response) => {
    stream = response.socket;
  });
  socket.on('open', events.open);
  socket.on('message', (data: Buffer, isBinary) => {
    hasSentSinceReply = false;
    events.frame(isBinary ? data : null);
  });
  socket.on('error', (error) => events.closed(causeOf(error)));
  socket.on('close', () => events.closed('the server closed the socket'));
  return {
    send(frame) {
      // A lone request goes at once, and those that follow it without waiting share a write.
      if (hasSentSinceReply && stream?.writableCorked === 0) {
        stream.cork();
        process.nextTick(() => stream?.uncork());
      }
      hasSentSinceReply = true;
      socket.send(frame);
    },
    close: () => socket.close(),
  };
};
